"""The dropped files, in a private folder until they are used or thrown away."""

import tempfile
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from vrp_core.files import limits
from vrp_core.planner.intake.order import Order
from vrp_core.planner.intake.reading import Outcome
from vrp_core.planner.intake.roles import guess_role
from vrp_core.system.atomic import writing


class Tray:
    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="vrp-files-")
        self.order = Order(Path(self._folder.name))
        self.outcome: Outcome | None = None  # of the latest reading
        self.current = False  # whether that was of the order as it stands

    def receive(self, name: str, piece: bytes, first: bool, last: bool) -> None:
        """A file comes in pieces, since a message has a limit."""
        name = PureWindowsPath(name).name.strip(". ")[-100:].replace("\0", "") or "file"
        path = self.order.folder / (f"{name}.txt" if name == "today" else name)
        with writing(), path.open("wb" if first else "ab") as file:
            limits.MATRIX.check(size=file.tell() + len(piece))
            file.write(piece)
        if last:
            others = {own: role for own, role in self.order.roles.items() if own != path.name}
            role = guess_role(path, others.values())
            self.order = replace(self.order, roles=others | {path.name: role})

    def close(self) -> None:
        self._folder.cleanup()
