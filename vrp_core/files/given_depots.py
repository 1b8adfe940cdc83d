"""Depots that are not rows of the stops sheet: points, files, or a sheet of their own."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from vrp_core.errors import InputError, figure, located, unknown
from vrp_core.files.cells.places import parse_degrees, split_pair
from vrp_core.files.meaning.choices import flag, several
from vrp_core.files.meaning.depots import Hints, row_ids, rows_called
from vrp_core.files.meaning.fit import depot_marks, surely_depot
from vrp_core.files.meaning.load_names import loads_of
from vrp_core.files.meaning.places import LOOK_UP
from vrp_core.files.meaning.reading import Reading
from vrp_core.files.meaning.understand import Context
from vrp_core.files.meaning.words import title_of
from vrp_core.files.parts.stops import build_places
from vrp_core.files.sources import Found, open_table
from vrp_core.files.survey import Survey, say
from vrp_core.files.text import first_bytes, opening_text
from vrp_core.problem import Depot, Node, Stop

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".json", ".geojson")


class GivenDepots(NamedTuple):
    ids: list[str]
    points: list[tuple[float, float]]
    files: list[Found]


def sort_out(option: Any, survey: Survey) -> GivenDepots:
    given, values = GivenDepots([], [], []), several(option)
    if len(values) == 2 and any(isinstance(value, float) for value in values):
        values = [values]
    for value in values:
        if hasattr(value, "columns") or depot_files(value):
            given.files.append(open_table(value, "depots", survey.choices).only("depots"))
            continue
        text = ", ".join(map(str, several(value)))
        if pair := split_pair(text.replace(",", ", ") if text.count(",") == 1 else text):
            with located("--depot"):
                given.points.append((parse_degrees(pair[0]), parse_degrees(pair[1])))
        else:
            given.ids.append(text)
    return given


def depot_files(option: Any) -> list[Path]:
    return [
        Path(value) for value in several(option) if isinstance(value, PathLike) or _is_file(value)
    ]


def hints_for(stops: str, matrix: Any) -> Hints:
    files, labels = [], []
    with suppress(OSError, InputError):
        if _is_file(stops):
            beside = sorted(islice(Path(stops).parent.iterdir(), 500))
            tables = (f for f in beside if f.suffix.lower() in _TABLES and f != Path(stops))
            files = [str(file) for file in tables if surely_depot(file.stem)]
        if _is_file(matrix):
            start = "\n".join(opening_text(first_bytes(Path(matrix))).split("\n")[:2])
            cells = dict.fromkeys(cell.strip(' "') for cell in re.split("[,;\t|\n]", start)[:500])
            labels = list(filter(surely_depot, cells))
    return Hints(files, labels[0] if len(labels) == 1 else "")


def depots_apart(given: GivenDepots, stops: Reading, place: str, survey: Survey) -> list[Depot]:
    """An id that is no row's may still be one of the matrix's."""
    ids = [id for id in (*given.ids, stops.depot_apart) if id and not rows_called(stops, id)]
    addresses = [id for id in ids if stops.looks_up and stops.geographic and _is_address(id)]
    ids = [id for id in ids if id not in addresses]
    if ids and not stops.has_matrix:
        ways = "a street and its number, " * stops.looks_up + "LAT,LON or a file"
        ways += f"; {LOOK_UP}" * (_is_address(ids[0]) and not stops.looks_up)
        raise InputError(f"{place}: {unknown('depot', ids[0], row_ids(stops))}; or give {ways}")
    points = (point[::-1] if stops.geographic else point for point in given.points)
    return [
        *map(Depot, ids),
        *(Depot("depot", address=address) for address in addresses),
        *(Depot("depot", x=x, y=y) for x, y in points),
        *(depot for file in given.files for depot in _depots_in(file, stops, survey)),
    ]


def join(rows: dict[str, Node], others: Sequence[Depot]) -> list[Depot]:
    """Those that are not in `rows` too, each with its own id. A twin there becomes a depot."""
    apart: list[Depot] = []
    loading = {stop.from_ for stop in rows.values() if isinstance(stop, Stop)} if others else set()
    for depot in others:
        twins = (row for row, own in rows.items() if _is_twin(own, depot) and own.id not in loading)
        if row := next(twins, None):
            if isinstance(own := rows[row], Stop):
                hours = own if depot.id == "depot" else depot
                label = depot.name or own.name
                rows[row] = replace(
                    depot, id=own.id, name=label, opens=hours.opens, closes=hours.closes
                )
            continue
        taken = {place.id for place in (*rows.values(), *apart)}
        stem = depot.id if depot.id == "depot" else f"depot {depot.id}"
        ids = (depot.id, stem, *(f"{stem} {n}" for n in range(2, len(others) + len(rows) + 3)))
        apart.append(replace(depot, id=next(id for id in ids if id not in taken)))
    return apart


def check_near(given: Sequence[tuple[float, float]], stops: Sequence[Stop]) -> None:
    points = np.array([(stop.y, stop.x) for stop in stops if stop.x is not None], float)
    for point in given if len(points) else ():
        centre = np.median(points, axis=0)
        away, if_swapped = (math.dist(own, centre) for own in (point, point[::-1]))
        if away > 1 and if_swapped < away / 5:
            swapped = flag("depot", ",".join(map(figure, point[::-1])))
            raise InputError(
                f"the depot is far from the stops, which lie near latitude {centre[0]:.2f}, "
                f"longitude {centre[1]:.2f}. If that is right, give it as {swapped}"
            )
        if away > 5:
            say("--depot", [], [f"the depot is about {111 * away:,.0f} km from the stops"])


def _depots_in(found: Found, stops: Reading, survey: Survey) -> list[Depot]:
    loads = loads_of(stops)
    context = Context(has_matrix=stops.has_matrix, loads=loads, real_times=stops.geographic)
    reading = survey.read(found.place, survey.table(found, "depots"), "depots", context)
    with located(found.place):
        if reading.placed and stops.placed and reading.geographic != stops.geographic:
            names = ("lat", "lon") if stops.geographic else ("y", "x")
            raise InputError(
                "it must give its places as the stops do; name the columns, as in "
                + " ".join(f"--column depots.{name}=HEADER" for name in names)
            )
        places = build_places(_only_marked(reading), loads=loads)
    say(found.place, places.guesses)
    depots = [place for place in places.by_row.values() if isinstance(place, Depot)]
    return (
        depots
        if reading.fields.keys() & {"id", "name"}
        else [replace(d, id="depot") for d in depots]
    )


def _only_marked(reading: Reading) -> Reading:
    """The file may be another day's list, with its customers."""
    for column in reading.spare:
        marks = depot_marks(column.values)
        if marks and any(
            title_of(word).only("customer", "delivery") for word in column.values.distinct
        ):
            rows = [at for at, cell in enumerate(column.values.cells) if cell in marks]
            return replace(reading, depots=rows)
    return reading


def _is_twin(place: Node, depot: Depot) -> bool:
    idle = isinstance(place, Depot) or (isinstance(place, Stop) and not _has_errand(place))
    alike = place.id == depot.id or depot.x is not None
    if depot.x is None and depot.address:
        alike = place.address == depot.address
    return (place.x, place.y) == (depot.x, depot.y) and idle and alike


def _is_address(text: str) -> bool:
    """And not an id that is mistyped."""
    return bool(re.search(r"[^\W\d]{3}", text) and re.search(r"\d\w?[ ,]|[ ,.]\d", text))


def _has_errand(stop: Stop) -> bool:
    return stop.supplied_by_depot or stop.has_pickup or stop.from_ is not None


def _is_file(value: object) -> bool:
    with suppress(OSError, ValueError):  # an id need not be a valid path
        return isinstance(value, str | PathLike) and Path(value).is_file()
    return False
