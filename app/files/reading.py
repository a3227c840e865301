"""One table being read: its options, where it is, and what was assumed on the way."""

import gc
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from app.engine.notices import Detail, Notice
from app.files.options import COMMON_OPTIONS, Options, split_option
from app.language import _
from app.model.catalogue import Catalogue
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import NOWHERE, Ambiguity, InputError, Place
from app.model.fields import Choice, Field
from app.model.messages import Message
from app.model.parsing import fold

Progress = Callable[[float], None]  # given the share that is done; it raises to cancel


def year_closed(closing: Closing) -> int | None:
    """In mid-year, no calendar year is the last twelve months."""
    day = closing[VALUATION_DATE]
    return day.year if day and (day.month, day.day) == (12, 31) else None


def unwatched(_share: float) -> None:
    pass


@dataclass(frozen=True)
class Reading:
    catalogue: Catalogue
    options: Options
    place: Place
    scope: str = ""  # put before the option that a question names, so that its answer touches no other table
    notices: list[Notice] = field(default_factory=list)
    progress: Progress = unwatched
    year: int | None = None  # the one that the closing ends, which headers call N

    def stated(self, key: str) -> str | None:
        """An option as it was written: for this table, its segment, else its kind (`paid`), else all."""
        given = {fold(parts[0]): text for name, text in self.options.items() if (parts := split_option(name))[1] == key}
        kind, _dot, segment = self.place.table.partition(".")
        scopes = (fold(self.place.table), fold(segment or kind), fold(kind), "")
        return next((given[scope] for scope in scopes if scope in given), None)

    def option(self, option: str | Field) -> Any:
        key, declared = _declared(option)
        try:
            return declared.parse(self.stated(key))
        except InputError as error:
            raise InputError(_("Option {key}: {text}").format(key=key, text=error.text), self.place) from None

    def option_or_default(self, option: str | Field) -> Any:
        value = self.option(option)
        return _declared(option)[1].default if value is None else value

    def question(
        self, option: str | Field, text: str, place: Place | None = None, answers: Mapping[str, str] = {}
    ) -> Ambiguity:
        key, declared = _declared(option)
        if isinstance(declared, Choice):
            answers = {declared.store(value): declared.show(value) for value in declared.options}
        return Ambiguity(text, place or self.place, f"{self.scope}.{key}" if self.scope else key, answers)

    def choice(self, option: str | Field, names: Collection[str], text: str) -> str:
        """The one of `names` that an option spells. It asks, unless there is only one and nothing is stated."""
        stated = self.stated(_declared(option)[0])
        matches = [name for name in names if stated is None or fold(name) == fold(stated)]
        if stated in names or len(matches) == 1:
            return stated if stated is not None and stated in names else matches[0]
        if stated is not None:
            text = _("There is no “{name}” in this file.").format(name=stated)
        raise self.question(option, text, answers={name: name for name in names})

    def note(self, message: Message, **details: Detail) -> None:
        found = message(source=str(self.catalogue.labelled(self.place)), table=self.place.table, **details)
        if found not in self.notices:
            self.notices.append(found)


UNSTATED = Reading(Catalogue(()), {}, NOWHERE)  # for looking at a sheet as it is, without any option


def _declared(option: str | Field) -> tuple[str, Field]:
    """A common option goes by its key, and a reader's own by its declaration."""
    return (option.key, option) if isinstance(option, Field) else (option, COMMON_OPTIONS[option.partition(".")[0]])


@contextmanager
def located(place: Place) -> Iterator[None]:
    """Gives its place to an error raised by code that only sees a value."""
    try:
        yield
    except InputError as error:
        if error.place == NOWHERE:
            error.place = place
        raise


@contextmanager
def collector_paused() -> Iterator[None]:
    """It would search the growing rows for cycles again and again. In the window it is off already."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def some(items: list[str], most: int = 12) -> tuple[str, ...]:
    """The first of a list that may be too long for a message."""
    return (*items[:most], "…") if len(items) > most else tuple(items)


def current_notices(earlier: Iterable[Notice], table: str, new: Iterable[Notice]) -> tuple[Notice, ...]:
    """What was said of a table's last file goes when another is read."""
    return (*(item for item in earlier if item.details.get("table") != table), *new)
