"""The days that this computer keeps."""

from typing import Any

from vrp_core.planner.keeping.day_file import read_day
from vrp_core.planner.session import Notice, Session
from vrp_core.system.atomic import writing


def earlier_days(session: Session) -> list[dict[str, Any]]:
    return session.keeper.others()


def open_earlier(session: Session, key: str) -> None:
    day = read_day(session.keeper.other(key), ours=True)
    session.change(day, f"Opened {day.problem.name or 'an earlier day'}", anew=True)
    session.survey = None


def forget(session: Session, key: str) -> None:
    with writing():
        session.keeper.other(key).unlink(missing_ok=True)


def keep_ours(session: Session) -> None:
    session.keeper.keep_ours()
    session.notice = Notice("Kept this version. The other tab's is among the earlier days.")
