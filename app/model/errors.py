"""Bad input: one message that says where it is, what is wrong and what to do."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from app.language import _


@dataclass(frozen=True)
class Place:
    file: str = ""
    table: str = ""
    row: int | None = None  # as the user sees it, from 1
    column: str = ""

    def at(self, row: int | None = None, column: str = "") -> "Place":
        return replace(self, row=row or self.row, column=column or self.column)

    def __str__(self) -> str:
        parts = [
            self.file,
            self.table and _("table {name}").format(name=self.table),
            self.row and _("row {number}").format(number=self.row),
            self.column and _("column {name}").format(name=self.column),
        ]
        return ", ".join(part for part in parts if part)


NOWHERE = Place()


class InputError(Exception):
    """`text` is translated, and gives the cause and then the remedy. `advice` names options, for the terminal alone."""

    def __init__(self, text: str, place: Place = NOWHERE, advice: str = "") -> None:
        super().__init__(text)
        self.text = text
        self.place = place
        self.advice = advice

    def __str__(self) -> str:
        return f"{self.located(str(self.place))} {self.advice}".rstrip()

    def located(self, place: str) -> str:
        return _("{place}: {text}").format(place=place, text=self.text) if place else self.text


class Incomplete(InputError):
    """Nothing is wrong, but something that the calculation needs has not been given yet."""


class Awaited(Incomplete):
    """After a roll-forward, some inputs are still last year's."""


class Ambiguity(InputError):
    """The input reads in several ways. `answers` maps each value of the setting that settles it to its label."""

    def __init__(self, text: str, place: Place, setting: str, answers: Mapping[str, str]) -> None:
        super().__init__(text, place)
        self.setting = setting
        self.answers = answers

    def __str__(self) -> str:
        if self.advice:
            return super().__str__()
        options = _(" or ").join(f"--set {self.setting}={answer}" for answer in self.answers)
        return super().__str__() + " " + _("Settle it with {options}.").format(options=options)
