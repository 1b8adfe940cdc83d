"""How quickly the page answers on a large day: `python -m tests.planner.benchmark [STOPS]`.

It starts `vrp planner`, and uses a real mouse in Chromium. Each time runs from the release of the
button, or the press of a key, until the frame that shows the outcome has been painted.
"""

import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import median

from playwright.sync_api import expect, sync_playwright

from tests.planner.pages import Planner, middle
from tests.support.processes import MAIN
from vrp_core import Depot, Problem, Stop, VehicleType, solve
from vrp_core.planner.day.state import Day
from vrp_core.planner.keeping.day_file import day_as_bytes

REPEATS = 10
WATCH = """(selector) => {
    window.answered = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error(`${selector} did not change`)), 20_000);
        let began;
        for (const name of ["pointerup", "keydown"])
            addEventListener(name, (event) => (began = event.timeStamp), { capture: true });
        const painted = () => setTimeout(() => resolve(performance.now() - began));
        new MutationObserver((_, own) => (own.disconnect(), requestAnimationFrame(painted)))
            .observe(document.querySelector(selector), { childList: true });
    });
}"""


def large_day(size):
    """A city's orders, a third of them with a window, for vans of about 40 stops with a break."""
    rng, stops = random.Random(0), []
    for n in range(size):
        opens = rng.choice([480, 600, 720])
        window = {"opens": opens, "closes": opens + 180} if n % 3 == 0 else {}
        place = {"x": rng.gauss(112.63, 0.04), "y": rng.gauss(-7.97, 0.03)}
        words = {"name": f"Customer {n}", "address": f"Street {n % 300}, {n // 300 + 1}"}
        stops.append(Stop(str(n), rng.randint(1, 9), service=6, **place, **window, **words))
    rest = {"break_": 30, "break_opens": 660, "break_closes": 720}
    van = VehicleType(200, name="van", count=size // 30 + 2, opens=480, closes=1020, **rest)
    problem = Problem([Depot("D", x=112.63, y=-7.97)], stops, [van], name="Large", geographic=True)
    routes = sorted(solve(problem, iterations=5_000).routes, key=lambda r: -len(r.trips[0]))
    # The stops are dragged between vans 1 and 2, so those get the longest routes.
    return Day(problem, tuple(replace(r, vehicle=f"van {n}") for n, r in enumerate(routes, 1)))


def measure(it):
    page, times = it.page, {}

    def timed(name, shows, act):
        page.wait_for_timeout(500)  # a person's pause, in which the last change is saved
        page.evaluate(WATCH, shows)
        act()
        times.setdefault(name, []).append(page.evaluate("window.answered") / 1000)

    def block(vehicle, turn):
        own = it.row(vehicle).locator(".block").nth(turn)
        own.evaluate("(el) => el.scrollIntoView({ block: 'nearest', inline: 'center' })")
        return middle(own)

    for n in range(REPEATS):
        entry = middle(it.root.locator(".entry").nth(5 + n % 8))  # the first few are out of sight
        timed("select in the table", ".card", lambda at=entry: page.mouse.click(*at))
        pin = it.pin()
        page.keyboard.press("Escape")
        timed("select on the map", ".card", lambda at=pin: page.mouse.click(*at))
        it.root.locator(".timeline .scroller").evaluate("(el) => el.scrollTo(0, 0)")
        source, target = ("van 1", "van 2")[:: 1 if n % 2 else -1]
        start = block(source, 3)
        timed("select on the timeline", ".card", lambda at=start: page.mouse.click(*at))
        it.hold(start, (start[0] + 40, middle(it.row(target))[1]))
        timed("drag to a turn", ".message", page.mouse.up)
        it.says(f"to {target}")
        timed("undo", ".message", lambda: page.keyboard.press("Control+z"))
        it.hold(block(source, 3), it.row(target).locator(".head"))
        timed("drag to a vehicle, at its best turn", ".message", page.mouse.up)
        it.says(f"to {target}")
    return times


def main(size):
    day = large_day(size)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        (file := Path(folder) / "large.vrpday").write_bytes(day_as_bytes(day, day.problem))
        flags = "--port=0", "--no-browser", "--tiles=none"
        server = subprocess.Popen(
            [sys.executable, "-c", MAIN, "planner", file, *flags],
            env=os.environ | {"XDG_DATA_HOME": folder}, stderr=subprocess.PIPE, text=True,
        )  # fmt: skip
        try:
            address = next(line.strip() for line in server.stderr if re.match("http://", line))
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            expect.set_options(timeout=120_000)
            it = Planner(browser.new_page(viewport={"width": 1440, "height": 860})).open(address)
            it.shot("large")
            times = measure(it)
            it.shot("large-selected")
        finally:
            server.terminate()
            server.wait(60)
    print(f"{size:,} stops on {len(day.routes)} routes; seconds over {REPEATS} repeats")
    for name, own in times.items():
        print(f"{name:38} median {median(own):.3f}  slowest {max(own):.3f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2_000)
