"""A session's record, played again."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from app.tutor.lesson import OWN_NUMBERS, AnyLesson, Move
from app.tutor.session import Session, play


@dataclass(frozen=True)
class Entry:
    move: Move
    at: datetime
    outcome: dict[str, Any]


@dataclass(frozen=True)
class Frame:
    entry: Entry
    before: Session
    after: Session
    action: Any = None  # of a move that was judged

    @property
    def marks(self) -> list[bool]:
        marks: list[bool] = self.entry.outcome["marks"]
        return marks


def replay(lesson: AnyLesson, record: Iterable[Entry]) -> list[Frame]:
    """The recorded verdicts decide where it goes, so that a later judge cannot derail it."""
    session = Session(lesson, lesson.start())
    states, frames = {0: session.state}, []
    for entry in record:
        lesson, action = session.lesson, None
        if entry.outcome["correct"] is None:
            after = play(session, entry.move, OWN_NUMBERS, states.__getitem__).session
        else:
            action = lesson.read(session.state, entry.move, OWN_NUMBERS, session.tried)
            after = replace(session, tried=action)
            if entry.outcome["depth"] > session.depth:
                go_on = lesson.follow if lesson.held else lesson.apply
                after = Session(lesson, go_on(session.state, action), session.depth + 1)
        frames.append(Frame(entry, session, after, action))
        session, states[after.depth] = after, after.state
    return frames
