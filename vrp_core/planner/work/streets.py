"""The streets of a town's extract as lines, to stand behind the routes where there are no tiles."""

from pathlib import Path

from vrp_core.planner.work.worker import Tell

LARGEST_MAP = 20_000_000  # bytes; a larger one takes too long, and has too many
MOST_POINTS = 150_000
MARGIN = 0.02  # degrees around the stops

_MAIN = "motorway", "trunk", "primary", "secondary", "tertiary"
_SIDE = "residential", "unclassified", "living_street", "pedestrian"

Line = list[tuple[float, float]]


def fetch_streets(map_file: Path, box: tuple[float, float, float, float], tell: Tell) -> None:
    """`box` is west, south, east and north. Side streets are left out if there are too many."""
    import osmium  # here, because few pages need it

    west, south, east, north = box
    lines: dict[str, list[Line]] = {"main": [], "side": []}
    try:
        if map_file.stat().st_size > LARGEST_MAP:
            return
        ways = osmium.FileProcessor(map_file).with_locations()
        for way in ways.with_filter(osmium.filter.KeyFilter("highway")):
            kind = way.tags["highway"].removesuffix("_link") * ("area" not in way.tags)
            if isinstance(way, osmium.osm.Way) and kind in (*_MAIN, *_SIDE):
                line = [(round(n.lon, 5), round(n.lat, 5)) for n in way.nodes if n.location.valid()]
                if any(
                    west - MARGIN < x < east + MARGIN and south - MARGIN < y < north + MARGIN
                    for x, y in line
                ):
                    lines["main" if kind in _MAIN else "side"].append(line)
    except (OSError, RuntimeError):  # fetching the distances reports a bad map
        return
    for kind in ("side", "main"):
        if sum(len(line) for own in lines.values() for line in own) > MOST_POINTS:
            lines[kind] = []
    tell("streets", lines)
