"""The wording of notices. A feature declares each of its own once, in a class of `Notices`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from string import Formatter
from typing import Any, ClassVar

from app.engine.notices import Detail, Notice
from app.language import _
from app.model.display import show_amount, show_article, show_date, show_exactly, show_number, show_percent

LONGEST_LIST = 12

Formats = Mapping[str, Callable[[Any], str]]  # `{gap:amount}` shows the detail `gap` with the format `amount`
_FORMATS: Formats = {
    "amount": show_amount,
    "percent": show_percent,
    "factor": lambda value: show_number(value, 5),
    "multiple": lambda value: show_number(value, 2),
    "article": show_article,
}


@dataclass(eq=False)
class Message(Formatter):
    """Called with its details, it gives a notice. Its code is its name in the class that declares it."""

    text: str
    is_warning: bool
    step: str  # the step that shows it
    source: str = ""  # the table or the setting to look at, for a notice that is given no place

    def __set_name__(self, owner: type["Notices"], code: str) -> None:
        self.code, self.step, self.formats = code, self.step or owner.step, {**_FORMATS, **owner.formats}
        self.source = self.source or owner.source

    def __call__(self, **details: Detail) -> Notice:
        return Notice(self.code, details)

    def describe(self, details: Mapping[str, Detail]) -> str:
        """The text in the current language, led by the segment and the heading that it is about."""
        text = self.format(_(self.text), **details)
        if "outcome" in details:  # what a doubt is worth
            text += " " + self.format(f"{_(str(details['remedy']))}, {_(str(details['outcome']))}.", **details)
        if "heading" in details:
            text = _("{place}: {text}").format(place=_(str(details["heading"])), text=text)
        if "segment" in details and "{segment" not in self.text:
            text = _("{place}: {text}").format(place=details["segment"], text=text)
        return text

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, tuple):
            listed = ", ".join(self.format_field(item, format_spec) for item in value[:LONGEST_LIST])
            more = _("{list} and {count} more").format(list=listed, count=len(value) - LONGEST_LIST)
            return more if len(value) > LONGEST_LIST else listed
        if format_spec:
            return self.formats[format_spec](value)
        if isinstance(value, date):
            return show_date(value)
        return show_exactly(value) if isinstance(value, float) else str(value)


def information(text: str, step: str = "", source: str = "") -> Message:
    """Something to know. Like `N_`, it marks the text for translation."""
    return Message(text, False, step, source)


def warning(text: str, step: str = "", source: str = "") -> Message:
    """Something to act on, or the reason for a refusal."""
    return Message(text, True, step, source)


class Notices:
    step: ClassVar[str]  # for each message that names no other
    source: ClassVar[str] = ""  # likewise
    formats: ClassVar[Formats] = {}

    @classmethod
    def message(cls, item: Notice) -> Message:
        found: Message = getattr(cls, item.code)
        return found

    @classmethod
    def describe(cls, item: Notice) -> str:
        return cls.message(item).describe(item.details)


class StudyNotices(Notices):
    step = "export"
    study_stopped = warning("{study}: this study is not complete, and the closing does not rest on it. {reason}")
