"""A stand-in for Nominatim's search, which answers in its documented format, on loopback.

Like the real one, it answers with the street or the town if it lacks the house.
"""

import re
import uuid
from contextlib import contextmanager
from urllib.parse import parse_qs, urlsplit

from tests.support.servers import answering

PLACES = [  # street, number, postcode, town, and roughly where
    ("Kaivokatu", "1", "00100", "Helsinki", 60.1711, 24.9414),
    ("Aleksanterinkatu", "52", "00100", "Helsinki", 60.1687, 24.9419),
    ("Mannerheimintie", "5", "00100", "Helsinki", 60.1694, 24.9398),
    ("Annankatu", "12", "00120", "Helsinki", 60.1645, 24.9400),
    ("Kirkkokatu", "6", "00170", "Helsinki", 60.1710, 24.9560),
    ("Kirkkokatu", "6", "90100", "Oulu", 65.0140, 25.4730),
    ("Hämeenkatu", "1", "33100", "Tampere", 61.4985, 23.7715),
]


def question(request):
    return parse_qs(urlsplit(request.path).query)["q"][0]


def search(request):
    if not urlsplit(request.path).path.endswith("/search"):
        return 404, None
    words = set(re.findall(r"\w+", question(request).casefold()))
    towns = [place for place in PLACES if place[3].casefold() in words]
    streets = [place for place in towns or PLACES if place[0].casefold() in words]
    if houses := [place for place in streets if place[1] in words]:
        return 200, [_result(place, "house_number road postcode city") for place in houses]
    if streets:
        return 200, [_result(place, "road postcode city") for place in streets]
    return 200, [_result(place, "city") for place in towns[:1]]


@contextmanager
def nominatim(reply=search):
    """Yields the URL and the requests. A path of its own keeps it from another's cached answers."""
    with answering(reply) as (address, requests):
        yield f"{address}/{uuid.uuid4()}", requests


def _result(place, keys):
    parts = dict(zip(("road", "house_number", "postcode", "city"), place, strict=False))
    address = {key: parts[key] for key in keys.split()} | {"country": "Suomi / Finland"}
    return {
        "licence": "Data © OpenStreetMap contributors, ODbL 1.0. http://osm.org/copyright",
        "lat": str(place[4]),
        "lon": str(place[5]),
        "display_name": ", ".join(address.values()),
        "address": address | {"country_code": "fi"},
    }
