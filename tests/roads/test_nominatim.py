"""Against a stand-in on loopback. No test asks a real server."""

import pytest

from tests.support.nominatim import nominatim, question, search
from vrp_core import InputError
from vrp_core.roads.addresses import nominatim as client
from vrp_core.roads.addresses.geocoding import find_address, find_addresses


@pytest.fixture(autouse=True)
def own_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(client, "_answered_at", {})


def test_it_waits_between_requests_names_itself_and_asks_nothing_twice(slept, tmp_path):
    day = ["Kaivokatu 1, Helsinki", "Annankatu 12", "Nowhere 3", "Annankatu 12", "ANNANKATU  12"]
    with nominatim() as (url, requests):
        first = find_addresses(day, geocode=url)
        assert find_addresses(day, geocode=url) == first
        assert [question(request) for request in requests] == day[:3]
        assert len(slept) == 2
        client._answered_at.clear()  # as in the next command
        find_address("Mannerheimintie 5", geocode=url)
    assert len(slept) == 3
    assert all(request.headers["User-Agent"].startswith("vrp-core") for request in requests)
    assert [own.sure for own in first] == [True, True, False, True, True]
    assert first[0].candidates[0][:2] == (60.1711, 24.9414)
    assert {file.stat().st_mode & 0o77 for file in tmp_path.glob("vrp_core/geocoded/*")} == {0}


@pytest.mark.parametrize(
    ("address", "doubt"),
    [
        ("Kaivokatu 99, Helsinki", "only the street was found"),
        ("Tuntematon 4, Helsinki", "the server found no house"),
        ("Kirkkokatu 6", "2 places have this address"),
        ("Annankatu 12, Lahti", "knows no 'Lahti'"),
        ("Annankatu 12, 33100", "postcode 33100"),
    ],
)
def test_a_servers_best_guess_is_not_taken_on_trust(address, doubt):
    with nominatim() as (url, _):
        found = find_address(address, geocode=url)
    assert found.candidates
    assert doubt in found.doubt


def test_a_flat_is_not_sent_and_a_key_is_kept():
    with nominatim() as (url, requests):
        found = find_address("Kirkkokatu 6 B 14, 3. krs, Oulu", geocode=f"{url}/search/?key=k")
    assert (found.sure, found.candidates[0].lat) == (True, 65.014)
    assert question(requests[0]) == "Kirkkokatu 6, Oulu"
    assert "/search?key=k&" in requests[0].path


def test_it_backs_off_for_as_long_as_it_is_told(slept):
    faults = [(429, None, {"Retry-After": "30"}), (503, None)]
    with nominatim(lambda request: faults.pop(0) if faults else search(request)) as (url, _):
        assert find_address("Annankatu 12", geocode=url).sure
    assert [wait for wait in slept if wait > 1] == [30, 10]


@pytest.mark.parametrize(
    ("answer", "cause", "tries"),
    [
        ((403, None), "it refuses us", 1),
        ((429, None), "busy .HTTP 429.; try again later", 4),
        ((429, None, {"Retry-After": "86400"}), "try again later", 1),
        ((200, {"features": []}), "not as Nominatim does", 1),
        ((200, [{"lat": "nan", "lon": "1"}]), "not as Nominatim does", 1),
        ((302, None, {"Location": "/elsewhere"}), "HTTP 302", 1),
    ],
)
def test_a_failure_names_the_server_but_not_its_key_and_is_not_cached(answer, cause, tries):
    answers = [answer] * tries
    with nominatim(lambda request: answers.pop() if answers else search(request)) as (url, sent):
        with pytest.raises(InputError, match=f"^{url}: .*{cause}") as refusal:
            find_address("Annankatu 12", geocode=f"{url}?key=secret")
        assert (len(sent), "secret" in str(refusal.value)) == (tries, False)
        assert find_address("Annankatu 12", geocode=f"{url}?key=secret").sure


def test_no_server_is_a_default():
    with pytest.raises(InputError, match="give --osm FILE or --geocode URL"):
        find_address("Annankatu 12")
    with pytest.raises(InputError, match="no server's address"):
        find_address("Annankatu 12", geocode="nominatim")
