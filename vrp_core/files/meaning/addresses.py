"""Addresses that lie in several columns: the street in one, and number, postcode and town apart."""

import re
from dataclasses import replace

from vrp_core.files.meaning.columns import candidates, settle
from vrp_core.files.meaning.fields import LOOSE
from vrp_core.files.meaning.reading import Column, Reading
from vrp_core.files.meaning.released import released_fields

REMARKS = "to review"  # the column in which `vrp geocode` says its doubts

# Whole headers, since their words alone mean other things: a code is an id, and a town a name.
_HEADERS = {
    "house_number": (
        "housenumber houseno housenr house streetnumber streetno streetnr buildingnumber "
        "buildingno addressnumber hausnummer hausnr hnr huisnummer husnummer gatunummer "
        "talonnumero talonumero katunumero osoitenumero nomorrumah norumah numeroderue"
    ),
    "postcode": (
        "postcode postalcode postal zip zipcode plz postleitzahl postinumero postinro postnummer "
        "postnr kodepos codigopostal cp cep codepostal pincode 邮编"
    ),
    "city": (
        "city town towncity citytown posttown municipality locality suburb ort stadt wohnort "
        "postitoimipaikka toimipaikka kaupunki kunta paikkakunta postort stad kommun kota "
        "kabupaten ciudad localidad municipio cidade ville commune plaats 城市"
    ),
}
_BARE_NUMBER = ("no", "nr", "nro", "num", "number", "numero", "nummer", "nomor", "n")
_WHOSE = re.compile(r"^(addr(ess)?|delivery|shipping|shipto|customer|recipient)(?=.{3})")


def find_address_parts(reading: Reading) -> Reading:
    """Before the other fields, which would take a house number for an id."""
    if reading.as_is or reading.left_out("address"):
        return reading
    released = released_fields(reading.table.header, fleet=False)
    free = [column for column in reading.spare if not released[column.at]]
    parts = {name: [c for c in free if _is_called(c, name)] for name in _HEADERS}
    street = reading.fields.get("address")
    if not street:
        ranks = candidates(reading, "address")
        ranks = {c: level for c, level in ranks.items() if not any(c in p for p in parts.values())}
        ranks = {c: level for c, level in ranks.items() if not c.values.mostly("pair")}
        if not ranks or not (any(parts.values()) or min(ranks.values()) < LOOSE):
            return reading
        reading = settle(reading, "address", ranks)
        street = reading.fields["address"]
    if 2 * sum(bool(re.search(r"\d", cell)) for cell in street.values.sample) < len(
        street.values.sample
    ):
        beside = (c for c in free if c.at and abs(c.at - street.at) == 1)
        parts["house_number"] += [c for c in beside if c.title.key in _BARE_NUMBER]
    for name, columns in parts.items():
        if columns and name not in reading.fields and not reading.left_out(name):
            basis = "its name" if columns[0].title.key == name.replace("_", "") else "its words"
            reading = reading.with_column(replace(columns[0], field=name, basis=basis))  # type: ignore[arg-type]
    return reading


def addresses_in(reading: Reading) -> list[str]:
    """Each row's on one line. The number goes where its column is: before the street, or after."""
    fields, blank = reading.fields, [""] * len(reading.table.rows)
    street, number, postcode, city = (
        fields[name].values.texts if name in fields else blank for name in ("address", *_HEADERS)
    )
    if not fields.keys() & _HEADERS:
        return list(street)
    if {"address", "house_number"} <= fields.keys() and (
        fields["house_number"].at < fields["address"].at
    ):
        street, number = number, street
    rows = zip(street, number, postcode, city, strict=True)
    return [_line(f"{a} {b}".strip(), code, town) for a, b, code, town in rows]


def _line(street: str, *rest: str) -> str:
    later = street.partition(",")[2].casefold()  # which may have the town already
    town = " ".join(part for part in rest if part.casefold() not in later)
    return ", ".join(filter(None, (street, town)))


def _is_called(column: Column, name: str) -> bool:
    key = column.title.key
    return not {key, _WHOSE.sub("", key)}.isdisjoint(_HEADERS[name].split())
