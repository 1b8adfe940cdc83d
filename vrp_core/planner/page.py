"""The widget. It carries the front end to the browser, and messages between that and the desk."""

import asyncio
from functools import cache
from importlib.resources import files
from typing import Any

import anywidget
import traitlets

from vrp_core.plan import Plan
from vrp_core.planner.day.state import with_stops
from vrp_core.planner.desk import Desk
from vrp_core.planner.session import Session
from vrp_core.planner.tiles import OSM_LINK, Tiles
from vrp_core.problem import Problem

POLL_SECONDS = 0.05

_FRONT, _LEAFLET = files("vrp_core.planner") / "front", files("xstatic.pkg.leaflet") / "data"


@cache
def front_end() -> dict[str, str]:
    """Its modules and styles by their paths, as in "map/view.js", and Leaflet's first."""
    script = (_LEAFLET / "leaflet-src.esm.js").read_text("utf-8").rpartition("//# sourceMap")[0]
    leaflet = {"leaflet": script, "leaflet.css": (_LEAFLET / "leaflet.css").read_text("utf-8")}
    folders = [("", _FRONT), *((f"{f.name}/", f) for f in _FRONT.iterdir() if f.is_dir())]
    own = {path + f.name: f for path, folder in folders for f in folder.iterdir() if f.is_file()}
    sources = (path for path in sorted(own) if path.endswith((".js", ".css")))
    return leaflet | {path: own[path].read_text("utf-8") for path in sources}


class Page(anywidget.AnyWidget):
    """Its state is small, since Voila waits only four seconds for that. All else is a message."""

    _esm = (_FRONT / "loader.js").read_text("utf-8")
    _settings = traitlets.Dict().tag(sync=True)

    def __init__(self, session: Session, tiles: Tiles | None) -> None:
        super().__init__(_settings={"tiles": tiles and tiles._asdict(), "osmCredit": OSM_LINK})
        self.session, self._desk = session, Desk(session, self.send, draw_streets=tiles is None)
        self._watching: asyncio.Future[None] | None = None
        self.on_msg(self._receive)

    @property
    def problem(self) -> Problem:
        """Without the stops whose address is in doubt, so that nothing plans them unseen."""
        problem, doubts = self.session.day.problem, self.session.day.doubts
        if not doubts:
            return problem
        return with_stops(problem, [stop for stop in problem.stops if stop.id not in doubts])

    @property
    def plan(self) -> Plan | None:
        return self.session.evaluation()[0] if self.session.day.planned else None

    def __repr__(self) -> str:
        return f"Planner({self.session.day.problem!r})"

    def _receive(self, _: object, request: dict[str, Any], buffers: list[Any]) -> None:
        if request.get("sources"):
            self.send({"sources": front_end()})
            return
        self._desk.answer(request, buffers)
        if self.session.tasks.queue and (not self._watching or self._watching.done()):
            self._watching = asyncio.ensure_future(self._watch())

    async def _watch(self) -> None:
        """On the loop that brings the requests, and between them, so that nothing needs a lock."""
        while self.session.tasks.queue:
            await asyncio.sleep(POLL_SECONDS)
            self._desk.poll()
