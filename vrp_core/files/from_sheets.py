"""The places of a problem from a file of stops, and the other tables that lie in that file."""

from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from vrp_core.errors import InputError, listing, located
from vrp_core.files.cells.kinds import yes_or_no
from vrp_core.files.given_depots import check_near, depots_apart, hints_for, join, sort_out
from vrp_core.files.grids.records import SETTINGS
from vrp_core.files.grids.tables import Grid, Listed, Row, Table
from vrp_core.files.lookups import Origin, locate
from vrp_core.files.meaning.choices import flag
from vrp_core.files.meaning.links import loosely, words_in
from vrp_core.files.meaning.load_names import load_called
from vrp_core.files.meaning.loads import Limit, limits_in
from vrp_core.files.meaning.reading import Reading
from vrp_core.files.meaning.released import SETTINGS_SHEET
from vrp_core.files.meaning.understand import Context, glance_at_fleet
from vrp_core.files.meaning.words import title_of
from vrp_core.files.parts.fleet import vehicle_names
from vrp_core.files.parts.matrix_layout import own_labels
from vrp_core.files.parts.sheets import Sheet
from vrp_core.files.parts.stops import build_places
from vrp_core.files.parts.windows import Windows, read_windows
from vrp_core.files.sources import Found, Source, is_released, open_table
from vrp_core.files.survey import Survey, say
from vrp_core.files.text import to_number
from vrp_core.problem import Depot, Node, Place, Stop

_SETTINGS_USED = ("vehicle", "capacity", "depot", "name")


class Sheets(NamedTuple):
    """What a stops sheet gives a problem, and what lies beside it in its file."""

    parts: dict[str, Any]
    reading: Reading
    listed: list[str | None]  # ids in the order of the files, for a matrix with no labels
    vehicle: dict[str, float]
    fleet: Found | None
    matrices: dict[str, Found]
    times: Windows
    rows: dict[str, str]  # the file and row of the stops that could contradict something


def read_sheets(source: Source, options: dict[str, Any], survey: Survey) -> Sheets:
    found = source.stops()
    matrices = {w: own for w in ("matrix", "durations") if (own := source.beside(found, w))}
    if labels := own_labels(found.grid):  # a matrix alone names its places
        table = Table(["id"], [Row(f"row {n}", [label]) for n, label in enumerate(labels, 1)])
        matrices["matrix"] = found
    else:
        table = survey.table(found, "stops")
    fleet, depot_sheet = _fleet_for(source, found, options, survey), source.beside(found, "depots")
    given = sort_out(options.get("depot", _settings(source).get("depot", ())), survey)
    glance = None
    if fleet:
        with located(fleet.place):
            glance = glance_at_fleet(survey.table(fleet, "fleet"), survey.choices)
    flagged = [Limit(load_called(kind)) for kind in options.get("capacity", ())]
    context = Context(
        given.ids,
        depot_elsewhere=any(given) or depot_sheet is not None,
        hints=hints_for(source.name, options.get("matrix")),
        has_matrix="matrix" in options or "matrix" in matrices,
        load_matters="capacity" in options or fleet is not None,
        limits=[*flagged, *(limits_in(glance) if glance else ())],
        vehicles=_vehicles_in(glance) if glance else {"vehicle"},
        skills=_skills_in(glance) if glance else (),
    )
    reading = survey.read(found.place, table, "stops", context)
    if depot_sheet and not (reading.depots or given.points or given.files):
        given.files.append(depot_sheet)
    others = depots_apart(given, reading, found.place, survey)
    with located(found.place):
        places = build_places(reading, others, shifts=_shifts_in(glance) if glance else None)
    say(found.place, places.guesses, places.warnings)

    rows = dict(places.by_row)
    if len(rows) > len(reading.table.rows) and (
        matrices or options.keys() & {"matrix", "durations"}
    ):
        raise InputError(
            f"{found.place}: a matrix has no rows for pickups that are given by coordinates; give "
            "each a row of its own, and name that in a column 'from'"
        )
    apart = join(rows, [*others, *places.beside])
    if reading.looks_up and reading.geographic:
        apart, rows = _located(apart, rows, found.place, reading, survey)
    depots = [place for place in (*apart, *rows.values()) if isinstance(place, Depot)]
    stops = [place for place in rows.values() if isinstance(place, Stop)]
    if reading.geographic:
        check_near(given.points, stops)
    parts: dict[str, Any] = {"depots": depots, "stops": stops, "geographic": reading.geographic}
    parts["places"] = [place for place in rows.values() if isinstance(place, Place)]
    parts["clock"] = None if reading.as_is else places.times.by_clock
    parts |= _our_settings(source) if reading.as_is else {}

    placed = reading.placed and not reading.by_address  # or else the matrix is what it came with
    _say_unused(source, [found, fleet, *given.files, *matrices.values()])
    if placed and all(place.x is not None for place in (*apart, *rows.values())):
        for what, own in ((w, own) for w, own in matrices.items() if w not in options):
            say(
                own.place,
                [f"not used; to use it give {flag(what, source.name)}"],
            )
        matrices = {}
    listed = [*(depot.id for depot in apart), *_as_listed(reading, rows)]
    origins = {id: f"{found.place}: {row}" for id, row in places.rows.items()}
    return Sheets(parts, reading, listed, places.vehicle, fleet, matrices, places.times, origins)


def _located(
    apart: list[Depot], rows: dict[str, Node], place: str, reading: Reading, survey: Survey
) -> tuple[list[Any], dict[str, Node]]:
    origins = {depot.id: Origin(f"depot '{depot.id}'") for depot in apart}
    for row, node in zip(reading.table.rows, rows.values(), strict=False):
        origins[node.id] = Origin(f"{place}: {row.place}", row)
    nodes = locate([*apart, *rows.values()], origins, place, survey)
    return [nodes[depot.id] for depot in apart], {key: nodes[n.id] for key, n in rows.items()}


def _as_listed(reading: Reading, rows: dict[str, Node]) -> list[str | None]:
    if len(reading.listed) == len(rows):
        return [place.id for place in rows.values()]
    return [rows[row].id if row in rows else None for row in reading.listed]


def _say_unused(source: Source, used: list[Found | None]) -> None:
    names = {found.grid.name for found in used if found} | {SETTINGS}
    loose = [key for key in _settings(source) if not title_of(key).has(*_SETTINGS_USED)]
    if loose and not any(found and found.grid.name == SETTINGS for found in used):
        say(source.name, [f"these settings are not used: {listing(loose)}"])
    if rest := [grid.name for grid in source.grids if grid.name not in names]:
        say(source.name, [f"these sheets are not used: {listing(rest)}"])


def _fleet_for(
    source: Source, stops: Found, options: dict[str, Any], survey: Survey
) -> Found | None:
    if "fleet" in options:
        return open_table(options["fleet"], "fleet", survey.choices).only("fleet")
    found = source.beside(stops, "fleet")
    about = {
        k: v for k, v in _settings(source).items() if title_of(k).has("vehicle", "capacity", "max")
    }
    if not found and any(title_of(key).has("vehicle", "capacity") for key in about):
        # A list, as in "vehicle_capacities": [15, 15], has a value for each vehicle.
        lists = {k: v.split(", ") for k, v in about.items() if isinstance(v, Listed)}
        about = {
            k: v for k, v in about.items() if not (lists and title_of(k).has("number", "count"))
        }
        rows = [Row("the keys", ["id"] * bool(lists) + list(about))]
        for at in range(min(map(len, lists.values()), default=1)):
            cells = [lists[key][at] if key in lists else value for key, value in about.items()]
            rows.append(Row(f"record {at + 1}", [str(at + 1)] * bool(lists) + cells))
        found = Found(source.name + ", its settings", Grid(rows, headed=True))
    if found and set(options.get("capacity", ())) == {""} and not is_released(found.grid, "fleet"):
        say(found.place, ["this fleet is not used, since --capacity is given"])
        return None
    return found


def _settings(source: Source) -> dict[str, str]:
    """The loose values of a JSON file."""
    for grid in (grid for grid in source.grids if grid.headed and grid.name == SETTINGS):
        keys, values = grid.rows
        return {
            key.lower(): value for key, value in zip(keys.cells, values.cells, strict=True) if value
        }
    return {}


def _our_settings(source: Source) -> dict[str, Any]:
    """The third sheet of a workbook that we wrote, which has what the flags said."""
    settings: dict[str, Any] = {}
    for grid in (grid for grid in source.grids if grid.name == SETTINGS):
        header, *rows = islice(grid.rows, 2)
        if tuple(header.cells) != SETTINGS_SHEET or not rows:
            continue
        for name, text in zip(header.cells, rows[0].cells, strict=False):
            with located(f"{source.name}, sheet '{SETTINGS}': {name}"):
                if text and name in ("rounding", "speed"):
                    settings[name] = to_number(text) if name == "speed" else text
                elif text:
                    settings[name] = yes_or_no(text)
    return settings


def _vehicles_in(fleet: Reading) -> set[str]:
    labels = (*fleet.of_stem("id"), *fleet.of_stem("name"))
    names = (*vehicle_names(Sheet(fleet)), *(c for own in labels for c in own.values.distinct))
    return set(map(loosely, names))


def _skills_in(fleet: Reading) -> set[str]:
    columns = (
        column for column in fleet.columns if column.title.has("skill") or column.field == "skills"
    )
    return {loosely(w) for c in columns for cell in c.values.distinct for w in words_in(cell)}


def _shifts_in(fleet: Reading) -> Windows | None:
    with suppress(InputError):  # which is raised when the fleet's turn comes
        return read_windows(Sheet(fleet))
    return None
