"""Addresses in an extract: the real ones of central Helsinki, and a small map made for the rest."""

import bz2
import gzip
from collections import Counter

import pytest

from tests.support.helsinki import FINDABLE, SUSPECT, addresses, outcomes, save_map
from vrp_core import InputError
from vrp_core.roads.addresses.geocoding import find_address


@pytest.fixture(scope="module")
def helsinki(tmp_path_factory):
    path = save_map(tmp_path_factory.mktemp("map"))
    return path, addresses(path)[::5]


@pytest.mark.parametrize("way", FINDABLE)
def test_real_addresses_are_found_however_they_are_written(helsinki, way):
    counts = Counter(outcome for _, outcome in outcomes(*helsinki, FINDABLE[way]))
    assert counts["wrong"] == counts["unfound"] == 0
    assert counts["right"] > max(0.95 * counts.total(), 50)


@pytest.mark.parametrize("way", SUSPECT)
def test_what_may_be_another_place_is_offered_and_never_sure(helsinki, way):
    assert {outcome for _, outcome in outcomes(*helsinki, SUSPECT[way])} == {"doubtful"}


# A door is told by its latitude, in thousandths of a degree above 50.
DOORS = {
    1: ("Main Street", "12", "62701", "Springfield"),
    3: ("Main Street", "14-18", "62701", "Springfield"),
    5: ("Main Street", "20a", "62701", "Springfield"),
    7: ("Main Street", "22;24", "62701", "Springfield"),
    9: ("Main Street", "221", "62701", "Springfield"),
    500: ("Main Street", "12", "62565", "Shelbyville"),
    11: ("21st Street", "5", "", ""),
    13: ("1st Street", "2", "", ""),
    15: ("Münchner Straße", "7", "", ""),
    17: ("Jalan Jenderal Sudirman", "45", "", ""),
    19: ("Rue de l'Église", "3 bis", "", ""),
    21: ("Calle Mayor", "8", "", ""),
    23: ("Straße des 17. Juni", "135", "", ""),
    25: ("Тверская улица", "7", "", ""),
    27: ("Baker Street", "10", "NW1 6XE", "London"),
}


def small_map():
    def tags(**own):
        return "".join(f'<tag k="addr:{k}" v="{v}"/>' for k, v in own.items() if v)

    def node(id, north, inside="", east=0):
        return f'<node id="{id}" lat="{50 + north / 1000}" lon="{8 + east / 1000}">{inside}</node>'

    def square(id, north, inside=""):
        corners = [(-0.1, -0.1), (-0.1, 0.1), (0.1, 0.1), (0.1, -0.1)]
        nodes.extend(node(id + n, north + a, east=b) for n, (a, b) in enumerate(corners))
        refs = "".join(f'<nd ref="{id + n % 4}"/>' for n in range(5))
        return f'<way id="{id}">{refs}{inside}</way>'

    nodes = [
        node(at, at, tags(street=street, housenumber=number, postcode=code, city=city))
        for at, (street, number, code, city) in sorted(DOORS.items())
    ]
    nodes.append(node(600, 35, tags(housenumber="9")))
    ways = [square(700, 31, tags(street="Mill Road", housenumber="1")), square(800, 33)]
    relations = (
        '<relation id="1"><member type="way" ref="800" role="outer"/>'
        f'<tag k="type" v="multipolygon"/>{tags(street="Mill Road", housenumber="3")}</relation>'
        '<relation id="2"><member type="node" ref="600" role="house"/>'
        '<tag k="type" v="associatedStreet"/><tag k="name" v="Rue Haute"/></relation>'
    )
    return f'<osm version="0.6">{"".join(nodes + ways)}{relations}</osm>'


@pytest.fixture
def town(save):
    return save("town.osm", small_map())


def door(candidate):
    assert candidate.lon == pytest.approx(8)
    return round((candidate.lat - 50) * 1000, 3)


SURE = {
    "12 Main St, Springfield": 1,
    "12 main st. apt 4b, springfield, IL 62701-1234, USA": 1,
    "Flat 4, 12 Main Street, Springfield": 1,
    "12 Main St #4, Springfield": 1,
    "12 Main Street\nShelbyville": 500,
    "12 Main Street 62565": 500,
    "Springfield, Main Street 12": 1,
    "16 Main Street": 3,
    "Main Street 14\u201318": 3,
    "20 A Main Street": 5,
    "20 Main Street": 5,
    "24 Main Street": 7,
    "5 21st St": 11,
    "2 1st St": 13,
    "Muenchner Str. 7": 15,
    "MUNCHNERSTRASSE 7, 2. OG": 15,
    "Jl. Jend. Sudirman No.45 RT 02 RW 03": 17,
    "3bis, rue de l\u2019Eglise": 19,
    "Calle Mayor, 8": 21,
    "Straße des 17. Juni 135": 23,
    "ТВЕРСКАЯ УЛИЦА, 7": 25,
    "10 Baker St, nw16xe": 27,
    "1 Mill Rd": 31,  # a building's outline
    "3 Mill Rd": 33,  # and one that is a relation
    "9 rue Haute": 35,
}
DOUBTFUL = {
    "12 Main Street": "2 places have this address, 55 km apart",
    "15 Main Street": "no number 15",
    "20b Main Street": "no number 20b",
    "221B Main Street": "no number 221b",
    "Main Street 221b": "no number 221b",
    "3/221 Main Street": "no number 3/221",
    "221 Main Street, Shelbyville": "does not have it in Shelbyville",
    "221 Main Street, Ogdenville": "knows no 'Ogdenville'",
    "Springfield Bakery, 221 Main Street, Ogdenville": "knows no 'Ogdenville'",
    "15 Main Street, Ogdenville": "no number 15 in that street; the map knows no 'Ogdenville'",
    "221 Main Street, 62565": "postcode 62565",
    "221 Main Street North, Springfield": "'North' may be part of the name",
    "221 North Main Street, Springfield": "spells the street otherwise",
    "1 Mill Road, 99999": "no postcode 99999",
    "221 Mian Street": "spells the street otherwise",
    "Mill Road": "no house number",
    "1 Mill Road 3": "could be 1 too",
    "1 Mill Road, Calle Mayor 8": "two streets",
}


def test_the_ways_of_many_countries_give_the_right_door(town):
    found = [find_address(address, osm=town) for address in SURE]
    assert {own.address: own.doubt or door(own.candidates[0]) for own in found} == SURE


@pytest.mark.parametrize("address", DOUBTFUL)
def test_each_doubt_says_its_cause(town, address):
    found = find_address(address, osm=town)
    assert found.candidates
    assert DOUBTFUL[address] in found.doubt


@pytest.mark.parametrize("address", ["", " ,; ", "7", "PO Box 12", "*?[a-", "1 " * 999, "'; --"])
def test_what_is_no_address_is_not_found(town, address):
    found = find_address(address, osm=town)
    assert (found.candidates, found.sure) == ((), False)


def test_a_neighbouring_postcode_will_do_and_a_town_is_not_the_station_of_its_name(helsinki):
    assert find_address("Pohjoisesplanadi 33, 00100 Helsinki", osm=helsinki[0]).sure  # in 00130
    assert not find_address("Pikku Satamakatu 3, Helsinki", osm=helsinki[0]).candidates
    assert "by a name" in find_address("Stockmann, Helsinki", osm=helsinki[0]).doubt


def test_the_other_stops_sort_the_candidates_and_cast_doubt_on_a_far_one(town):
    near = [(50.5, 8), (50.51, 8), (50.5, 8.01)]
    either = find_address("12 Main Street", osm=town, near=near)
    assert ([*map(door, either.candidates)], either.sure) == ([500, 1], False)
    far = find_address("221 Main Street", osm=town, near=near)
    assert far.doubt == "it is 55 km from the other stops"  # 0.491 degrees of 111.2 km


@pytest.mark.parametrize(("suffix", "packing"), [(".osm.gz", gzip), (".OSM.BZ2", bz2)])
def test_a_packed_map_is_read(save, suffix, packing):
    path = save(f"town{suffix}", packing.compress(small_map().encode()))
    assert door(find_address("1 Mill Road", osm=path).candidates[0]) == 31


def test_a_map_that_cannot_be_used_is_named(save, tmp_path):
    for path, cause in (
        (save("cut.osm", small_map()[:900]), "cut.osm: cannot read this map"),
        (save("junk.pbf", "junk" * 9), "junk.pbf: cannot read this map"),
        (save("map.png", "x"), "no OpenStreetMap extract"),
        (tmp_path / "none.osm", "none.osm: cannot read it"),
    ):
        with pytest.raises(InputError, match=cause):
            find_address("1 Mill Road", osm=path)
