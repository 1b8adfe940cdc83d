"""The real OSRM on this machine: fetched once, built once for each map, and run on loopback.

Its wheel installs only on Python 3.12 and later, but the programs inside need no Python, so the
wheel is unpacked into the cache instead.
"""

import gzip
import platform
import shutil
import socket
import subprocess
import tempfile
import time
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path

from vrp_core.errors import InputError, log
from vrp_core.roads.map_file import fingerprint, made_once, suffix_of
from vrp_core.roads.osrm import Server
from vrp_core.system.user_cache import cache_root
from vrp_core.system.wheels import fetch_wheel

REQUIREMENT = "osrm-bindings==26.10.0"
SHA256 = {  # of the wheel for each system that has one
    "Linux x86_64": "840d6f82812eb9f9e17c71eb9083dfa15f3be2bfec4965c32aefa48b00d3a951",
    "Linux aarch64": "df2d386949756b3de034662d2abb378ff1d60ee9b0d5e33c0da4080dc29164a4",
    "Darwin arm64": "70b36c422a972225e26c38789197f5b018459ebbdfacc244dd968dee859a721b",
}
START_SECONDS = 120


@contextmanager
def local(map_file: Path) -> Iterator[Server]:
    """The server starts at the first question that the cache cannot answer, and stops on exit."""
    name = fingerprint(map_file, REQUIREMENT)
    with ExitStack() as stack:

        @cache
        def start() -> str:
            try:
                return stack.enter_context(serve(_graph(map_file, name)))
            except OSError as error:
                raise InputError(f"OSRM did not start: {error}") from None

        yield Server(name, start)


@contextmanager
def serve(graph: Path) -> Iterator[str]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [_program("osrm-routed"), "--ip", "127.0.0.1", "--port", str(port), str(graph)]
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(command, stdout=log, stderr=log) as server,
    ):
        try:
            deadline = time.monotonic() + START_SECONDS
            while not _listens(port):
                if server.poll() is not None or time.monotonic() > deadline:
                    log.seek(0)
                    raise InputError(f"OSRM did not start: {_last_line(log.read())}")
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()  # it only reads, so it has nothing to finish


def _graph(map_file: Path, name: str) -> Path:
    suffix = suffix_of(map_file)

    def build(folder: Path) -> None:
        profile = _installation() / "osrm" / "share" / "profiles" / "car.lua"
        log.warning(f"Building the road graph of {map_file.name}, the first time only.")
        unpacked = folder / "map.osm"
        source = _gunzip(map_file, unpacked) if suffix == ".osm.gz" else map_file.resolve()
        for program, *arguments in (
            ("osrm-extract", "--profile", profile, "--output", folder / "map.osrm", source),
            ("osrm-contract", folder / "map.osrm"),
        ):
            done = subprocess.run([_program(program), *arguments], capture_output=True)
            if done.returncode:
                cause = _last_line(done.stderr or done.stdout)
                raise InputError(f"{program} could not use this map: {cause}")
        unpacked.unlink(missing_ok=True)

    return made_once(f"osrm-graph-{name}", build, "OSRM") / "map.osrm"


def _gunzip(packed: Path, target: Path) -> Path:
    """osrm-extract reads bzip2, but not gzip."""
    try:
        with gzip.open(packed) as source, target.open("wb") as copy:
            shutil.copyfileobj(source, copy)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"cannot unpack it ({error}); download it again") from None
    return target


def _installation() -> Path:
    if (system := f"{platform.system()} {platform.machine()}") not in SHA256:
        raise InputError(
            f"OSRM is not to be had for {system}; run its server elsewhere, as in Docker, "
            "and give --osrm URL"
        )

    def unpack(folder: Path) -> None:
        log.warning(f"Fetching OSRM ({REQUIREMENT}) from PyPI, the first time only.")
        with zipfile.ZipFile(fetch_wheel(REQUIREMENT, cache_root(), SHA256[system])) as wheel:
            wheel.extractall(folder)
        for program in (folder / "osrm" / "bin").iterdir():
            program.chmod(0o755)

    return made_once(f"{REQUIREMENT.replace('==', '-')}-{SHA256[system][:8]}", unpack, "OSRM")


def _program(name: str) -> str:
    return str(_installation() / "osrm" / "bin" / name)


def _listens(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def _last_line(output: bytes) -> str:
    return output.decode(errors="replace").strip().rpartition("\n")[2]
