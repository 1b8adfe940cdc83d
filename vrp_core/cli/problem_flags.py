"""The flags that say what the problem is. Each is an option of `read`."""

import argparse
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

_INPUT = "a list of stops (CSV, xlsx, xls, ods, JSON, GeoJSON), a problem file or a benchmark file"

ROUNDINGS = "none", "nearest", "dimacs"  # as in `validation`, which would load NumPy for --help
READING = ("depot", "column", "sheet", "skip_rows", "decimal", "encoding", "geocode", "accept")


def add_problem(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT", help=_INPUT)
    add_reading(parser)
    add = parser.add_argument_group("fleet: a sheet, or one vehicle type").add_argument
    add_fleet(add)
    add("--vehicles", type=int, metavar="N", help="at each depot; default: no limit")
    add("--fixed-cost", type=float, metavar="C", help="for each vehicle used; default: 0")
    add("--cost-per-km", type=float, metavar="C", help="or per unit of distance; default: 1")
    add("--max-duration", type=float, metavar="T", help="the longest shift")
    add("--max-trips", type=int, metavar="N", help="in a shift; default: 1")
    add("--max-stops", type=int, metavar="N", help="in a shift")
    add("--split", action="store_true", default=None, help="share out orders above any vehicle")
    add("--backhauls", action="store_true", default=None, help="a trip's deliveries before pickups")
    add = parser.add_argument_group("distances and times").add_argument
    add("--matrix", type=Path, metavar="FILE", help="distances: a table, or from/to pairs")
    add("--matrix-unit", choices=("m", "km", "mi"), help="what it holds; default: km")
    add("--durations", type=Path, metavar="FILE", help="travel times, laid out the same way")
    add("--durations-unit", choices=("s", "min", "h"), help="what it holds; default: min")
    add_roads(add)
    add("--google", action="store_true", help="road distances from Google, which bills for them")
    add("--speed", type=float, metavar="V", help="default: 30 km/h for lat and lon, otherwise 1")
    add(
        "--rounding", choices=ROUNDINGS,
        help="dimacs cuts to one decimal; default: nearest for EUC_2D, else none",
    )  # fmt: skip


def add_reading(parser: argparse.ArgumentParser) -> None:
    # Or else argparse takes the value of `--depot -7.01,110.38` for a flag.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument_group("how to read the files; see 'vrp inspect'").add_argument
    repeated = partial(add, action="append")
    repeated(
        "--depot",
        metavar="ID|LAT,LON|FILE",
        help="or an address; may be repeated",
    )
    repeated(
        "--column", metavar="FIELD=HEADER",
        help="the column that holds a field, by header or number, with :UNIT if need be; "
        "FIELD= or HEADER= leaves one out; may be repeated",
    )  # fmt: skip
    repeated("--sheet", metavar="NAME", help="the sheet of the stops, or fleet=NAME, matrix=NAME")
    repeated("--skip-rows", metavar="ROWS", help="rows to leave out: 5,9-12,hidden,fleet.3")
    add("--decimal", choices=(".", ","), metavar="MARK", help="a point or a comma")
    add("--encoding", metavar="NAME", help="of a file that is not UTF-8, such as cp1251 or gbk")
    add("--geocode", metavar="URL", help="a Nominatim server, for rows with only an address")
    repeated("--accept", metavar="ROWS", help="take these doubtful addresses: 5,9-12,depot or all")


def add_fleet(add: Callable[..., object]) -> None:
    add("--fleet", type=Path, metavar="FILE", help="a fleet sheet")
    add(
        "--capacity", action=_Capacity, metavar="Q",
        help="the load of one trip, or KIND=Q for each kind of load; default: no limit",
    )  # fmt: skip


class _Capacity(argparse.Action):
    """Leaves a number, or if any kind is named a mapping, where the plain capacity is ""."""

    def __call__(
        self, parser: Any, namespace: argparse.Namespace, values: Any, option_string: Any = None
    ) -> None:
        kind, _, number = values.rpartition("=")
        earlier = namespace.capacity
        given = earlier if isinstance(earlier, dict) else {} if earlier is None else {"": earlier}
        try:
            given[kind.strip()] = float(number)
        except ValueError:
            raise argparse.ArgumentError(self, f"'{values}' is neither Q nor KIND=Q") from None
        namespace.capacity = given if set(given) != {""} else given[""]


def add_roads(add: Callable[..., object]) -> None:
    add("--osrm", metavar="URL", help="road distances from an OSRM server")
    add("--osm", type=Path, metavar="FILE", help="roads and addresses from an OpenStreetMap file")
    add("--max-snap", type=float, metavar="M", help="metres from a stop to its road; default: 1000")
