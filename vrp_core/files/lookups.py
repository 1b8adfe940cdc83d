"""Coordinates for the rows that have only an address. No doubtful one is planned unasked."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from vrp_core.errors import InputError, counted
from vrp_core.files.grids.tables import Row
from vrp_core.files.meaning.choices import flag, row_runs
from vrp_core.files.parts.sheets import MOST_ERRORS
from vrp_core.files.survey import Lookup, Survey, say
from vrp_core.problem import Depot, Node, Stop
from vrp_core.roads.addresses.geocoding import CREDIT, find_addresses, middle_of
from vrp_core.roads.addresses.match import Candidate, Match

CANDIDATES_SHOWN = 3


class Origin(NamedTuple):
    place: str  # for messages
    row: Row | None = None  # of the stops' table


def locate(
    nodes: Sequence[Node], origins: Mapping[str, Origin], source: str, survey: Survey
) -> dict[str, Node]:
    """Each node by its id, with coordinates if it had them or has an address."""
    placed, choices = {node.id: node for node in nodes}, survey.choices
    if not (wanted := [n for n in nodes if n.x is None and n.address]):
        return placed
    near = [(node.y, node.x) for node in nodes if node.x is not None and node.y is not None]
    addresses = [node.address for node in wanted]
    matches = find_addresses(addresses, osm=choices.osm, geocode=choices.geocode, near=near)
    found = [match.candidates[0] for match in matches if match.candidates]
    middle = middle_of([*found, *(Candidate(*point) for point in near)])
    for node, match in zip(wanted, matches, strict=True):
        place, row = origins[node.id]
        accepted = bool(match.doubt and match.candidates) and choices.accepts(row)
        survey.lookups.append(Lookup(node.id, place, match, accepted, row))
        point = match.candidates[0] if match.candidates else middle
        placed[node.id] = replace(node, x=point.lon, y=point.lat)

    for own in (own for own in survey.lookups if own.accepted):
        taken = f"'{_one_line(own.match.address)}' is taken as {own.match.candidates[0].label}"
        say(own.place, [], [f"{taken}, although {own.match.doubt}"])
    sure = sum(match.sure for match in matches)
    say(source, [f"{sure} of {len(matches)} addresses were found beyond doubt. {CREDIT}"])
    unsettled = [own for own in survey.lookups if not own.settled]
    if unsettled and not survey.reviewing:
        raise InputError(refusal(unsettled, placed))
    return placed


def refusal(unsettled: Sequence[Lookup], nodes: Mapping[str, Node]) -> str:
    lines = [told(own) for own in unsettled[:MOST_ERRORS]]
    lines += [f"and {len(unsettled) - MOST_ERRORS} more"] * (len(unsettled) > MOST_ERRORS)
    those = "that row" if len(unsettled) == 1 else f"those {counted(len(unsettled), 'row')}"
    lines.append(
        f"correct the address of {those}, or give lat and lon; 'vrp geocode' saves the sheet "
        "with all that was found"
    )
    lost = [own for own in unsettled if not own.match.candidates]
    rows = [own.row for own in lost if own.row and isinstance(nodes[own.id], Stop)]
    if skipped := row_runs(rows):
        lines.append(f"to plan without what was not found, give {flag('skip-rows', skipped)}")
    if doubtful := [own for own in unsettled if own.match.candidates]:
        rows = [own.row for own in doubtful if own.row]
        apart = any(not own.row and isinstance(nodes[own.id], Depot) for own in doubtful)
        named = ",".join(filter(None, ["depot" * apart, row_runs(rows)])) or "all"
        lines.append(f"if the first place offered is right, give {flag('accept', named)}")
    return "\n".join(lines)


def told(lookup: Lookup) -> str:
    return f"{lookup.place}: '{_one_line(lookup.match.address)}' is {finding(lookup.match)}"


def finding(match: Match) -> str:
    """What is wrong with it, and where it could be."""
    if not match.candidates:
        return f"not found: {match.doubt}"
    shown = match.candidates[:CANDIDATES_SHOWN]
    offered = " or ".join(f"{own.label} ({own.lat:.6f}, {own.lon:.6f})" for own in shown)
    return f"in doubt: {match.doubt}. It may be {offered}"


def _one_line(address: str) -> str:
    return " ".join(address.split())[:120]
