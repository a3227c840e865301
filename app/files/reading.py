"""One table being read: its options, where it is, and what was assumed on the way."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from app.closing.errors import NOWHERE, Ambiguity, InputError, Place
from app.closing.fields import Choice
from app.closing.parsing import fold
from app.closing.reading_options import READING_OPTIONS, Options, split_option
from app.engine.notices import Detail, Notice, notice
from app.language import _


@dataclass(frozen=True)
class Reading:
    options: Options
    place: Place
    scope: str = ""  # put before the option that a question names, so that its answer touches no other table
    notices: list[Notice] = field(default_factory=list)

    def stated(self, key: str) -> str | None:
        """An option as it was written: for this table, else for its kind (`paid`), else for every table."""
        given = {
            fold(parts[0]): text
            for name, text in self.options.items()
            if (parts := split_option(name)) and parts[1] == key
        }
        scopes = (fold(self.place.table), fold(self.place.table.partition(".")[0]), "")
        return next((given[scope] for scope in scopes if scope in given), None)

    def option(self, key: str) -> Any:
        declared = READING_OPTIONS[key.partition(".")[0]]
        try:
            return declared.parse(self.stated(key))
        except InputError as error:
            raise InputError(_("Option {key}: {text}").format(key=key, text=error.text), self.place) from None

    def option_or_default(self, key: str) -> Any:
        value = self.option(key)
        return READING_OPTIONS[key].default if value is None else value

    def question(self, key: str, text: str, place: Place | None = None, answers: Mapping[str, str] = {}) -> Ambiguity:
        declared = READING_OPTIONS[key.partition(".")[0]]
        if isinstance(declared, Choice):
            answers = {declared.store(value): declared.show(value) for value in declared.options}
        return Ambiguity(text, place or self.place, f"{self.scope}.{key}" if self.scope else key, answers)

    def note(self, code: str, **details: Detail) -> None:
        found = notice(code, source=str(self.place), **details)
        if found not in self.notices:
            self.notices.append(found)


@contextmanager
def located(place: Place) -> Iterator[None]:
    """Gives its place to an error raised by code that only sees a value."""
    try:
        yield
    except InputError as error:
        if error.place == NOWHERE:
            error.place = place
        raise


def some(items: list[str], most: int = 12) -> tuple[str, ...]:
    """The first of a list that may be too long for a message."""
    return (*items[:most], "…") if len(items) > most else tuple(items)
