"""The worker's queue. Each task says what to do with each kind of news of its job."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from vrp_core.planner.work.worker import Job, Worker


@dataclass
class Task:
    kind: str  # a later task of the same kind replaces one that is still waiting
    note: str  # what is going on; the job's own notes take its place
    job: Job
    on: Mapping[str, Callable[..., None]]  # by the first word of the news; "done" gets the task
    errors: list[str] = field(default_factory=list)
    stopped: bool = False


class Tasks:
    def __init__(self) -> None:
        self.worker = Worker()
        self.queue: list[Task] = []  # the first is running

    def add(self, task: Task) -> None:
        self.queue[1:] = [other for other in self.queue[1:] if other.kind != task.kind]
        self.queue.append(task)
        if len(self.queue) == 1:
            self.worker.start(task.job)

    def has(self, kind: str) -> bool:
        return any(task.kind == kind for task in self.queue)

    def stop(self) -> None:
        del self.queue[1:]
        for task in self.queue:
            task.stopped = True
            self.worker.stop()

    def poll(self) -> bool:
        """Pass on what the worker has said, and tell whether there was anything."""
        news = self.worker.news()
        for word, *content in news:
            task = self.queue[0]
            if word == "done":
                del self.queue[0]
                if self.queue:
                    self.worker.start(self.queue[0].job)
                content = [task]
            if word == "note":
                task.note = content[0]
            elif word == "error":
                task.errors.append(content[0])
            elif word in task.on:
                task.on[word](*content)
        return bool(news)
