"""All that the page can ask for. Each is a function of the session, and some give an answer.

The page calls them by name, with plain values. `errands` are what the session starts unasked.
"""

from collections.abc import Callable
from typing import Any

from vrp_core.planner.commands import editing, filing, opening, planning, routing
from vrp_core.planner.scene import downloads, paper
from vrp_core.planner.session import Session

_ALL: list[Callable[..., Any]] = [
    *(Session.undo, Session.redo, Session.take_theirs),
    *(routing.move, routing.preview, routing.lock_stops, routing.lock_route, routing.take_out),
    *(planning.plan, planning.stop, planning.show_result, planning.fetch_roads),
    *(editing.form, editing.submit, editing.add_at, editing.place, editing.delete),
    *(editing.delete_type, editing.look_up, editing.set_arc, editing.set_date),
    *(opening.receive, opening.read, opening.choose, opening.use_files, opening.drop_files),
    *(filing.earlier_days, filing.open_earlier, filing.forget, filing.keep_ours),
    *(downloads.offers, downloads.download, paper.matrix, paper.sketches),
]
COMMANDS = {command.__name__: command for command in _ALL}
