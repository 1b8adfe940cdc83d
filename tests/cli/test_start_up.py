import sys

import pytest

from tests.support.processes import MAIN, python
from vrp_core.solvers.methods import DEFAULT, METHODS
from vrp_core.solvers.samples import KERNELS, warm_up

HANDLER = "import signal, sys\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"


@pytest.mark.parametrize("flags", ["--help", "--version", "solve --help", "solve", "cache"])
def test_help_and_a_slip_in_the_flags_load_nothing_heavy(flags, tmp_path):
    code = f"import atexit, sys\natexit.register(lambda: print(*sys.modules))\n{MAIN}"
    loaded = set(python(code, *flags.split(), XDG_CACHE_HOME=tmp_path).stdout.split())
    assert "vrp_core.cli" in loaded
    assert not {"numpy", "numba", "scipy", "highspy", "pandas", "matplotlib", "tqdm"} & loaded


@pytest.mark.parametrize(
    "module", ["numpy", "numpy._core._exceptions", "numba", "llvmlite.binding", "highspy", "pandas"]
)
def test_ctrl_c_as_a_library_loads_is_no_traceback(module, a32):
    press = f"""
def press(event, details):
    if event == "import" and details[0] == {module!r} and not pressed:
        pressed.append(True)
        signal.raise_signal(signal.SIGINT)
pressed = []
sys.addaudithook(press)
"""
    done = python(HANDLER + press + MAIN, "compare", a32, "--method=savings")
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "vrp: interrupted\n")


@pytest.mark.parametrize(
    "landing",
    [
        "ctypes.CFUNCTYPE(None)(press)(); [time.sleep(0.01) for _ in range(3000)]",
        "try: press()\n    except KeyboardInterrupt: raise ImportError",
    ],
    ids=["in a callback from C", "where it becomes another error"],
)
def test_ctrl_c_ends_the_command_wherever_it_lands(landing):
    code = f"""
import ctypes, time, vrp_core.cli.listing
press = lambda: signal.raise_signal(signal.SIGINT)
def run(_):
    {landing}
vrp_core.cli.listing.run = run
"""
    done = python(HANDLER + code + MAIN, "methods")
    assert (done.returncode, done.stderr) == (130, "vrp: interrupted\n")


@pytest.mark.parametrize(
    ("package", "flags"), [("joblib", []), ("distributed", ["--scheduler=tcp://127.0.0.1:1"])]
)
def test_bench_names_a_missing_extra_and_draws_no_bar(package, flags, run, a32, monkeypatch):
    monkeypatch.setitem(sys.modules, package, None)
    status, _, err = run("bench", a32, *flags)
    assert (status, err.startswith(f"vrp: error: this needs the package {package}")) == (2, True)


def test_after_compile_a_method_is_ready_in_a_new_process(a32, tmp_path):
    cache = {"XDG_CACHE_HOME": tmp_path, "NUMBA_CACHE_DIR": ""}
    assert python(MAIN, "compile", "savings", **cache).stderr == "vrp: ready: savings\n"
    assert python(MAIN, "solve", a32, "--method=savings", **cache).stderr == ""
    assert "savings" in python(MAIN, "compile", "saving", **cache).stderr


@pytest.mark.parametrize("name", [name for name in METHODS if name != DEFAULT] + list(KERNELS))
def test_each_method_and_kernel_takes_its_sample(name):
    assert warm_up(name).routes


def test_the_samples_leave_nothing_for_real_problems_to_compile_or_load(a32):
    code = f"""import gc, vrp_core as vrp
from numba.core.dispatcher import Dispatcher
from vrp_core.solvers.samples import KERNELS, warm_up
from vrp_core.study.benchmark.city_day import city_day
def ready():
    kernels = [each for each in gc.get_objects() if type(each).__base__ is Dispatcher]
    return {{(each.__name__, kinds) for each in kernels for kinds in each.signatures}}
for name in [*KERNELS, "exact"]:
    warm_up(name)
before = ready()
vrp.solve(city_day(400), iterations=210_000)
vrp.solve(city_day(2_500, timed=False), iterations=100)
vrp.solve(city_day(25), "exact")
vrp.solve(vrp.read({str(a32)!r}), "exact")
print(len(before) > 5, *(name for name, _ in ready() - before))"""
    assert python(code).stdout == "True\n"


def test_a_short_budget_is_not_spent_on_loading_and_the_compiler_is_not_loaded(a32):
    warm_up("plain")
    code = f"""import sys, time, vrp_core as vrp
from numba.core import caching
load = caching.Cache._load_overload
caching.Cache._load_overload = lambda *given: time.sleep(1.5) or load(*given)
print(vrp.solve(vrp.read({str(a32)!r}), seconds=1).iterations, "numba.np.linalg" in sys.modules)"""
    iterations, loaded = python(code).stdout.split()
    assert (int(iterations) > 0, loaded) == (True, "False")
