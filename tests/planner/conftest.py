import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Error, expect, sync_playwright


@pytest.fixture
def page():
    """A real Chromium that can reach nothing but this computer."""
    expect.set_options(timeout=120_000)  # a first solve compiles
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        except Error as error:
            if os.environ.get("VRP_REQUIRE_BROWSER"):
                raise
            reason = error.message.splitlines()[0]
            pytest.skip(f"no Chromium; install it, or run 'playwright install chromium' ({reason})")
        context = browser.new_context(viewport={"width": 1366, "height": 768})
        context.route(lambda url: urlsplit(url).hostname != "127.0.0.1", lambda r: r.abort())
        yield context.new_page()
        browser.close()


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
