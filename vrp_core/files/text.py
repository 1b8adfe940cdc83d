"""Bytes to text and text to numbers, in one place for every reader."""

import codecs
import math
import re
from pathlib import Path
from typing import NamedTuple

from vrp_core.errors import InputError, log

MOST_BYTES = 500_000_000

_CODE_PAGES = ("cp1252", "cp1251", "gbk", "cp932", "cp949", "cp950", "cp1253", "cp1256", "cp874")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Line(NamedTuple):
    number: int
    text: str

    def error(self, message: str) -> InputError:
        return InputError(f"line {self.number}: {message}")

    def numbers(self, *meanings: str) -> list[float]:
        """All the numbers on the line: one for each of `meanings`, if those are given."""
        words = self.text.split()
        if meanings and len(words) != len(meanings):
            raise self.error(
                f"expected {len(meanings)} values ({', '.join(meanings)}) but found "
                f"{len(words)}: '{self.text[:60]}'; is the file cut short?"
            )
        try:
            return [to_number(word) for word in words]
        except InputError as error:
            raise self.error(str(error)) from None

    def whole(self, value: float, meaning: str) -> int:
        if not value.is_integer() or value < 0:
            raise self.error(f"{meaning} is {value:g}; it must be a whole number, zero or more")
        return int(value)


def is_workbook(path: Path) -> bool:
    return _read_bytes(path, 4) == b"PK\x03\x04"


def read_text(path: Path) -> str:
    data = _read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or password-protected workbook; save it as plain xlsx")
    text = re.sub(r"\r+\n|\r", "\n", _decode(data, path)).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError("this is not a text file")
    if not text.strip():
        raise InputError("the file is empty")
    return text


def content_lines(text: str) -> list[Line]:
    """The lines that are neither blank nor comments."""
    lines = (Line(number, line.strip()) for number, line in enumerate(text.split("\n"), start=1))
    return [line for line in lines if line.text and not line.text.startswith("#")]


def to_number(word: str) -> float:
    try:
        value = math.nan if "_" in word else float(word.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        value = math.nan
    if math.isnan(value):
        hint = "; write it as 1234.5" if re.fullmatch(r"[-+]?[\d., ]*\d", word) else ""
        raise InputError(f"'{word[:40]}' is not a number{hint}")
    return value


def _read_bytes(path: Path, count: int = -1) -> bytes:
    try:
        if (size := path.stat().st_size) > MOST_BYTES:
            raise InputError(f"the file has {size:,} bytes, and the limit is {MOST_BYTES:,}")
        with path.open("rb") as file:
            return file.read(count)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def _decode(data: bytes, path: Path) -> str:
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if not marked and 0 in data[:2]:  # UTF-16 without its mark
        marked = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(marked or "utf-8")
    except UnicodeDecodeError:
        if marked or 0 in data:
            raise InputError("this is not a text file, or it is damaged") from None
    encoding = _guess_encoding(data)
    log.warning(
        "Warning: %s is not clean UTF-8, and is read as %s. If names look wrong, save it as "
        "UTF-8 or xlsx.",
        *(path, encoding),
    )
    return data.decode(encoding, errors="replace")


def _guess_encoding(data: bytes) -> str:
    """A file does not say which Windows code page it is in."""
    as_utf8 = data.decode("utf-8", errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return "utf-8"  # with a stray byte
    words = re.findall(rb"[A-Za-z]*[\x80-\xff][\x40-\xff]*", data)
    if not re.search(rb"[\x80-\xff]{3}", data):  # an accent here and there
        return "cp1252"
    from charset_normalizer import from_bytes

    guess = from_bytes(b" ".join(words), cp_isolation=list(_CODE_PAGES)).best()
    return guess.encoding if guess else "cp1252"
