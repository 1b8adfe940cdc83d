import os
import re
import socket
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.support.processes import MAIN


@pytest.fixture(autouse=True)
def own_days(monkeypatch, tmp_path):
    """No test sees the user's days, or another test's."""
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))


@pytest.fixture
def serve(tmp_path):
    """Start a server from this environment on a free port, and return its address."""
    started = []

    def serve(program, *arguments):
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        command = [Path(sys.executable).with_name(program), *arguments, f"--port={port}"]
        home = {
            "JUPYTER_CONFIG_DIR": str(tmp_path / "c"),
            "JUPYTER_RUNTIME_DIR": str(tmp_path / "r"),
        }
        server = subprocess.Popen([*command, "--no-browser"], cwd=tmp_path, env=os.environ | home)
        started.append(server)
        while server.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    return f"http://127.0.0.1:{port}"
            time.sleep(0.1)
        raise AssertionError(f"{program} ended with status {server.returncode}")

    yield serve
    for server in started:
        server.terminate()
        server.wait(60)


class Server(NamedTuple):
    address: str  # as it was printed
    process: subprocess.Popen
    printed: Path


@pytest.fixture
def serve_planner(tmp_path):
    """Start `vrp planner` on a free port, after the Python code in `first`."""
    started = []

    def serve(*flags, first="", browser=None):
        with socket.create_server(("127.0.0.1", 0)) as free:
            flags = (
                *flags,
                f"--port={free.getsockname()[1]}",
                *([] if browser else ["--no-browser"]),
            )
        code = f"{first}\n{MAIN}"
        with (log := tmp_path / f"planner{len(started)}.log").open("w") as output:
            server = subprocess.Popen(
                [sys.executable, "-c", code, "planner", *map(str, flags)],
                cwd=tmp_path, env=os.environ | {"BROWSER": browser or ""}, stderr=output,
            )  # fmt: skip
        started.append(server)
        while server.poll() is None:
            if printed := re.search(r"(http://\S+)\n", log.read_text()):
                return Server(printed[1], server, log)
            time.sleep(0.1)
        raise AssertionError(log.read_text())

    yield serve
    for server in started:
        server.terminate()
        server.wait(60)
