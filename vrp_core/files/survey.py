"""One reading of all the user's tables: the flags that it obeys, and what it has found so far."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from vrp_core.errors import InputError, listing, located, log
from vrp_core.files.grids.tables import Row, Table
from vrp_core.files.meaning.choices import Choices, Kind
from vrp_core.files.meaning.header import find_header
from vrp_core.files.meaning.reading import Reading
from vrp_core.files.meaning.understand import Context, columns_said, understand
from vrp_core.files.parts.matrix import Matrix
from vrp_core.files.sources import Found
from vrp_core.roads.addresses.match import Match


class Lookup(NamedTuple):
    """Of a stop, depot or place that had only an address."""

    id: str
    place: str  # for messages
    match: Match
    accepted: bool = False  # by a flag, although it is in doubt
    row: Row | None = None  # of the stops' table

    @property
    def settled(self) -> bool:
        return self.match.sure or self.accepted


@dataclass(frozen=True)
class Survey:
    choices: Choices
    readings: dict[str, Reading] = field(default_factory=dict)  # by place
    matrices: dict[str, Matrix] = field(default_factory=dict)
    lookups: list[Lookup] = field(default_factory=list)
    # If so, an unsettled address is not refused, and whoever reads must not plan with it. It
    # stands at its first candidate, or else amid the others.
    reviewing: bool = False

    def table(self, found: Found, kind: Kind) -> Table:
        with located(found.place):
            return find_header(found.grid, kind)

    def read(self, place: str, table: Table, kind: Kind, context: Context) -> Reading:
        """A reading in doubt is refused, and yet kept for `vrp inspect` to show."""
        with located(place):
            reading = self.readings[place] = understand(table, kind, self.choices, context)
            if reading.doubts:
                self.require_obeyed(only=kind)
                raise InputError("\n".join(reading.doubts))
        say(place, [*columns_said(reading), *reading.guesses], reading.warnings)
        return reading

    def require_obeyed(self, only: Kind | None = None) -> None:
        """A flag that fits no table is a slip, and must not pass for a choice."""
        obeyed = {choice for reading in self.readings.values() for choice in reading.chosen}
        for choice in (choice for choice in self.choices.columns if choice not in obeyed):
            if only is None or (only == "stops" and not choice.kind and choice.name in _ONLY_STOPS):
                titles = [c.handle for reading in self.readings.values() for c in reading.columns]
                has = f"; there are {listing(titles, 30)}" * bool(titles)
                raise InputError(f"--column {choice} names no column or field{has}")


def say(place: str, guesses: Iterable[str], warnings: Sequence[str] = ()) -> None:
    for line in guesses:
        log.warning("Note: %s: %s", place, line)
    for line in filter(None, warnings):
        log.warning("Warning: %s: %s", place, line)


_ONLY_STOPS = ("demand", "service", "priority", "type")
