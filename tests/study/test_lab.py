"""A reader's own method reaches each study's tables, through the notebook as a reader runs it."""

import nbformat
import pytest

from tests.support.problems import kite
from vrp_core import Plan, Unserved, solve
from vrp_core.study.datasets import project_root
from vrp_core.study.lab import Lab

MINE = """
import vrp_core as vrp

def mine(problem, seed):
    return vrp.solve(problem, iterations=20, seed=seed)

my_methods, solver_iterations, output, records = [mine], 200, {folder!r}, {folder!r}
"""
# Smaller settings, and how many rows or headings of the page's tables must name the method.
STUDIES = {
    "savings_sweep": ("instances, populations, population_repeats = ['A-n33-k5'], [5, 9], 1", 3),
    "stable_marriage": ("sizes, sessions, annealing_steps = [50, 100], 1, [9]", 1),
    "clustered_savings": ("draws, timing_sizes, fleet_iterations = 1, [246, 300], 200", 1),
    "migrating_birds": ("flocks, repeats = {25: {'birds': 5, 'iterations': 20}}, 1", 2),
    "local_search": ("instances, malang_days, repeats = ['A-n32-k5'], 1, 1", 4),
    "comparison": ("augerat, cordeau = ['A-n32-k5'], ['p01']", 2),
}


@pytest.mark.parametrize("study", STUDIES)
def test_an_own_method_stands_in_the_tables(study, tmp_path):
    smaller, rows = STUDIES[study]
    notebook = nbformat.read(project_root() / "notebooks" / f"{study}.ipynb", 4)
    parameters, *cells = (cell.source for cell in notebook.cells if cell.cell_type == "code")
    names = {}
    for code in (parameters, MINE.format(folder=str(tmp_path)), smaller, *cells):
        exec(code, names)
    page = (tmp_path / "README.md").read_text().splitlines()
    assert sum("| mine " in line for line in page) == rows
    assert ",mine," in (tmp_path / "results.csv").read_text()


def nobody(problem):
    return Plan(problem, [], [Unserved(stop.id, "closed") for stop in problem.stops])


def fussy(problem):
    return solve(problem, "savings+savings")


def test_a_method_that_refuses_or_would_look_cheap_is_left_out_with_a_warning(caplog):
    lab = Lab(own_methods=["savings", nobody, fussy], keep=None)
    runs = lab.run({"kite": kite()}, ["savings"])
    assert lab.with_own(runs).method.tolist() == ["savings", "nobody"]
    assert "fussy is left out here. kite: savings builds a plan from nothing" in caplog.text
    assert lab.with_own(runs, in_full=True).method.tolist() == ["savings"]
    assert "nobody is left out here. kite: stops are unserved" in caplog.text
