"""Work out what a table means, from its headers and its values together."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from vrp_core.errors import listing
from vrp_core.files.grids.tables import Table
from vrp_core.files.meaning.addresses import find_address_parts
from vrp_core.files.meaning.choices import Choices, Kind, column_flag
from vrp_core.files.meaning.clock_units import settle_clock_units
from vrp_core.files.meaning.columns import list_columns, match_fields, obey_flags
from vrp_core.files.meaning.depots import Hints, find_depots, find_marks
from vrp_core.files.meaning.errands import find_pickup_rows, find_places
from vrp_core.files.meaning.leftovers import find_load, question_leftovers
from vrp_core.files.meaning.links import find_ends, find_links, find_skills, say_constraints
from vrp_core.files.meaning.load_names import Load, loads_of
from vrp_core.files.meaning.loads import Limit, find_capacities, find_kinds, find_pickups
from vrp_core.files.meaning.places import settle_places
from vrp_core.files.meaning.reading import Reading
from vrp_core.files.meaning.released import is_planners_sheet
from vrp_core.files.meaning.rows import pass_over_rows
from vrp_core.files.meaning.scales import settle_units
from vrp_core.files.meaning.second_looks import look_again
from vrp_core.problem import Depot, Place


class Context(NamedTuple):
    """What the other files and flags tell about a table."""

    depots: Sequence[str] = ()  # the ids given with --depot
    depot_elsewhere: bool = False
    hints: Hints = Hints()
    has_matrix: bool = False
    load_matters: bool = False  # the other sheet, or a flag, has a capacity or a demand
    limits: Sequence[Limit] = ()  # for the stops: what the fleet has capacities for
    vehicles: Collection[str] = ()  # and what its vehicles are called
    loads: Mapping[str, Load] = {}  # for the others: the stops' kinds of load
    ends: Mapping[str, Depot | Place] = {}  # and where a vehicle may start, by id and by name
    skills: Collection[str] = ()  # those of the other sheet
    real_times: bool = False  # the problem's times are minutes
    as_is: bool = False


def understand(table: Table, kind: Kind, choices: Choices, context: Context) -> Reading:
    reading = _as_flagged(table, kind, choices, context)
    reading = _match(reading if kind == "fleet" else find_address_parts(reading), context)
    if kind != "fleet":
        reading = settle_places(_find_labels(_capacity_of_all(reading)))
    if kind != "fleet" and not reading.placed and reading.doubts:
        return reading  # and the rest would only be noise
    reading = find_load(reading, context.load_matters and kind != "depots")
    if kind == "stops":
        reading = find_depots(
            find_marks(reading), context.depots, context.depot_elsewhere, context.hints
        )
        reading = find_links(find_places(reading), context.vehicles, context.skills)
        reading = say_constraints(find_pickup_rows(reading))
    else:
        reading = replace(reading, depots=range(len(reading.table.rows) * (kind == "depots")))
    reading = settle_units(reading, context.real_times or reading.geographic)
    return look_again(question_leftovers(reading))


def glance_at_fleet(table: Table, choices: Choices) -> Reading:
    """As much as can be told before the stops are read, which is all but its capacities."""
    reading = _as_flagged(table, "fleet", choices, Context())
    return settle_clock_units(match_fields(reading, skip={"capacity"}), real_times=True)


def _as_flagged(table: Table, kind: Kind, choices: Choices, context: Context) -> Reading:
    as_is = context.as_is or is_planners_sheet(table)
    reading = Reading(
        kind, table, as_is=as_is, has_matrix=context.has_matrix, decimal=choices.decimal
    )
    reading = replace(reading, looks_up=choices.looks_up)
    return obey_flags(list_columns(pass_over_rows(reading, choices)), choices.columns)


def _match(reading: Reading, context: Context) -> Reading:
    """Loads come last, or first, since each must go with one of the other sheet."""
    if reading.kind == "stops":
        reading, settled = find_kinds(reading, context.limits)
        skip = settled if reading.as_is else {"pickup", *settled}
        reading = match_fields(reading, [own.load for own in context.limits], skip)
        reading = find_pickups(reading, context.limits)
        by_kind = "capacity" in settled or len(reading.of_stem("capacity")) > (
            "capacity" in reading.fields
        )
        return find_capacities(reading, loads_of(reading)) if by_kind else reading
    if reading.kind == "depots":
        return find_capacities(match_fields(reading, skip={"capacity"}), context.loads)
    reading = match_fields(find_ends(reading, context.ends), skip={"capacity"})
    return find_capacities(find_skills(reading, context.skills), context.loads)


def columns_said(reading: Reading) -> list[str]:
    """A line on the columns that were found under other names, and one on those left over."""
    found = [
        f"{column.field} is {column}" + f" in {column.unit}" * bool(column.unit)
        for column in reading.fields.values()
        if column.basis in ("its words", "its values")
    ]
    unused = [
        c for c in reading.columns if not c.field and c.values.distinct and c.basis != "its name"
    ]
    fate = "only carried to the outputs" if reading.kind != "fleet" else "not used"
    return [listing(found, 30)] * bool(found) + [f"{fate}: {listing(unused, 30)}"] * bool(unused)


def _find_labels(reading: Reading) -> Reading:
    """Where no header names an id, a first column that tells the rows apart serves."""
    first = reading.columns[0]
    if "id" in reading.fields or reading.left_out("id") or first not in reading.spare:
        return reading
    words = first.values.mostly("text") and "name" not in reading.fields
    if first.values.unique and (first.values.counts_rows or words):
        return reading.with_column(replace(first, field="id", basis="its values"))
    return reading


def _capacity_of_all(reading: Reading) -> Reading:
    """A capacity belongs on a depot's row. The same one on every row is the vehicles'."""
    column, fields = reading.fields.get("capacity"), reading.fields
    if not column or reading.kind != "stops" or column.basis == "a flag" or reading.as_is:
        return reading
    filled = [cell for cell in column.values.cells if cell not in ("", "0")]
    if 2 * len(filled) <= len(column.values.cells) or column.title.has("depot") or len(filled) < 3:
        return reading
    if len(set(filled)) == 1 and "vehicle_capacity" not in fields:
        return reading.with_column(replace(column, field="vehicle_capacity", basis="its values"))
    use = f"If it is what they take, give {reading.use('demand', column)}; to" * (
        "demand" not in fields
    )
    return reading.with_column(replace(column, field="")).doubt(
        f"{column} gives customers a capacity, which only a depot can have. {use or 'To'} plan "
        f"without it give {column_flag(reading.kind, column.handle)}"
    )
