"""The addresses, streets and towns of a map, in SQLite, so that no map need fit in memory."""

import re
import sqlite3
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from vrp_core.roads.addresses.spelling import key_of, keys_of, postal_key

_TABLES = """
    create table doors (key, name_key, lat, lon, street, number, postcode, city, name);
    create table streets (key, lat, lon, name);
    create table names (key text, street, primary key (key, street)) without rowid;
    create table areas (key, lat, lon, name, km, is_town, unique (key, name, lat, lon));
"""
_INDEXES = """
    create index doors_by_street on doors (key);
    create index doors_by_name on doors (name_key);
    create index streets_by_key on streets (key);
"""
_DOOR = "lat, lon, street, number, postcode, city, name"
_TOWN_KM, _POSTCODE_KM = 3.0, 1.5  # around an address that names them


class Door(NamedTuple):
    """A point with a house number: a building, an entrance, or a shop inside."""

    lat: float
    lon: float
    street: str
    number: str
    postcode: str = ""
    city: str = ""
    name: str = ""

    @property
    def postcodes(self) -> list[str]:
        return re.findall(r"\w[^;,]*", self.postcode)

    @property
    def label(self) -> str:
        parts = f"{self.street} {self.number}", f"{self.postcode} {self.city}"
        return ", ".join(filter(None, map(str.strip, parts)))


class Street(NamedTuple):
    """A point on one stretch of it."""

    lat: float
    lon: float
    name: str
    other_names: Sequence[str] = ()


class Area(NamedTuple):
    lat: float
    lon: float
    name: str
    km: float  # how far it may reach
    is_town: bool  # and not a district, whose name any town may have
    other_names: Sequence[str] = ()


Feature = Door | Street | Area


class Gazetteer:
    """Streets and areas are asked for by their `key_of`, and postcodes by `postal_key`."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._ask = database.execute

    def streets_called(self, pattern: str) -> list[tuple[str, str]]:
        """Each name that fits, where * stands for any letters, and the street that has it."""
        sign = "glob" if "*" in pattern else "="
        return self._ask(f"select key, street from names where key {sign} ?", [pattern]).fetchall()

    @cached_property
    def street_names(self) -> list[str]:
        return [key for (key,) in self._ask("select distinct key from names")]

    def doors_in(self, street: str) -> list[Door]:
        return [*map(Door._make, self._ask(f"select {_DOOR} from doors where key = ?", [street]))]

    def doors_called(self, name: str) -> list[Door]:
        rows = self._ask(f"select {_DOOR} from doors where name_key = ?", [name])
        return [*map(Door._make, rows)]

    def stretches_of(self, street: str) -> list[Door]:
        rows = self._ask("select lat, lon, name, '' from streets where key = ?", [street])
        return [Door(*row) for row in rows]

    def areas_called(self, name: str) -> list[Area]:
        rows = self._ask("select lat, lon, name, km, is_town from areas where key = ?", [name])
        return [Area(*row) for row in rows]


def fill(database: sqlite3.Connection, features: Iterable[Feature]) -> None:
    seen: set[object] = set()

    def add(table: str, *row: object) -> None:
        database.execute(f"insert or ignore into {table} values ({','.join('?' * len(row))})", row)

    def add_names(street: str, others: Sequence[str] = ()) -> None:
        for name in (name for name in (street, *others) if (name, street) not in seen):
            seen.add((name, street))
            for key in keys_of(name):
                add("names", key, key_of(street))

    def add_area(area: Area) -> None:
        if area not in seen:
            seen.add(area)
            for key in set().union(*map(keys_of, (area.name, *area.other_names))):
                add("areas", key, *area[:-1])

    database.executescript(_TABLES)
    for own in features:
        if isinstance(own, Door):
            add("doors", key_of(own.street), key_of(own.name) or None, *own)
            add_names(own.street)
            roughly = round(own.lat, 2), round(own.lon, 2)
            if own.city:
                add_area(Area(*roughly, own.city, _TOWN_KM, True))
            for code in own.postcodes:
                add("areas", postal_key(code), *roughly, code, _POSTCODE_KM, False)
        elif isinstance(own, Street):
            add("streets", key_of(own.name), *own[:-1])
            add_names(own.name, own.other_names)
        else:
            add_area(own)
    database.executescript(_INDEXES)
    database.commit()
