"""Judging an address against a gazetteer.

A match is sure only if the street is spelt as the map has it, the map has that house number in
one place, and nothing else in the address speaks against it.
"""

from collections.abc import Sequence
from statistics import median

from vrp_core.roads.addresses.gazetteer import Door, Gazetteer
from vrp_core.roads.addresses.house_numbers import doors_at, nearest_doors
from vrp_core.roads.addresses.match import Candidate, Match, km_between
from vrp_core.roads.addresses.spelling import key_of, plain
from vrp_core.roads.addresses.streets import Mention, mentions
from vrp_core.roads.addresses.whereabouts import objection, whereabouts

LONGEST = 300  # characters; more is no address
ONE_SITE_KM = 0.15  # the doors of one large building lie this close
ONE_STREET_KM = 2.0


def match(address: str, gazetteer: Gazetteer) -> Match:
    text = plain(address[:LONGEST])
    found = mentions(text, gazetteer)
    doors, doubt = _in_street(found, gazetteer) if found else ([], "the map has no such street")
    if not found or not found[0].written.number:
        keys = map(key_of, text.split(","))  # a station may bear its street's name, or its town's
        names = (k for k in keys if not (gazetteer.streets_called(k) or gazetteer.areas_called(k)))
        named = next(filter(None, map(gazetteer.doors_called, names)), [])
        if tenants := _sites(named, ONE_SITE_KM):
            doors, doubt = [*tenants, *doors], "it was found by a name, and not by a house number"
    return Match(address, tuple(Candidate(d.lat, d.lon, d.label) for d in doors), doubt)


def _in_street(found: Sequence[Mention], gazetteer: Gazetteer) -> tuple[list[Door], str]:
    best, written = found[0], found[0].written
    doors = [door for street in best.streets for door in gazetteer.doors_in(street)]
    said, doubts = whereabouts(written, gazetteer), _doubts_of_wording(found)

    opposed: dict[Door, str] = {}
    for numbered in doors_at(written, doors):
        sites = {site: objection(said, site, doors) for site in _sites(numbered, ONE_SITE_KM)}
        if agreed := [site for site in sites if not sites[site]]:
            if len(agreed) > 1:
                apart = max(km_between(agreed[0], site) for site in agreed)
                gap = f"{apart:,.0f} km" if apart > 2 else f"{1000 * apart:.0f} m"
                doubts.append(f"{len(agreed)} places have this address, {gap} apart")
            return agreed, "; ".join(doubts)
        opposed = opposed or sites
    if opposed:
        return list(opposed), "; ".join([*doubts, next(iter(opposed.values()))])

    if written.number and (nearest := nearest_doors(written.number, doors)):
        offered = list({(door.number, door.city): door for door in nearest[::-1]}.values())
        offered = sorted(offered, key=nearest.index)[:20]
        house = written.number._replace(suffix="") if written.inside else written.number
        lack = f"the map has no number {house} in that street"
    else:
        stretches = [point for street in best.streets for point in gazetteer.stretches_of(street)]
        offered = _sites(stretches or [d._replace(number="") for d in doors], ONE_STREET_KM)
        lack = "the map has no numbers in it" if written.number else "it has no house number"
        lack = f"only the street was found, since {lack}"
    offered.sort(key=lambda door: bool(objection(said, door, doors)))
    elsewhere = objection(said, offered[0], doors) if offered else ""
    return offered, "; ".join(filter(None, [*doubts, lack, elsewhere]))


def _doubts_of_wording(found: Sequence[Mention]) -> list[str]:
    best, doubts = found[0], []
    if best.likeness < 100:
        doubts.append("the map spells the street otherwise")
    if best.written.rival:
        doubts.append(f"its house number could be {best.written.rival} too")
    others = (own for own in found if own.end <= best.start or own.start >= best.end)
    numbers = {own.written.number for own in others if own.likeness == 100}
    if numbers - {None, best.written.number}:
        doubts.append("it names two streets")
    return doubts


def _sites(doors: Sequence[Door], km: float) -> list[Door]:
    """One door for each group of neighbours, the largest group first."""
    groups: list[list[Door]] = []
    for door in doors:
        near = (own for own in groups if km_between(own[0], door) < km)
        if group := next((g for g in near if key_of(g[0].street) == key_of(door.street)), None):
            group.append(door)
        else:
            groups.append([door])
    return [_central(group) for group in sorted(groups, key=len, reverse=True)]


def _central(doors: Sequence[Door]) -> Door:
    """A point that is nothing but the address is the entrance or the house, and not a shop."""
    middle = Candidate(median(d.lat for d in doors), median(d.lon for d in doors))
    door = min(doors, key=lambda door: (bool(door.name), km_between(door, middle)))
    return door._replace(
        postcode=door.postcode or next((d.postcode for d in doors if d.postcode), ""),
        city=door.city or next((d.city for d in doors if d.city), ""),
    )
