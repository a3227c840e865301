"""Putting a notice into words."""

from dataclasses import dataclass
from datetime import date
from string import Formatter
from typing import Any

from app.closing import closing_messages, market_messages, reading_messages, reserving_messages, underwriting_messages
from app.closing.margin.inputs import METHODS
from app.closing.periods import messages as years
from app.closing.quality.calculate import table_name
from app.closing.rules.risks import risk_name
from app.closing.undertaking.lines import line_name
from app.engine.notices import Notice
from app.language import _
from app.model.display import show_amount, show_article, show_date, show_exactly, show_number, show_percent
from app.studies.allocation import messages as allocation
from app.studies.construction import messages as construction
from app.studies.mortality import messages as mortality
from app.studies.orsa import messages as orsa
from app.studies.scenarios import messages as scenarios
from app.studies.scenarios.inputs.settings import GROUPS
from app.studies.treaty import messages as treaty
from app.studies.validation import messages as validation

LONGEST_LIST = 12


@dataclass(frozen=True)
class Message:
    text: str
    step: str  # where the window shows it
    is_warning: bool  # something to act on, as against something to know


_SOURCES = (
    ("data", reading_messages.INFORMATION, reading_messages.WARNINGS),
    ("reserving", reserving_messages.INFORMATION, reserving_messages.WARNINGS | reserving_messages.REFUSALS),
    *(("capital", one.INFORMATION, one.WARNINGS | one.REFUSALS) for one in (market_messages, underwriting_messages)),
    ("validation", validation.INFORMATION, validation.WARNINGS),
    ("construction", construction.INFORMATION, construction.WARNINGS | construction.REFUSALS),
    ("mortality", mortality.READING_INFORMATION, mortality.READING_WARNINGS),
    ("mortality", mortality.INFORMATION, mortality.WARNINGS | mortality.REFUSALS),
    ("scenarios", scenarios.INFORMATION, scenarios.WARNINGS | scenarios.REFUSALS),
    ("allocation", allocation.INFORMATION, allocation.WARNINGS | allocation.REFUSALS),
    ("data", treaty.READING_INFORMATION, {}),
    ("treaty", treaty.INFORMATION, treaty.WARNINGS),
    ("data", orsa.READING_INFORMATION, {}),
    ("orsa", orsa.INFORMATION, orsa.WARNINGS),
    ("year_to_year", years.INFORMATION, years.WARNINGS),
    *((step, closing_messages.INFORMATION.get(step, {}), texts) for step, texts in closing_messages.WARNINGS.items()),
)
MESSAGES = {
    code: Message(text, step, texts is warnings)
    for step, information, warnings in _SOURCES
    for texts in (information, warnings)
    for code, text in texts.items()
}

_SHOW: dict[str, Any] = {
    "amount": show_amount,
    "percent": show_percent,
    "factor": lambda value: show_number(value, 5),
    "multiple": lambda value: show_number(value, 2),
    "risk": risk_name,
    "line": line_name,
    "economic": lambda name: _(GROUPS[name]),
    "table": table_name,
    "article": show_article,
    "mortality": lambda value: _(mortality.WORDS[value]),
    "treaty": lambda value: _(treaty.WORDS[value]),
    "word": lambda value: _(reserving_messages.WORDS[value]),
}


class _Wording(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, tuple):
            listed = ", ".join(self.format_field(item, format_spec) for item in value[:LONGEST_LIST])
            more = _("{list} and {count} more").format(list=listed, count=len(value) - LONGEST_LIST)
            return more if len(value) > LONGEST_LIST else listed
        if format_spec:
            return str(_SHOW[format_spec](value))
        if isinstance(value, date):
            return show_date(value)
        return show_exactly(value) if isinstance(value, float) else str(value)


def describe(item: Notice) -> str:
    """The text in the current language, led by the segment or the method that it is about."""
    template = MESSAGES[item.code].text
    text = _Wording().format(_(template), **item.details)
    if "method" in item.details and item.details["method"] in METHODS and "{method" not in template:
        text = _("{place}: {text}").format(place=_(METHODS[str(item.details["method"])]), text=text)
    if "segment" in item.details and "{segment" not in template:
        text = _("{place}: {text}").format(place=item.details["segment"], text=text)
    return text


def is_warning(item: Notice) -> bool:
    return MESSAGES[item.code].is_warning
