"""The addresses of an OpenStreetMap extract, indexed once for each map."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from statistics import fmean
from typing import Any

from vrp_core.errors import InputError, log
from vrp_core.roads.addresses.gazetteer import Area, Door, Feature, Gazetteer, Street, fill
from vrp_core.roads.map_file import fingerprint, made_once, suffix_of

FORMAT = "1"  # of the index; raise it when what is stored changes, or how names are spelt

_TOWNS_KM = {"city": 15.0, "municipality": 15.0, "town": 7.0, "village": 3.0}
_DISTRICTS_KM = {"borough": 5.0, "suburb": 3.0, "quarter": 2.0, "neighbourhood": 2.0, "hamlet": 2.0}
_OTHER_NAME = re.compile(r"(name|alt_name|short_name|official_name)(:[a-z]{2,3})?")
_NO_STREETS = ("platform", "bus_stop", "elevator", "corridor", "proposed")


@contextmanager
def gazetteer_of(map_file: Path) -> Iterator[Gazetteer]:
    def build(folder: Path) -> None:
        log.warning(f"Indexing the addresses of {map_file.name}, the first time only.")
        with closing(sqlite3.connect(folder / "index.sqlite")) as database:
            try:
                fill(database, _features(map_file))
            except RuntimeError as error:  # all of osmium's
                raise InputError(f"cannot read this map ({error}); download it again") from None

    try:
        folder = made_once(f"addresses-{fingerprint(map_file, FORMAT)}", build, "its addresses")
        with closing(sqlite3.connect(folder / "index.sqlite")) as database:
            yield Gazetteer(database)
    except sqlite3.Error as error:
        raise InputError(
            f"the index of its addresses failed ({error}); see that the disk has room, and run "
            "'vrp cache --clear addresses'"
        ) from None


def _features(map_file: Path) -> Iterator[Feature]:
    import osmium  # here, because few runs need it

    def reader(*kinds: Any) -> Any:
        file = osmium.io.File(str(map_file.resolve()), suffix_of(map_file).lstrip("."))
        return osmium.FileProcessor(file, *kinds)

    # In France and elsewhere, a relation may name the street in place of each house.
    street_of = {
        (member.type, member.ref): relation.tags["name"]
        for relation in reader(osmium.osm.RELATION)
        if relation.tags.get("type") == "associatedStreet" and "name" in relation.tags
        for member in relation.members
    }
    numbered = osmium.filter.KeyFilter("addr:housenumber")
    wanted = osmium.filter.KeyFilter("addr:housenumber", "highway", "place")
    for item in reader().with_areas(numbered).with_filter(wanted):
        if "name" not in item.tags and "addr:housenumber" not in item.tags:
            continue
        if not (points := _points(item)):
            continue
        tags, kind = dict(item.tags), item.type_str()
        centre = round(fmean(p[0] for p in points), 7), round(fmean(p[1] for p in points), 7)
        street = tags.get("addr:street") or tags.get("addr:place") or street_of.get((kind, item.id))
        if street and "addr:housenumber" in tags:
            city = tags.get("addr:city", "")
            yield Door(
                *centre,
                street.rpartition(",")[2].strip(),  # some put a building's name before it
                tags["addr:housenumber"],
                tags.get("addr:postcode", ""),
                "" if city.isdecimal() else city,
                tags.get("name", ""),
            )
        if "name" not in tags:
            continue
        others = (names for key, names in tags.items() if _OTHER_NAME.fullmatch(key))
        names = tuple(name for own in others for name in own.split(";"))
        place = tags.get("place", "")
        if place == "square" or (kind == "w" and tags.get("highway") not in (None, *_NO_STREETS)):
            yield Street(*points[len(points) // 2], tags["name"], names)
        elif km := _TOWNS_KM.get(place) or _DISTRICTS_KM.get(place):
            yield Area(*centre, tags["name"], km, place in _TOWNS_KM, names)


def _points(item: Any) -> list[tuple[float, float]]:
    """An extract may lack the nodes of a way that leaves it."""
    if item.is_node():
        nodes = [item]
    elif item.is_way():
        nodes = item.nodes
    elif item.is_area() and not item.from_way():
        nodes = [node for ring in item.outer_rings() for node in ring]
    else:
        return []
    return list(dict.fromkeys((node.lat, node.lon) for node in nodes if node.location.valid()))
