"""Nothing is billed for a run that will be refused, and nothing is billed twice."""

import io
import sys
from collections import Counter
from itertools import product

import numpy as np
import pytest

from tests.support.google import Billing, error, matrix, sheet
from vrp_core import InputError, read

UNAVAILABLE = {"status": {"code": 14, "message": "try again"}}
WINDOWS = sheet(6).replace("demand", "demand,closes") + ",17:00"
TWO_DEPOTS = sheet(6).replace("1,customer,0.001,10,1", "1,depot,0.001,10,0") + "0"
OVERLOADED = """{"format": "vrp-plan", "version": 1, "routes":
    [{"vehicle": "vehicle 1", "depot": "0", "trips": [["1", "2", "3", "4", "5"]]}]}"""


def once_each(places):
    return Counter(product(range(places), repeat=2))


@pytest.mark.parametrize("command", ["solve", "compare"])
@pytest.mark.parametrize(
    ("stops", "flags", "refusal"),
    [
        (WINDOWS, "--capacity 9 --method savings", "savings cannot handle time windows"),
        (WINDOWS, "--capacity 9 --method ruin-recreate+ga", "ga cannot handle time windows"),
        (sheet(202), "--capacity 9 --method exact", "exact takes at most 200 stops"),
        (sheet(170), "--fleet many.csv --method exact", "exact takes at most 3,000,000 arcs"),
        (sheet(40), "--capacity 9 --method mmbo(birds=1000000)", "fit in memory"),
        (TWO_DEPOTS, "--fleet based.csv --method savings-by-depot", "only some depots' vehicles"),
        (sheet(6), "--capacity 2 --vehicles 1 --method sweep", "keep to the vehicle count"),
        (sheet(6), "--capacity 0.0001 --split", "would take over 1000 visits"),
        (sheet(6), "--capacity 9 --seconds -1", "seconds is -1"),
    ],
    ids=lambda value: value if value.startswith("--") else "",
)
def test_a_refusal_comes_before_the_bill(
    command, stops, flags, refusal, google, run, save, monkeypatch, tmp_path
):
    monkeypatch.chdir(tmp_path)
    save("many.csv", "name,capacity" + "".join(f"\nv{size},{size}" for size in range(1, 111)))
    save("based.csv", "name,capacity,depot\nsmall,2,0\nlarge,20,1")
    requests = google()
    status, _, err = run(command, save("o.csv", stops), "--google", *flags.split())
    assert (status, refusal in err, len(requests)) == (2, True, 0), err


def test_so_does_that_of_a_plan_or_an_output(google, run, save):
    requests, problem = google(), [save("o.csv", sheet(6)), "--google", "--capacity", 2]
    (locked := save("locked.json", "")).chmod(0o444)
    refusals = {
        "cannot mend": ["solve", "--method=ga", "--start", save("p.json", OVERLOADED)],
        "read-only": ["solve", "--out", locked],
        "bad.json": ["check", save("bad.json", "{")],
    }
    for refusal, (command, *flags) in refusals.items():
        status, _, err = run(command, *problem, *flags)
        assert (status, refusal in err, len(requests)) == (2, True, 0), err


def test_a_refusal_that_only_the_distances_show_still_ends_in_a_plan(google, run, save):
    google(Billing(lambda i, j: {"condition": "ROUTE_NOT_FOUND"} if (i, j) == (2, 1) else None))
    flags = [save("o.csv", sheet(4)), "--google", "--capacity", 9, "--iterations", 100]
    for command, more in (("solve", []), ("compare", []), ("compare", ["--method=ruin-recreate"])):
        status, out, err = run(command, *flags, "--method=savings", *more)
        assert (status, "ruin-recreate" in out, "1.2" in out) == (0, True, True)  # 0.3 and 0.9 km
        assert "savings cannot handle forbidden arcs" in err


@pytest.mark.parametrize(
    "refusal",
    [
        lambda _: (429, error(429, "RESOURCE_EXHAUSTED")),
        lambda _: (200, [error(429, "RESOURCE_EXHAUSTED")]),
        lambda _: (429, None),
        Billing(lambda i, j: {"status": {"code": 8}}),
    ],
)
def test_a_quota_is_waited_out_for_its_minute(refusal, google, save, slept):
    billing = Billing()
    google(lambda request: (refusal if billing.bill and sum(slept) < 60 else billing)(request))
    read(save("o.csv", sheet(30)), capacity=9, google=True)
    assert (billing.bill, len(slept)) == (once_each(30), 1)


@pytest.mark.parametrize("seed", range(5))
def test_only_the_elements_that_failed_are_asked_again(seed, google, save):
    rng, tries = np.random.default_rng(seed), Counter()

    def flaky(*pair):
        tries[pair] += 1
        return UNAVAILABLE if tries[pair] <= 2 and rng.random() < 0.05 else None

    google(billing := Billing(flaky))
    problem = read(save("o.csv", sheet(30)), capacity=9, google=True)
    steps = np.arange(30) - np.arange(30)[:, None]
    assert problem.distances == pytest.approx(np.maximum(0.1 * steps, -0.3 * steps))
    assert (billing.bill, tries.total() > 900) == (once_each(30), True)


def test_the_elements_before_an_error_in_the_array_are_kept(google, save):
    def breaks_off(request):
        return 200, [*matrix(request)[1][:5], error(503, "UNAVAILABLE")]

    replies = iter([breaks_off])
    billing = Billing()
    google(lambda request: next(replies, billing)(request))
    read(save("o.csv", sheet(3)), capacity=9, google=True)
    assert billing.bill.total() == 9 - 5


def test_stops_at_one_address_are_billed_as_one(google, save):
    google(billing := Billing())
    problem = read(save("o.csv", sheet(3) + "\ntwin,customer,0.002,10,1"), capacity=9, google=True)
    assert (billing.bill, problem.distances[3].tolist()) == (once_each(3), [0.6, 0.3, 0, 0])


def test_a_second_reading_after_a_failure_pays_only_for_the_rest(google, save):
    down, orders = {(2, 1)}, save("o.csv", sheet(5))
    google(billing := Billing(lambda *pair: UNAVAILABLE if pair in down else None))
    with pytest.raises(InputError, match="code 14"):
        read(orders, capacity=9, google=True)
    down.clear()
    assert read(orders, capacity=9, google=True).distances[2, 1] == 0.3
    assert billing.bill == once_each(5)
    read(orders, capacity=9, google=True)
    assert billing.bill.total() == 50  # a table that was handed over is not held


def test_at_a_terminal_the_command_offers_to_go_on(google, run, save, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stdin", keys := Terminal("\n"))
    google(billing := Billing(lambda i, j: UNAVAILABLE if i == 2 and not keys.tell() else None))
    status, _, err = run("solve", save("o.csv", sheet(5)), "--capacity=9", "--google")
    assert (status, billing.bill) == (0, once_each(5))
    assert "20 of 25 elements are paid for" in err
