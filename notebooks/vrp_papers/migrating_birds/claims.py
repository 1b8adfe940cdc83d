"""What the paper asserts, each with the rule that its wording calls for.

The other readings have fewer runs, so they enter no claim about the spread of the runs.
"""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from vrp_core.solvers.methods import DEFAULT
from vrp_core.study.datasets import published
from vrp_core.study.verdicts import Claim, Outcome, always, can, grows, together, usually
from vrp_papers.migrating_birds.flights import ALONE, MMBO, READINGS
from vrp_papers.migrating_birds.optimality import caveat

EARLY = 0.1  # "small convergent iterations": within this share of them
PRIVATE = "The paper's instances and moves are not published, and with them it may well hold."
OPEN = "No cheaper plan is known, but the bounds leave it open."


def claims(runs: pd.DataFrame, results: pd.DataFrame, tours: pd.DataFrame) -> list[Claim]:
    """`tours` has every tour of a small case, with its `crossings` and whether it is `optimal`."""
    found: list[Claim] = []
    for sizes, about in (([25], _small), ([50], _middling), ([75, 100], _large)):
        if (own := runs["size"].isin(sizes)).any():
            found += about(runs[own], _of(results[results["size"].isin(sizes)]))
    if runs["size"].nunique() > 1:
        found += _trends(runs, _of(results))
    return [*found, *_test_of_optimality(runs, _of(results), tours), *_opinions(runs)]


def _small(runs: pd.DataFrame, rows: pd.DataFrame) -> Iterator[Claim]:
    birds, alike = _of(runs), rows.deviation.round(6) == 0
    yield Claim(
        "4.2", "With 25 customers, all runs on an instance end at the same cost", "5 of 5",
        f"{_count(alike)} instances", always(alike), doubt=PRIVATE,
    )  # fmt: skip
    yield _uncrossed(25, "5 of 5", rows)
    yield _by_reading(
        "Abstract, 4.2", "With 25 customers, it reaches the optimum, and in few iterations",
        "every run", f"{_count(birds.optimal)} runs; {_count(_early(birds))} early", runs,
        lambda own: together(always(own.optimal), usually(_early(own))), doubt=PRIVATE,
        untestable=OPEN * bool(birds.optimal.all() and not birds.certain.all()),
        note=f"Early is within {EARLY:.0%} of the iterations. {caveat(runs)} {_seconded(runs)}",
    )  # fmt: skip


def _middling(runs: pd.DataFrame, rows: pd.DataFrame) -> Iterator[Claim]:
    yield Claim(
        "4.2", "With 50 customers, the deviation is under 1%", _span(_printed(50)),
        _span(rows.deviation), always(rows.deviation < 1), doubt=PRIVATE,
        note=f"The sentence gives a bound, and only that is tested. {_in_range(rows)} The "
        f"paper's is never zero; ours is on {_count(rows.deviation.round(6) == 0)}.",
    )  # fmt: skip
    yield _uncrossed(50, "4 of 5; on the road, 5", rows)
    missed = ~_of(runs).optimal
    yield Claim(
        "Abstract, 4.2", "With 50 customers, the best run is optimal and some others are not",
        "5 of 5", f"{_count((rows.optimal > 0) & rows.proven)} best runs are proven, and "
        f"{_count(rows.optimal > 0)} are the best known; {_count(missed)} runs are not, on "
        f"{_count(rows.optimal < rows.runs)} instances",
        together(always(rows.optimal > 0), can(missed)), doubt=PRIVATE,
        untestable=OPEN * bool((rows.optimal > 0).all() and not rows.proven.all()),
        note=f"{caveat(runs)} {_seconded(runs)}",
    )  # fmt: skip


def _large(runs: pd.DataFrame, rows: pd.DataFrame) -> Iterator[Claim]:
    ours = {size: own.deviation for size, own in rows.groupby("size")}
    yield Claim(
        "4.2", "The deviation is 1.6% to 1.9% with 75 customers, and over 2% with 100",
        "; ".join(_span(_printed(size)) for size in ours), "; ".join(map(_span, ours.values())),
        None, untestable="These are numbers about private instances and unstated moves.",
        note=_in_range(rows),
    )  # fmt: skip
    others = runs[runs.method.isin(list(READINGS))]
    crossed = "; ".join(
        f"{_count(own.crossings > 0)} with {size}" for size, own in others.groupby("size")
    )
    yield _by_reading(
        "4.2", "With 75 and 100 customers, routes of the best plans cross themselves",
        "several routes", f"{_count(rows.crossings > 0)} instances", runs,
        lambda own: usually(own.loc[own.groupby("instance").cost.idxmin()].crossings > 0),
        doubt=PRIVATE, note=f"Single runs with a crossing under the other readings: {crossed}.",
    )  # fmt: skip
    readings = others.groupby("method", sort=False)
    nearest = "; ".join(f"{name}, {o.gap.min():.2f}% in {len(o)} runs" for name, o in readings)
    birds, worse = _of(runs), plainly_worse(runs)
    proven = birds.optimal & birds.certain
    undecided = birds.optimal.any() and not proven.any()
    yield Claim(
        "Abstract, 4.2", "With 75 and 100 customers, no run is optimal", "0 of 100",
        f"{_count(proven)} runs are proven optimal; {_count(birds.optimal)} are the best known, "
        f"on {_count(rows.optimal > 0)} instances",
        always(~birds.optimal), others=dict.fromkeys(worse, "holds"),
        doubt=PRIVATE, untestable=OPEN * bool(undecided and not worse),
        note=f"{caveat(runs)} The least gap under the other readings: {nearest}. A few runs can "
        "miss by chance, so a reading counts only if each is dearer than all of the default's.",
    )  # fmt: skip


def plainly_worse(runs: pd.DataFrame) -> list[str]:
    """The readings whose every run is dearer than all of the default's on its instance."""
    dearest = _of(runs).groupby("instance").cost.max()
    worse = (runs.cost > runs.instance.map(dearest)).groupby(runs.method).all()
    return [name for name in READINGS if worse[name]]


def _trends(runs: pd.DataFrame, rows: pd.DataFrame) -> Iterator[Claim]:
    by_size = rows.set_index("size")
    medians = ", ".join(f"{_printed(size).median():.2f}%" for size in by_size.index.unique())
    yield Claim(
        "4.2, 5", "The larger the instance, the worse it converges: runs differ more, and settle "
        "later", f"PD {medians}", f"PD {_by_size(by_size.deviation, '{:.2f}%')}; last gain by "
        f"iteration {_by_size(by_size.settled, '{:.0f}')}",
        together(grows(by_size.deviation), grows(by_size.settled)), doubt=PRIVATE,
        note="Section 3 measures convergence by PD, and the abstract in iterations, of which the "
        "two larger sizes are given more. These are medians by size; the rule takes every "
        "instance.",
    )  # fmt: skip
    yield _by_reading(
        "Abstract, 5", "The larger the instance, the less effective the method", "in words",
        _by_size(by_size.gap, "{:.2f}%") + " above the best known", runs,
        lambda own: grows(own.groupby(["size", "instance"]).gap.mean().droplevel("instance")),
        doubt=PRIVATE, note="Medians by size. The other readings have few runs.",
    )  # fmt: skip


def _test_of_optimality(
    runs: pd.DataFrame, rows: pd.DataFrame, tours: pd.DataFrame
) -> Iterator[Claim]:
    birds = runs[runs.method.isin([MMBO, *READINGS])]
    plain, plain_tours = birds[birds.crossings == 0], tours[tours.crossings == 0]
    best = rows[rows.crossings == 0]
    agreed = best[best.deviation.round(6) == 0]
    one_truck = always(plain_tours.optimal)
    yield Claim(
        "3, 4.2", "A plan whose routes do not cross themselves is optimal", "always",
        f"true of {_count(plain_tours.optimal)} such tours of the small case; of such runs under "
        f"any reading, {_count(~plain.optimal)} are beaten, and "
        f"{_count(plain.optimal & plain.certain)} are proven optimal",
        together(one_truck, always([*plain.optimal, True])),
        others={"each route alone": one_truck, "no crossing between routes either": one_truck},
        note="The small case has one truck and straight roads, so it also fails if only each route "
        "is meant, or if routes may not cross one another either. The paper asks it only of the "
        f"best run, where it is the best known on {_count(best.optimal > 0)}; and on "
        f"{_count(agreed.optimal > 0)} where all runs also agree, as its own do with 25 customers.",
    )  # fmt: skip
    crossed, crossed_tours = birds[birds.crossings > 0], tours[tours.crossings > 0]
    yield Claim(
        "4.2", "A plan with a route that crosses itself is not optimal", "unless roads coincide",
        f"true of {_count(~crossed_tours.optimal)} such tours of the small case, and "
        f"{_count(~crossed.optimal)} such runs under any reading",
        always([*~crossed_tours.optimal, *~crossed.optimal]),
        doubt="The paper excepts a crossing that is none on the road.",
        note="With straight roads it is a theorem. On real ones it can fail, as the paper notes.",
    )  # fmt: skip


def _opinions(runs: pd.DataFrame) -> Iterator[Claim]:
    alone = _of(runs, ALONE)
    sharing = _of(runs[runs.instance.isin(alone.instance)])
    yield Claim(
        "5", "It performs about as well as the methods of earlier studies", "in words",
        f"mean gap {_of(runs).gap.mean():.2f}%; {DEFAULT}, {_of(runs, DEFAULT).gap.mean():.2f}%",
        None, untestable="The paper runs no other method, and shares no instance with them.",
    )  # fmt: skip
    yield Claim(
        "5", "Its weakness is that it explores too little", "in words",
        f"mean gap {sharing.gap.mean():.2f}%; with no sharing, {alone.gap.mean():.2f}%", None,
        untestable="The paper gives no measure of exploration.",
        note="Sharing draws the birds together, so a flock without it is our nearest probe.",
    )  # fmt: skip


def _in_range(rows: pd.DataFrame) -> str:
    inside = pd.concat(
        _printed(size).between(own.min(), own.max()) for size, own in rows.groupby("size").deviation
    )
    return f"Of the paper's values, {_count(inside)} lie in our range."


def _seconded(runs: pd.DataFrame) -> str:
    return f"The default solver ends at that cost on {_count(_of(runs, DEFAULT).optimal)}."


def _uncrossed(size: int, printed: str, rows: pd.DataFrame) -> Claim:
    claim, plain = f"With {size} customers, no route of a best plan crosses itself", rows.crossings
    measured = f"{_count(plain == 0)} instances"
    return Claim("4.2", claim, printed, measured, always(plain == 0), doubt=PRIVATE)


def _by_reading(
    section: str,
    claim: str,
    printed: str,
    measured: str,
    runs: pd.DataFrame,
    rule: Callable[[pd.DataFrame], Outcome],
    **remarks: Any,
) -> Claim:
    others = {name: rule(_of(runs, name)) for name in READINGS}
    return Claim(section, claim, printed, measured, rule(_of(runs)), others=others, **remarks)


def _of(table: pd.DataFrame, method: str = MMBO) -> pd.DataFrame:
    return table[table.method == method]


def _early(runs: pd.DataFrame) -> pd.Series:
    return runs.settled <= [EARLY * plan.iterations for plan in runs.plan]


def _printed(size: int) -> pd.Series:
    table = published("migrating_birds")
    return table.deviation[table.instance.str.fullmatch(f"Data{size}.")]


def _count(cases: pd.Series) -> str:
    return f"{cases.sum()} of {len(cases)}"


def _span(values: pd.Series) -> str:
    return f"{values.min():.2f}% to {values.max():.2f}%"


def _by_size(values: pd.Series, form: str) -> str:
    return ", ".join(map(form.format, values.groupby("size").median()))
