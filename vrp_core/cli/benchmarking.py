"""`vrp bench`."""

import math
from argparse import Namespace
from pathlib import Path

from vrp_core.cli.console import BAD_INPUT, print_table
from vrp_core.cli.saving import save
from vrp_core.errors import InputError, located
from vrp_core.solvers.methods import DEFAULT
from vrp_core.solvers.solving import validate_seconds
from vrp_core.study.benchmark.best_known import LIST_NAME
from vrp_core.study.benchmark.race import INSTANCE_SUFFIXES, benchmark, summarise
from vrp_core.study.gap_chart import gap_chart
from vrp_core.system.atomic import check_writable
from vrp_core.system.extras import require


def run(arguments: Namespace) -> int:
    limits = arguments.seconds or [1.0]
    _refuse_early(arguments, limits)
    names = "seeds", "best_known", "rounding", "processes", "workers", "scheduler"
    options = {name: getattr(arguments, name) for name in (*names, "bound", "bound_seconds")}
    runs = benchmark(arguments.paths, arguments.solver or [DEFAULT], limits, **options)

    def as_csv() -> bytes:
        return str(runs.to_csv(index=False)).encode()

    files = {arguments.out: as_csv, arguments.chart: lambda: gap_chart(summarise(runs))}
    saved = save({path: files[path] for path in files if path}, essence=("runs.csv", as_csv))
    several = runs.family.nunique() > 1
    if len(made := runs[runs.not_applicable == ""]):
        print_table(made.drop(columns=["family", "not_applicable"]))
        print()
    for (family, reason), _ in runs.groupby(["family", "not_applicable"], sort=False):
        if reason:
            print(f"Not applicable{f' in {family}' * several}: {reason}")
    print_table(summarise(runs, by_family=several), decimals=3)
    return 0 if saved else BAD_INPUT


def _refuse_early(arguments: Namespace, limits: list[float]) -> None:
    counts = [(name, getattr(arguments, name)) for name in ("seeds", "processes", "workers")]
    for name, value in [*(("seconds", limit) for limit in limits), *counts]:
        if not 0 < value < math.inf:
            raise InputError(f"--{name} is {value}; it must be above zero")
    validate_seconds("--bound-seconds", arguments.bound_seconds)
    if arguments.chart and arguments.chart.suffix.lower() != ".png":
        raise InputError(f"{arguments.chart}: the chart is a .png file; name one")
    for path in filter(None, (arguments.out, arguments.chart)):
        with located(path):
            check_writable(path, _inputs(arguments))
    require(*(("distributed", "cluster") if arguments.scheduler else ("joblib", "study")))


def _inputs(arguments: Namespace) -> list[Path]:
    """The instances, named or in a named folder, and the files that give their best costs."""
    inside = (file for path in arguments.paths if path.is_dir() for file in path.iterdir())
    files = [path for path in arguments.paths if not path.is_dir()]
    files += [file for file in inside if file.suffix.lower() in INSTANCE_SUFFIXES]
    solutions = (file.with_suffix(".sol") for file in files)
    lists = {file.with_name(LIST_NAME) for file in files}
    return [*files, *solutions, *lists, *filter(None, [arguments.best_known])]
