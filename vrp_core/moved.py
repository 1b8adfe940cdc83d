"""Released module paths still import: each gives today's module, with a warning that names it.

To move a released module, add a row. A package's row covers all the modules in it.
"""

import sys
import warnings
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import CodeType, ModuleType
from typing import Any

# From a released path, below vrp_core, to today's.
MOVED = {
    "arguments": "vrp_core.cli.arguments",
    "atomic": "vrp_core.system.atomic",
    "comparing": "vrp_core.solvers.comparing",
    "compiled": "vrp_core.solvers.kernel.compiled",
    "construct": "vrp_core.solvers.construct",
    "distances": "vrp_core.solvers.distances",
    "draft": "vrp_core.solvers.draft",
    "exact": "vrp_core.solvers.exact",
    "exact.flow_model": "vrp_core.solvers.exact.master",
    "extras": "vrp_core.system.extras",
    "features": "vrp_core.solvers.features",
    "files.classic": "vrp_core.files.benchmarks.classic",
    "files.columns": "vrp_core.files.meaning.columns",
    "files.matrix": "vrp_core.files.parts.matrix",
    "files.numbers": "vrp_core.files.cells.numbers",
    "files.sheets": "vrp_core.files.parts.sheets",
    "files.slips": "vrp_core.files.parts.slips",
    "files.tables": "vrp_core.files.grids.tables",
    "files.vrplib": "vrp_core.files.benchmarks.vrplib",
    "files.vrplib_fleet": "vrp_core.files.benchmarks.vrplib_fleet",
    "files.vrplib_syntax": "vrp_core.files.benchmarks.vrplib_syntax",
    "files.workbook": "vrp_core.files.grids.workbook",
    "improve": "vrp_core.solvers.improve",
    "improve.linked": "vrp_core.solvers.improve.moves.linked",
    "improve.linked_moves": "vrp_core.solvers.improve.moves.linked_moves",
    "improve.prefetch": "vrp_core.solvers.kernel.prefetch",
    "improve.tours": "vrp_core.solvers.improve.moves.tours",
    "improve.trip_moves": "vrp_core.solvers.improve.moves.trip_moves",
    "improve.trips": "vrp_core.solvers.improve.moves.trips",
    "interrupts": "vrp_core.solvers.kernel.interrupts",
    "lanes": "vrp_core.solvers.kernel.lanes",
    "methods": "vrp_core.solvers.methods",
    "milp": "vrp_core.solvers.kernel.milp",
    "options": "vrp_core.solvers.options",
    "output": "vrp_core.views.output",
    "own_method": "vrp_core.solvers.own_method",
    "planner.charts": "vrp_core.planner.scene.paper",
    "planner.drawing": "vrp_core.planner.scene.board",
    "planner.edits": "vrp_core.planner.day.edits",
    "planner.forms": "vrp_core.planner.day.forms",
    "planner.jobs": "vrp_core.planner.work.jobs",
    "planner.map_view": "vrp_core.planner.scene.whole",
    "planner.panels": "vrp_core.planner.commands.editing",
    "planner.reports": "vrp_core.planner.scene.downloads",
    "planner.road_memory": "vrp_core.planner.work.road_memory",
    "planner.solver": "vrp_core.planner.work.worker",
    "planner.uploads": "vrp_core.planner.intake.reading",
    "rng": "vrp_core.solvers.kernel.rng",
    "ruin_recreate": "vrp_core.solvers.ruin_recreate",
    "ruin_recreate.anneal": "vrp_core.solvers.ruin_recreate.iteration.anneal",
    "ruin_recreate.budget": "vrp_core.solvers.ruin_recreate.course.budget",
    "ruin_recreate.cooling": "vrp_core.solvers.ruin_recreate.course.cooling",
    "ruin_recreate.first_plan": "vrp_core.solvers.ruin_recreate.course.first_plan",
    "ruin_recreate.instance": "vrp_core.solvers.ruin_recreate.arrays.instance",
    "ruin_recreate.ledger": "vrp_core.solvers.ruin_recreate.iteration.ledger",
    "ruin_recreate.neighbours": "vrp_core.solvers.ruin_recreate.arrays.neighbours",
    "ruin_recreate.progress": "vrp_core.solvers.ruin_recreate.course.progress",
    "ruin_recreate.recombine": "vrp_core.solvers.ruin_recreate.course.recombine",
    "ruin_recreate.recreate": "vrp_core.solvers.ruin_recreate.iteration.recreate",
    "ruin_recreate.regions": "vrp_core.solvers.ruin_recreate.course.regions",
    "ruin_recreate.reshape": "vrp_core.solvers.ruin_recreate.iteration.reshape",
    "ruin_recreate.resources": "vrp_core.solvers.ruin_recreate.bookkeeping.resources",
    "ruin_recreate.rounds": "vrp_core.solvers.ruin_recreate.course.rounds",
    "ruin_recreate.routes": "vrp_core.solvers.ruin_recreate.bookkeeping.routes",
    "ruin_recreate.ruin": "vrp_core.solvers.ruin_recreate.iteration.ruin",
    "ruin_recreate.shortlist": "vrp_core.solvers.ruin_recreate.iteration.shortlist",
    "ruin_recreate.slots": "vrp_core.solvers.ruin_recreate.iteration.slots",
    "ruin_recreate.space": "vrp_core.solvers.ruin_recreate.arrays.space",
    "ruin_recreate.spans": "vrp_core.solvers.ruin_recreate.bookkeeping.spans",
    "ruin_recreate.state": "vrp_core.solvers.ruin_recreate.arrays.state",
    "ruin_recreate.totals": "vrp_core.solvers.ruin_recreate.bookkeeping.totals",
    "ruin_recreate.travel": "vrp_core.solvers.ruin_recreate.arrays.travel",
    "ruin_recreate.worker": "vrp_core.solvers.ruin_recreate.course.worker",
    "shared_limits": "vrp_core.solvers.shared_limits",
    "solving": "vrp_core.solvers.solving",
    "source_code": "vrp_core.system.source_code",
    "study.claims": "vrp_papers.released.claims",
    "study.clustered_savings": "vrp_papers.released.clustered_savings",
    "study.clustered_savings.standin": "vrp_papers.clustered_savings.standin",
    "study.comparison": "vrp_papers.comparison",
    "study.cores": "vrp_core.study.benchmark.cores",
    "study.folder": "vrp_papers.released.folder",
    "study.local_search": "vrp_papers.released.local_search",
    "study.local_search.instances": "vrp_papers.local_search.instances",
    "study.migrating_birds": "vrp_papers.released.migrating_birds",
    "study.migrating_birds.crossings": "vrp_papers.migrating_birds.crossings",
    "study.migrating_birds.standin": "vrp_papers.migrating_birds.standin",
    "study.overview": "vrp_papers.overview",
    "study.peers": "vrp_core.study.benchmark.peers",
    "study.savings_sweep": "vrp_papers.released.savings_sweep",
    "study.savings_sweep.drawings": "vrp_papers.savings_sweep.drawings",
    "study.stable_marriage": "vrp_papers.released.stable_marriage",
    "study.stable_marriage.instances": "vrp_papers.stable_marriage.instances",
    "study.standins": "vrp_papers.standins",
    "unservable": "vrp_core.solvers.unservable",
    "user_cache": "vrp_core.system.user_cache",
    "wheels": "vrp_core.system.wheels",
    "workload": "vrp_core.solvers.workload",
}


@cache
def new_path(name: str) -> str:
    """Where the module is today, which is `name` itself if it has not moved."""
    parent, _, child = name.rpartition(".")
    if not parent:
        return name
    home = new_path(parent)
    # `from OLD import child` asks for NEW.child, so a row must be found under either parent.
    for old, new in MOVED.items():
        if old.endswith(child):
            old_parent, _, old_child = f"vrp_core.{old}".rpartition(".")
            if old_child == child and new_path(old_parent) == home:
                return new
    return f"{home}.{child}"


class Redirect:
    """The finder and loader of old paths. It must come first in `sys.meta_path`, or Python would
    load a moved package's modules a second time, under their old names."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if not name.startswith("vrp_core.") or new_path(name) == name:
            return None
        today = find_spec(new_path(name))
        return today and ModuleSpec(name, self, origin=today.origin)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, stand_in: ModuleType) -> None:
        _warn(stand_in.__name__)
        sys.modules[stand_in.__name__] = import_module(new_path(stand_in.__name__))

    def get_code(self, name: str) -> CodeType:
        """For `python -m`."""
        _warn(name)
        today: Any = find_spec(new_path(name))
        code: CodeType = today.loader.get_code(today.name)
        return code


def _warn(name: str) -> None:
    """At the line that asked for it, since Python shows the warning only for the user's code."""
    frame = sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__") in _GO_BETWEENS:
        frame = frame.f_back
    asker = frame.f_globals.get("__name__", "")
    message = f"{name} has moved; import {new_path(name)} instead"
    place = frame.f_code.co_filename, frame.f_lineno
    warnings.warn_explicit(
        message, DeprecationWarning, *place, module="__main__" if asker == "runpy" else asker
    )


_GO_BETWEENS = {__name__, "vrp_core", "runpy", "importlib", "importlib._bootstrap"}
