"""`vrp solve`. All that can be refused is refused before road distances are fetched, or billed."""

import sys
from argparse import Namespace
from functools import partial
from typing import Any

from vrp_core.cli.billing import with_roads
from vrp_core.cli.compiling import compile_the_rest_meanwhile
from vrp_core.cli.console import BAD_INPUT, say
from vrp_core.cli.given import offline_problem, search_settings
from vrp_core.cli.saving import save
from vrp_core.errors import InputError, counted, listing
from vrp_core.files.plans import read_plan
from vrp_core.plan import Plan, shortfall
from vrp_core.problem import Problem
from vrp_core.solvers.kernel.compiled import when_compiling
from vrp_core.solvers.methods import DEFAULT, parse_chain
from vrp_core.solvers.solving import solve, validate_aims, validate_seconds
from vrp_core.views.output import as_bytes, check_destination, day_of
from vrp_core.views.summary import summary, trace_text


def run(arguments: Namespace) -> int:
    date, problem = day_of(arguments.date), offline_problem(arguments)
    for path in arguments.out:
        check_destination(problem, path)
    start = read_plan(arguments.start, problem) if arguments.start else None
    method = DEFAULT if arguments.method is None else arguments.method
    parse_chain(method, has_start=start is not None)
    validate_aims(method, start is not None, arguments.keep, arguments.balance)
    settings = search_settings(arguments) | {"keep": arguments.keep, "balance": arguments.balance}
    validate_seconds("--bound-seconds", arguments.bound_seconds)
    settings |= {"bound": arguments.bound, "bound_seconds": arguments.bound_seconds}

    if method == DEFAULT and sys.stderr.isatty():  # a script should leave no process behind
        when_compiling.append(compile_the_rest_meanwhile)
    problem = with_roads(problem, [method], start, arguments.seed)
    plan = _solve(problem, method, start=start, **settings)
    files = {path: partial(as_bytes, plan, path.suffix.lower(), date) for path in arguments.out}
    try:
        saved = save(files, essence=("plan.json", partial(as_bytes, plan, ".json")))
    finally:
        print(summary(plan))
    if arguments.trace:
        print(f"\n{trace_text(plan)}")
    if plan.interrupted:
        say("interrupted; this is the best plan found so far")
    if missed := shortfall(plan):
        ids = listing(entry.id for entry in missed)
        say(f"warning: {counted(len(missed), 'stop')} not served: {ids}")
    return 0 if saved else BAD_INPUT


def _solve(problem: Problem, method: str, **settings: Any) -> Plan:
    try:
        return solve(problem, method, **settings)
    except InputError as refusal:  # one that only the distances could show, such as a missing road
        if not problem.from_google or method == DEFAULT:
            raise
        say(f"warning: {refusal}")
        say(f"warning: the distances are paid for, so {DEFAULT} plans with them instead")
        return solve(problem, DEFAULT, **settings)
