"""Between a page and its session: a request comes in; an answer and the changed scene go out."""

from collections.abc import Callable, Sequence
from typing import Any

from vrp_core.errors import InputError
from vrp_core.planner.commands import COMMANDS, errands
from vrp_core.planner.scene.whole import Scene
from vrp_core.planner.session import Session

Send = Callable[[dict[str, Any], list[bytes]], None]


class Desk:
    def __init__(self, session: Session, send: Send, draw_streets: bool = False) -> None:
        self.session, self.scene = session, Scene(session)
        self._send, self._draw_streets = send, draw_streets

    def answer(self, request: dict[str, Any], buffers: Sequence[Any] = ()) -> None:
        """A request has an `id`, a `command` and its `arguments`. With no command, all is sent."""
        reply: dict[str, Any] = {"id": request["id"]}
        command, arguments, content = request.get("command"), request.get("arguments", {}), []
        try:
            if command:
                pieces = {"piece": bytes(buffers[0])} if buffers else {}
                reply["answer"] = COMMANDS[command](self.session, **arguments, **pieces)
            if command == "download":
                reply["answer"], content = reply["answer"][0], [reply["answer"][1]]
        except InputError as refusal:
            reply["refusal"] = str(refusal)
        except Exception as fault:  # or the page would wait for ever
            reply["refusal"] = f"the planner failed at this ({fault!r}); your day is unchanged"
            raise
        finally:
            self._send(reply | {"scene": self.scene.patch(whole=not command)}, content)
        self._follow_up()

    def poll(self) -> None:
        """Call it while the session has tasks."""
        if self.session.tasks.poll():
            self._follow_up()

    def _follow_up(self) -> None:
        """After the answer, which need not wait for the disk."""
        self.session.save()
        errands.start_next(self.session, self._draw_streets)
        if patch := self.scene.patch():
            self._send({"scene": patch}, [])
