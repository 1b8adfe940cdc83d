"""Which column is which field: by a flag, or else by its header and its values together."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from vrp_core.errors import InputError, listing
from vrp_core.files.cells.kinds import Values
from vrp_core.files.cells.units import UNITS
from vrp_core.files.meaning.choices import FIELDS, ColumnChoice, is_field
from vrp_core.files.meaning.fields import ADDRESS_PARTS, LOOSE, rank, stem
from vrp_core.files.meaning.fit import WINDOW_FIELDS, fits
from vrp_core.files.meaning.load_names import Load, likeness, load_of, named_kind
from vrp_core.files.meaning.reading import Column, Reading
from vrp_core.files.meaning.released import released_fields
from vrp_core.files.meaning.words import numbered

OWN, RELEASED = -3, -2  # ranks above any that words give
CARRIED = "note: "  # before a header of the user's in a sheet that we wrote

# What the same thing may be given as, and so takes the place of another.
_PLACES = (("lat", "lon"), ("latlon",), ("lonlat",), ("x", "y"), ("xy",))


def list_columns(reading: Reading) -> Reading:
    table, columns = reading.table, []
    times = Counter(_plain(header) for header in table.header)
    for at, (header, cells) in enumerate(zip(table.header, table.columns, strict=True)):
        telling = header and times[_plain(header)] == 1 and not header.isdigit()
        column = Column(at, header, header if telling else str(at + 1), Values(cells))
        if header.startswith(CARRIED):
            column = replace(column, header=header.removeprefix(CARRIED), basis="its name")
        columns.append(column)
    return replace(reading, columns=columns)


def obey_flags(reading: Reading, choices: Sequence[ColumnChoice]) -> Reading:
    """A choice that does not fit this table may be meant for another."""
    for choice in (choice for choice in choices if choice.kind in ("", reading.kind)):
        here, of_stops = is_field(reading.kind, choice.name), is_field("stops", choice.name)
        ours = bool(choice.kind) or reading.kind == ("stops" if of_stops or not here else "fleet")
        if not choice.header and (here or (of_stops and not ours)):
            obeyed = ours
            for column in reading.spare if ours else ():  # 'from' must not serve as another field
                if _plain(column.header) == choice.name:
                    reading = reading.with_column(replace(column, basis="a flag"))
        elif choice.header and not here:
            obeyed = False
        elif found := _find(reading, choice.header or choice.name, by_number=ours):
            (column, unit), obeyed = found, True
            name = choice.name if choice.header else ""
            if name and (column.field or name in reading.fields):
                taken = column if column.field else reading.fields[name]
                raise InputError(f"--column {choice}: {taken} is already chosen as {taken.field}")
            reading = reading.with_column(replace(column, field=name, unit=unit, basis="a flag"))
        else:
            obeyed = False
        reading = replace(reading, chosen=[*reading.chosen, choice]) if obeyed else reading
    return reading


def match_fields(
    reading: Reading, loads: Sequence[Load] = (), skip: Collection[str] = ()
) -> Reading:
    """`loads` are the kinds of load, such as weight, that the other sheet speaks of."""
    if reading.as_is:
        reading = _as_written(reading)
    released = released_fields(reading.table.header, reading.kind == "fleet")
    fields = FIELDS[reading.kind]
    named = [name for name in fields if any(_is_own(c, name) for c in reading.columns)]
    flagged_place = any(name in reading.fields for names in _PLACES for name in names)
    known = (name for name in released if name in fields)
    for name in dict.fromkeys([*named, *known, *_further_windows(reading), *fields]):
        other_place = any(name in names and not reading.fields.keys() & names for names in _PLACES)
        if name not in (*skip, *ADDRESS_PARTS) and not (flagged_place and other_place):
            reading = match_field(reading, name, loads)
    return _one_place(reading)


def match_field(reading: Reading, name: str, loads: Sequence[Load] = ()) -> Reading:
    if name in reading.fields or reading.left_out(name):
        return reading
    ranks = candidates(reading, name)
    if reading.holds(name) == "load" and loads:
        for column in (column for column, level in ranks.items() if level != RELEASED):
            own = load_of(column)
            ranks[column] -= max(likeness(own, load) for load in loads) / 4 * bool(own.label)
    return settle(reading, name, ranks) if ranks else reading


def candidates(reading: Reading, name: str) -> dict[Column, float]:
    """The free columns that could be the field, each with its rank."""
    released = released_fields(reading.table.header, reading.kind == "fleet")
    free = (column for column in reading.columns if not column.field and not column.basis)
    ranks = ((column, _rank(reading, column, name, released[column.at])) for column in free)
    return {column: level for column, level in ranks if level is not None}


def _as_written(reading: Reading) -> Reading:
    """In a sheet of ours, demand_KIND has its kind to the letter."""
    for column in reading.columns:
        name = column.header
        free = not (column.field or column.basis or name in reading.fields)
        ours = stem(name) != name and is_field(reading.kind, name) and not reading.left_out(name)
        if free and ours and not column.values.mostly("text", "date"):
            reading = reading.with_column(replace(column, field=name, basis="its name"))
    return reading


def _further_windows(reading: Reading) -> list[str]:
    numbers = {numbered(column.title)[0] for column in reading.columns if reading.kind == "stops"}
    return [f"{name}{number}" for number in sorted(numbers - {1}) for name in WINDOW_FIELDS[::-1]]


def _rank(reading: Reading, column: Column, name: str, released: str) -> float | None:
    base, title = stem(name), column.title
    level: float | None = OWN if _is_own(column, name) else RELEASED if released == name else None
    if level is None and column.values.distinct:
        if base in WINDOW_FIELDS:
            number, title = numbered(title)
            if number != int(name.removeprefix(base) or 1):
                return None
        by_kind = base in ("demand", "pickup", "capacity") and named_kind(column.header, base)
        level = 0 if by_kind else rank(title, FIELDS[reading.kind][base])
    if level is None or not fits(reading, column, name, level):
        return None
    if name == "name" and level == LOOSE:  # a name of any kind is better than a town
        return 1.5
    if name == "type":  # several may mark the depot, and then the plainest serves
        return level + len(column.values.distinct) / 1e6 + column.at / 1e9
    return level


def settle(reading: Reading, name: str, ranks: Mapping[Column, float]) -> Reading:
    """Give the field to the best of these columns, and say what else it could have been."""
    best, *rivals = sorted(ranks, key=lambda column: (ranks[column], not column.values.distinct))
    rivals = [c for c in rivals if c.values.distinct and c.values.cells != best.values.cells]
    basis = "its name" if ranks[best] < RELEASED else "its words"
    reading = reading.with_column(replace(best, field=name, basis=basis))  # type: ignore[arg-type]
    holds = reading.holds(name)
    if (tied := [c for c in rivals if ranks[c] == ranks[best]]) and holds != "text":
        titles, flags = [best, *tied], [reading.use(name, column) for column in (*tied, best)]
        for column in tied:
            reading = reading.with_column(replace(column, basis="its words"))
        return reading.doubt(
            f"the columns {listing(titles)} could each be {name}; choose with {' or '.join(flags)}"
        )
    close = [c for c in rivals if ranks[c] < LOOSE and (holds != "text" or c in tied)]
    if name in ("x", "y"):
        close = [c for c in close if not c.title.has("depot", "start", "pickup")]
    if close and name not in ("lat", "lon"):  # the others of those are the depot's
        instead = reading.use(name, close[0])
        return reading.guess(f"{name} is {best}, not {listing(close)}; otherwise give {instead}")
    return reading


def _one_place(reading: Reading) -> Reading:
    """Of several ways to say where a stop is, the first that is complete."""
    given = [names for names in _PLACES if reading.fields.keys() >= set(names)]
    for names in (names for names in _PLACES if given and names != given[0]):
        for column in (reading.fields[name] for name in names if name in reading.fields):
            reading = reading.with_column(replace(column, field=""))
    if len(given) > 1:
        reading = reading.guess(f"the places are taken from {' and '.join(given[0])}")
    return reading


def _is_own(column: Column, name: str) -> bool:
    return column.title.key == name.replace("_", "")


def _find(reading: Reading, text: str, by_number: bool) -> tuple[Column, str] | None:
    """The column that a flag names, and the unit after its colon."""
    head, _, unit = text.partition(":") if text.endswith(":mm:ss") else text.rpartition(":")
    for name, said in ((text, ""), (head, unit.lower())):
        if name.isdecimal() and by_number and 0 < int(name[:9]) <= len(reading.columns):
            matches = [reading.columns[int(name[:9]) - 1]]
        else:
            matches = [c for c in reading.columns if c.header == name and name] or [
                c for c in reading.columns if name and _plain(c.header) == _plain(name)
            ]
        if len(matches) > 1:
            numbers = " or ".join(str(column.at + 1) for column in matches)
            raise InputError(f"several columns are called '{name}'; say {numbers} in --column")
        if matches:
            return matches[0], UNITS[said].name if said in UNITS else said
    return None


def _plain(header: str) -> str:
    return " ".join(header.casefold().split())
