"""One spelling for the many ways to write a name."""

import re
from collections.abc import Iterable
from functools import lru_cache
from unicodedata import combining, normalize

WORD = re.compile(r"\d+|[^\W\d_]+")

_LETTERS = str.maketrans(
    {"ß": "ss", "ø": "o", "Ø": "O", "æ": "ae", "Æ": "Ae", "ł": "l", "Ł": "L", "đ": "d", "Đ": "D"}
    | {"\u0131": "i", "\u2013": "-", "\u2014": "-", "\u2212": "-", "\n": ",", "\u200b": ""}
)
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})

# Each short form, and the words that it stands for.
_SHORT = (
    "st street saint; rd road; av ave avenue avenida avda; bd blvd boulevard boul; dr drive doctor "
    "doktor; ln lane; ct court; pl place platz plaza; sq square; ter terrace; hwy highway; pkwy "
    "parkway; cres crescent; cir circle; n north; s south; e east; w west; ne northeast; nw "
    "northwest; se southeast; sw southwest; jl jln jalan; gg gang; jend jenderal jendral; "
    "str strasse; ste sainte; ul ulica"
)
SHORT = {word: own.split()[0] for own in _SHORT.split(";") for word in own.split()}


def plain(text: str) -> str:
    """Without accents, but with its case and its marks."""
    return "".join(c for c in normalize("NFKD", text) if not combining(c)).translate(_LETTERS)


def short(word: str) -> str:
    word = word.casefold()
    return SHORT.get(word) or re.sub("strasse$", "str", word)


def joined(words: Iterable[str]) -> str:
    """Blanks count only between numbers: 2 1st Street is not 21st Street."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words))


@lru_cache(65536)
def key_of(name: str) -> str:
    return joined(map(short, WORD.findall(plain(name))))


def postal_key(postcode: str) -> str:
    """A spreadsheet makes 100 of 00100."""
    return "#" + re.sub(r"\W", "", postcode).upper().lstrip("0")


def keys_of(name: str) -> set[str]:
    """Also as it is typed on a keyboard without umlauts."""
    return {key_of(name), key_of(normalize("NFC", name).lower().translate(_UMLAUTS))} - {""}
