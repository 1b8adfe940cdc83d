"""Dropped files: each word of the user's has them read again, until they are used."""

from dataclasses import replace
from functools import partial
from typing import Any

from vrp_core.errors import InputError, counted, unknown
from vrp_core.planner.intake import memory, order
from vrp_core.planner.intake.reading import Outcome, read_files
from vrp_core.planner.intake.roles import ROLES
from vrp_core.planner.intake.tray import Tray
from vrp_core.planner.session import Notice, Session
from vrp_core.planner.work.tasks import Task


def receive(session: Session, name: str, first: bool, last: bool, piece: bytes = b"") -> None:
    session.require_idle()
    session.tray = session.tray or Tray()
    session.tray.receive(name, piece, first, last)


def read(session: Session) -> None:
    tray = _tray(session)
    asked, today, tray.current = tray.order, session.day, False

    def take(outcome: Outcome) -> None:
        if tray.order is asked and session.tray is tray:
            tray.order, tray.outcome, tray.current = outcome.order, outcome, True
            if session.day is not today:
                read(session)

    def done(task: Task) -> None:
        if task.errors and session.tray is tray:
            drop_files(session)
            session.notice = Notice("\n".join(task.errors), "error")

    job = partial(read_files, asked, today, session.geocode)
    session.tasks.add(Task("files", "Reading the files.", job, {"read": take, "done": done}))


def choose(session: Session, what: str, **said: Any) -> None:
    """A file's role, a column's field, an option, the flags that a message offers, or the mode."""
    tray = _tray(session)
    if what == "role":
        if said["role"] not in ROLES or said["file"] not in tray.order.roles:
            raise unknown("use", said["role"], ROLES)
        roles = {**tray.order.roles, said["file"]: said["role"]}
        tray.order = replace(tray.order, roles=roles, columns=(), recalled={})
    elif what == "column" and tray.outcome:
        reading = list(tray.outcome.survey.readings.values())[said["table"]]
        column = reading.columns[said["at"]]
        tray.order = order.with_column(tray.order, reading, column, said["field"], said["unit"])
    elif what == "option":
        tray.order = order.with_option(tray.order, said["name"], said["text"])
    elif what == "flags":
        tray.order = order.with_flags(tray.order, said["flags"])
    elif what == "mode":
        tray.order = replace(tray.order, adding=bool(said["adding"]))
    elif what == "reset":
        known = dict.fromkeys(tray.order.recalled, False)
        tray.order = replace(tray.order, columns=(), options={}, recalled=known)
    read(session)


def use_files(session: Session) -> None:
    tray = _tray(session)
    if not (tray.current and tray.outcome and (day := tray.outcome.day)):
        raise InputError("the files have not been understood yet")
    roles, survey = set(tray.order.roles.values()), tray.outcome.survey
    anew = "day" in roles or ("stops" in roles and not tray.order.adding)
    names = ", ".join(name for name, role in tray.order.roles.items() if role)
    session.change(day, f"Opened {names}", anew)
    memory.remember(tray.order, survey)
    if anew:
        session.survey = survey if survey.lookups else None
    text = f"Opened {names}. The day has {counted(len(day.problem.stops), 'stop')}."
    if doubts := len(day.doubts):
        text += f" {doubts} {'address needs' if doubts == 1 else 'addresses need'} checking."
    session.notice = Notice(text, "warning" if day.doubts else "good")
    drop_files(session)


def drop_files(session: Session) -> None:
    if session.tasks.has("files"):
        session.tasks.stop()
    if session.tray:
        session.tray.close()
    session.tray = None


def _tray(session: Session) -> Tray:
    if session.tray is None:
        raise InputError("drop the files first")
    return session.tray
