import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest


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
