"""The planner: a widget in a notebook, and with `vrp planner` a page of its own.

A click in `front`, the browser's part, goes through `page` and `desk` to one of the `commands`.
That gives the `session` a changed `day`, and `scene` says what to show of it. `intake` reads
dropped files, `keeping` saves the day, and `work` runs what is slow. `server` and `web` serve it.
"""

from typing import Any

from vrp_core.files.sources import FilePath
from vrp_core.planner.session import open_session
from vrp_core.problem import Problem
from vrp_core.system.extras import require

__all__ = ["planner"]


def planner(
    source: Problem | FilePath | None = None,
    *,
    tiles: str | None = None,
    tiles_credit: str | None = None,
    day: str | None = None,
    **options: Any,
) -> Any:
    """A widget that shows a problem, a file, or an example. It has `.problem` and `.plan`.

    `options` are those of `read`. `tiles` is the address of the map's tiles, or "none", and
    `tiles_credit` the words that their provider asks for. With a `day`, which is any name, the work
    is kept under that name, and is opened next time in place of the source.
    """
    require("anywidget", "planner")
    require("xstatic.pkg.leaflet", "planner")
    from vrp_core.planner.page import Page
    from vrp_core.planner.tiles import tiles_at

    return Page(open_session(source, day, **options), tiles_at(tiles, tiles_credit))
