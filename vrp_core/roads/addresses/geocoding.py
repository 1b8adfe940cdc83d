"""Looking up addresses: in the extract first, and at the server where that is not sure."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from statistics import median

from tqdm import tqdm

from vrp_core.errors import InputError, located
from vrp_core.roads.addresses import nominatim
from vrp_core.roads.addresses.extract import gazetteer_of
from vrp_core.roads.addresses.match import MOST_CANDIDATES, Candidate, Match, km_between
from vrp_core.roads.addresses.matching import match
from vrp_core.roads.travel import OSM_CREDIT
from vrp_core.system.user_cache import tidy_after

CREDIT = f"Address data {OSM_CREDIT}"
FAR = 5  # times the distance from their middle within which half of the stops lie
FAR_KM = 25.0  # and at least this

MapFile = str | PathLike[str] | None
Points = Sequence[tuple[float, float]]  # latitudes and longitudes


def find_address(
    address: str, *, osm: MapFile = None, geocode: str | None = None, near: Points = ()
) -> Match:
    return find_addresses([address], osm=osm, geocode=geocode, near=near)[0]


def find_addresses(
    addresses: Sequence[str], *, osm: MapFile = None, geocode: str | None = None, near: Points = ()
) -> list[Match]:
    """A match for each. `near` are the places of the same day that have coordinates already."""
    if not osm and not geocode:
        raise InputError("to look up addresses, give --osm FILE or --geocode URL")
    found = {address: Match(address, (), "it was not looked up") for address in addresses}
    with tidy_after():
        if osm:
            with located(osm), gazetteer_of(Path(osm)) as gazetteer:
                found = {address: match(address, gazetteer) for address in found}
        if geocode:
            with located(geocode.partition("?")[0]):  # without a key
                url = nominatim.search_url(geocode)
                unsure = [address for address in found if not found[address].sure]
                for address in tqdm(unsure, "addresses", leave=False, disable=None):
                    answer = nominatim.look_up(address, url)
                    if answer.sure or not found[address].candidates:
                        found[address] = answer
    known = [Candidate(*point) for point in near]
    known += (own.candidates[0] for own in found.values() if own.sure)
    middle = middle_of(known)
    reach = max(FAR * median(km_between(middle, p) for p in known), FAR_KM) if known else 0
    if len(known) > 2:
        found = {address: _among(own, middle, reach) for address, own in found.items()}
    return [found[a]._replace(candidates=found[a].candidates[:MOST_CANDIDATES]) for a in addresses]


def middle_of(points: Sequence[Candidate]) -> Candidate:
    points = points or [Candidate(0.0, 0.0)]
    return Candidate(median(p.lat for p in points), median(p.lon for p in points))


def _among(found: Match, middle: Candidate, reach: float) -> Match:
    """With the candidates that are far from the other stops last, and in doubt."""
    candidates = tuple(sorted(found.candidates, key=lambda own: km_between(own, middle) > reach))
    if not candidates or (km := km_between(candidates[0], middle)) <= reach:
        return found._replace(candidates=candidates)
    doubts = found.doubt, f"it is {km:,.0f} km from the other stops"
    return Match(found.address, candidates, "; ".join(filter(None, doubts)))
