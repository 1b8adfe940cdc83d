"""A session behind its desk, as a page sees it, with the jobs run in this process."""

import json
import pickle

from vrp_core import InputError
from vrp_core.planner.desk import Desk
from vrp_core.planner.session import open_session


class HereAndNow:
    """In place of the worker, so that a test can stand in for a road service."""

    def __init__(self):
        self.said = []

    def start(self, job):
        def tell(*news):
            self.said.append(pickle.loads(pickle.dumps(news)))

        try:
            pickle.loads(pickle.dumps(job))(tell)
        except InputError as error:
            tell("error", str(error))
        tell("done")

    def news(self):
        said, self.said = self.said, []
        return said

    def stop(self):
        pass


class Client:
    """Each command is a method, which waits for the work that it starts."""

    def __init__(self, source=None, **options):
        self.session, self.scene = open_session(source, **options), {}
        self.session.tasks.worker = HereAndNow()
        self.desk, self.replies = Desk(self.session, self._hear), []
        self.ask(None)

    def ask(self, command, buffers=(), /, **arguments):
        self.desk.answer({"id": 1, "command": command, "arguments": arguments}, buffers)
        reply, files = next(pair for pair in reversed(self.replies) if "id" in pair[0])
        while self.session.tasks.queue:
            self.desk.poll()
        if "refusal" in reply:
            raise InputError(reply["refusal"])
        return files[0] if files else reply.get("answer")

    def __getattr__(self, command):
        return lambda **arguments: self.ask(command, **arguments)

    def _hear(self, reply, files):
        reply = json.loads(json.dumps(reply, allow_nan=False))  # as strict as a browser
        self.scene |= reply["scene"]
        self.replies.append((reply, files))

    @property
    def day(self):
        return self.session.day

    @property
    def notice(self):
        return self.scene["status"]["notice"]["text"]

    @property
    def routes(self):
        """Such as {"van 1": "a b | c"}."""
        return {r.vehicle: " | ".join(map(" ".join, r.trips)) for r in self.day.routes}

    @property
    def report(self):
        return self.session.evaluation()[1]

    def give(self, **routes):
        """Routes by hand, as in give(van_1="a b")."""
        for vehicle, ids in routes.items():
            for turn, id in enumerate(ids.split()):
                self.move(ids=[id], vehicle=vehicle.replace("_", " "), before=turn)
        return self

    def drop(self, *paths):
        for path in paths:
            self.ask("receive", [path.read_bytes()], name=path.name, first=True, last=True)
        self.read()
        return self.scene["files"]

    def open(self, *paths):
        form = self.drop(*paths)
        assert not form["refusal"], form["refusal"]
        self.use_files()
        return self

    def edit(self, key, kind="stop", /, **typed):
        return self.submit(kind=kind, key=key, typed=typed)
