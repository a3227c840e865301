"""What a cell may hold: reading what she types, and the one text that a return holds for it."""

import math
import re
from collections.abc import Callable
from functools import partial

from app.filing.templates.calculate.data_model import Answer, ModelTable, OpenAxis
from app.filing.templates.calculate.forms import LineValue, Option, TemplateCell, Value
from app.filing.templates.calculate.layouts import Slot, TemplateLayout, translated
from app.filing.templates.identifiers import is_isin, is_lei
from app.language import _
from app.model.errors import InputError
from app.model.fields import Number
from app.model.parsing import fold, parse_date

NUMBER = Number("value", "", "")
_FIRST_HEADER = "Z0010"
_USUAL_HEADERS = {"s2c_dim:AX": "1"}  # by accident year
_NUMBERED = re.compile(r"(\d+) ?[-–] .*", re.DOTALL)
_FLAGS = {"true": "true", "yes": "true", "oui": "true", "false": "false", "no": "false", "non": "false"}
_ANSWERS_NAMED = 12


def as_option(answer: Answer) -> Option:
    label = re.sub(r"^\d+ ?[-–] ?", "", answer.label) if answer.number else answer.label
    return Option(answer.code, "" if label == answer.code else label)


def answer_of(slot: Slot, value: Value) -> Answer:
    assert slot.answers is not None
    if isinstance(value, Option):
        texts = [value.code, value.label]
    else:
        text = f"{value:g}" if isinstance(value, float) else str(value)
        texts = [text, text.partition(" – ")[0], _NUMBERED.sub(r"\1", text)]
    for text in texts:
        if found := slot.answers.find(text):
            return found
    answers = slot.answers.answers
    named = ", ".join([*(one.code for one in answers[:_ANSWERS_NAMED]), *["…"] * (len(answers) > _ANSWERS_NAMED)])
    raise InputError(_("“{text}” is not one of its answers: {answers}.").format(text=texts[0][:60], answers=named))


def parsed(slot: Slot, text: str) -> Value:
    """From the text of an input table."""
    if slot.kind != "text":
        return float(str(NUMBER.parse(text)))
    if slot.answers:
        return as_option(answer_of(slot, text))
    if slot.type == "date":
        return parse_date(text).isoformat()
    if slot.type == "boolean":
        if fold(text) not in _FLAGS:
            raise InputError(
                _("“{text}” is not one of its answers: {answers}.").format(text=text, answers="true, false")
            )
        return _FLAGS[fold(text)]
    return text


def plain(value: LineValue) -> Value | None:
    return value.value if isinstance(value, TemplateCell) else value


def decimal_text(number: float, places: int) -> str:
    text = f"{number:.{places}f}"
    if not math.isfinite(number):
        raise InputError(_("“{text}” is not a number.").format(text=text))
    text = text.rstrip("0").rstrip(".") if places else text
    return "0" if text == "-0" else text


def _text(value: Value) -> str:
    if isinstance(value, Option):
        return value.code
    return (
        decimal_text(value, 8) if isinstance(value, float) else "; ".join(value) if isinstance(value, tuple) else value
    )


def _answer_code(slot: Slot, value: Value) -> str:
    """One that is outside its list stays as it is: the review names it, and the XBRL writer refuses it."""
    try:
        return answer_of(slot, value).code
    except InputError:
        return _text(value)


def filed_text(slot: Slot, unit: float) -> Callable[[Value], str]:
    """Amounts in euros, answers by their code, the same in every language. It raises on a value of another kind."""
    if slot.answers:
        return partial(_answer_code, slot)
    if slot.kind == "text":
        return _text if slot.type != "date" else lambda value: str(parsed(slot, _text(value)))
    factor, places = (unit, 2) if slot.kind == "amount" else (1.0, 0 if slot.type == "integer" else 12)
    return lambda value: decimal_text(factor * float(value if isinstance(value, float) else _text(value)), places)


def sheet_headers(table: ModelTable, sheet: str) -> dict[OpenAxis, str] | None:
    """The code or the text of each header that is given. None if this sheet cannot hold that table."""
    given = {code or _FIRST_HEADER: text for code, _sign, text in (word.rpartition("=") for word in sheet.split())}
    found = {}
    for header in table.headers:
        text = given.get(header.code) or _USUAL_HEADERS.get(header.dimension)
        if text and header.answers:
            if (answer := header.answers.find(text)) is None:
                return None
            text = answer.code
        if text:
            found[header] = text
        elif not header.optional:
            return None
    return found


def sheet_name(headers: dict[OpenAxis, str]) -> str:
    words = []
    for header, text in sorted(headers.items(), key=lambda pair: pair[0].code):
        answer = header.answers.find(text) if header.answers else None
        if text != _USUAL_HEADERS.get(header.dimension) and not (answer and answer.is_default):
            words.append(text if header.code == _FIRST_HEADER else f"{header.code}={text}")
    return " ".join(words)


def headers_of(layout: TemplateLayout) -> list[OpenAxis]:
    return list({header.code: header for table in layout.tables.values() for header in table.headers}.values())


def sheet_title(layout: TemplateLayout, sheet: str) -> list[str]:
    headers, titles = {header.code: header for header in headers_of(layout)}, []
    for code, _sign, text in (word.rpartition("=") for word in sheet.split()):
        header = headers.get(code or _FIRST_HEADER)
        answer = header.answers.find(text) if header and header.answers else None
        titles.append(translated(as_option(answer).label) or text if answer else text)
    return titles


def identifier_fault(text: str) -> str:
    """Why a code that says it is an LEI or an ISIN is not one."""
    kind, _slash, code = text.partition("/")
    if kind == "LEI" and not is_lei(code):
        return _("“{text}” is not an LEI: its length or its check digits are wrong.").format(text=code[:60])
    if kind == "ISIN" and not is_isin(code):
        return _("“{text}” is not an ISIN: its length or its check digit is wrong.").format(text=code[:60])
    return ""
