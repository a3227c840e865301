"""What she is asked, and how her answers are written."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from app.closing.gathering.pieces import Piece
from app.model.errors import Ambiguity

# `<piece>.table`, `<piece>.<option>`, `<segment>.lob`, `<segment>.same_as`, or a setting. They are `--set` keys too.
Answers = Mapping[str, str]

TABLE, SEGMENT_NAME, LEFT_OUT = "table", "segment", "none"


class Answer(NamedTuple):
    label: str
    settings: Answers


@dataclass(frozen=True)
class Question:
    key: str  # the same each time that it is asked
    text: str
    answers: tuple[Answer, ...]
    is_proposed: bool = False  # the first answer stands until she gives one


def about(piece: Piece, option: str, text: str, answers: Mapping[str, str], is_proposed: bool = False) -> Question:
    key = f"{piece.name}.{option}"
    return Question(key, text, tuple(Answer(label, {key: value}) for value, label in answers.items()), is_proposed)


def from_doubt(piece: Piece, doubt: Ambiguity) -> Question:
    return about(piece, doubt.setting, doubt.text, doubt.answers)


def answers_on(piece: Piece, answers: Answers) -> dict[str, str]:
    start = f"{piece.name}."
    return {key.removeprefix(start): text for key, text in answers.items() if key.startswith(start)}
