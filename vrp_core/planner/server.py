"""`vrp planner`: check what it was given, and then hand a notebook of one cell to `web.app`."""

import hashlib
import ipaddress
import json
import socket
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from vrp_core.errors import InputError, log
from vrp_core.files.given_depots import depot_files
from vrp_core.files.meaning.choices import several
from vrp_core.planner.session import open_session
from vrp_core.system.extras import require

MAP_OPTIONS = "tiles", "tiles_credit"


def serve(
    file: Path | None,
    options: dict[str, Any],
    host: str,
    port: int,
    browser: bool,
    other_names: Sequence[str] = (),
) -> None:
    """Each page gets a kernel of its own, which runs one fixed cell and no other code."""
    require("voila.app", "planner")
    require("anywidget", "planner")
    require("xstatic.pkg.leaflet", "planner")
    from vrp_core.planner.web.app import launch
    from vrp_core.planner.web.door import Door

    given = {name: _plain(value) for name, value in options.items() if value is not None}
    reading = {name: value for name, value in given.items() if name not in MAP_OPTIONS}
    # A bad file is refused here, with the usual message, and not as a traceback in the page.
    open_session(file, **reading)
    given["day"] = _name_of_day(_plain(file), reading)
    door = Door([host, *other_names], local=_is_local(host, port))
    code = (
        f"import os\nfrom vrp_core.planner import planner\nos.chdir({str(Path.cwd())!r})\n"
        f"planner({_plain(file)!r}, **{given!r})"
    )
    with tempfile.TemporaryDirectory() as folder:
        notebook = Path(folder) / "Route planner.ipynb"
        notebook.write_text(json.dumps(_notebook(code)), "utf-8")
        launch(
            notebook,
            door,
            host,
            port or _free_port(host),
            browser,
            tiles=given.get("tiles") != "none",
        )


def _name_of_day(file: str | None, options: dict[str, Any]) -> str:
    """The same command on the same files finds its work again. A changed file is a new day."""
    named = [file, *several(options.get("depot", ())), options.get("fleet")]
    contents = [hashlib.sha256(path.read_bytes()).hexdigest() for path in depot_files(named)]
    return repr([file, sorted(options.items()), contents])


def _plain(value: Any) -> Any:
    return str(value.resolve()) if isinstance(value, Path) else value


def _trial_server(host: str) -> socket.socket:
    return socket.create_server(
        (host, 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET
    )


def _free_port(host: str) -> int:
    """For --port 0, which Voila would print as it is."""
    with _trial_server(host) as trial:
        return int(trial.getsockname()[1])


def _is_local(host: str, port: int) -> bool:
    """Whether only this computer can reach the address. One that cannot be used is refused."""
    if not 0 <= port <= 65535:
        raise InputError(f"--port is {port}; give a number up to 65535")
    try:
        with _trial_server(host) as trial:
            address = ipaddress.ip_address(trial.getsockname()[0])
    except OSError as error:
        raise InputError(f"--host is {host}, where nothing can listen: {error.strerror}") from None
    if not address.is_loopback:
        log.warning(
            "Warning: on %s the token crosses the network unencrypted. Whoever has it can have "
            "this computer fetch distances from any address or spend its Google key.",
            host,
        )
    return address.is_loopback


def _notebook(code: str) -> dict[str, Any]:
    cell: dict[str, Any] = {"cell_type": "code", "id": "planner", "source": code, "metadata": {}}
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return {
        "cells": [cell | {"outputs": [], "execution_count": None}],
        "metadata": {"kernelspec": kernel},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
