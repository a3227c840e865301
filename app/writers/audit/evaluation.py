"""The results of the audit workbook's formulas, which are stored with them so that Protected View shows them.

They come from the text of the formulas and the cells that it names, never from Margelle's figures: the first sheet's
comparison would otherwise prove nothing. Only what that workbook uses is understood.
"""

import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from xlsxwriter.utility import xl_cell_to_rowcol

Address = tuple[str, int, int]  # the sheet as a formula names it, then the row and the column, from 1
Operand = Any  # a number, NaN for an error, None for a cell without a number, or a list of these for a range


@dataclass(frozen=True)
class Formula:
    """Only this becomes a formula. A plain string stays text, whoever wrote it."""

    text: str


_TOKEN = re.compile(
    r"\s*(?:(?P<function>[A-Z]+)\("
    r"|(?:(?P<sheet>'(?:[^']|'')+')!)?(?P<first>\$?[A-Z]+\$?\d+)(?::(?P<last>\$?[A-Z]+\$?\d+))?"
    r"|(?P<number>\d+\.?\d*(?:[eE][-+]?\d+)?)|(?P<sign><=|>=|<>|\S|$))"
)
_COMPARISONS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le}
_COMPARISONS |= {">": operator.gt, ">=": operator.ge}
# With their precedence. All group from the left, and a minus sign binds tighter than any: -2^2 is 4.
_OPERATORS: dict[str, tuple[int, Callable[..., Any]]] = {
    **{sign: (1, compare) for sign, compare in _COMPARISONS.items()},
    **{"+": (2, operator.add), "-": (2, operator.sub), "*": (3, operator.mul), "/": (3, operator.truediv)},
    "^": (4, math.pow),
}
_TIGHTEST = 5


def _each(function: Callable[..., Any], *operands: Operand) -> Operand:
    """Cell by cell over ranges. An error passes on."""
    if lengths := [len(one) for one in operands if isinstance(one, list)]:
        columns = [one if isinstance(one, list) else [one] * lengths[0] for one in operands]
        return [_each(function, *cells) for cells in zip(*columns, strict=True)]
    numbers = [one or 0.0 for one in operands]
    try:
        return math.nan if any(map(math.isnan, numbers)) else float(function(*numbers))
    except (ArithmeticError, ValueError):
        return math.nan


def _over(function: Callable[[list[float]], float]) -> Callable[..., float]:
    """A function of all the numbers in its arguments."""

    def aggregate(*operands: Operand) -> float:
        numbers = [cell for one in operands for cell in _cells(one) if cell is not None]
        return math.nan if any(map(math.isnan, numbers)) else function(numbers or [0.0])

    return aggregate


def _cells(operand: Operand) -> list[Operand]:
    return operand if isinstance(operand, list) else [operand]


def _index(cells: Operand, position: float) -> Operand:
    return _cells(cells)[int(position) - 1] if 1 <= position <= len(_cells(cells)) else math.nan


def _match(value: Operand, cells: Operand, kind: float = 1) -> float:
    compare = {1: operator.le, 0: operator.eq, -1: operator.ge}[int(kind)]
    found = [place for place, cell in enumerate(_cells(cells), 1) if cell is not None and compare(cell, value or 0.0)]
    return float(found[-1 if kind else 0]) if found else math.nan


FUNCTIONS: dict[str, Callable[..., Operand]] = {
    "ABS": lambda value: _each(abs, value),
    "EXP": lambda value: _each(math.exp, value),
    "LN": lambda value: _each(math.log, value),
    "SQRT": lambda value: _each(math.sqrt, value),
    "IF": lambda test, then, otherwise: math.nan if test != test else then if test else otherwise,
    "INDEX": _index,
    "MATCH": _match,
    "MAX": _over(max),
    "MIN": _over(min),
    "SUM": _over(sum),
    "SUMSQ": _over(lambda numbers: sum(one * one for one in numbers)),
    "SUMPRODUCT": lambda *ranges: sum(_cells(_each(lambda *factors: math.prod(factors), *ranges))),
}


class Calculator:
    def __init__(self, cells: Mapping[Address, float | Formula]) -> None:
        self._cells = dict(cells)
        self._references: dict[tuple[str, str, str | None], Operand] = {}

    def value(self, address: Address) -> float | None:
        content = self._cells.get(address)
        if isinstance(content, Formula):
            content = self._cells[address] = _Reading(self, address[0], content.text).result()
        return content

    def referred(self, sheet: str, first: str, last: str | None) -> Operand:
        if (key := (sheet, first, last)) not in self._references:
            (top, left), (bottom, right) = xl_cell_to_rowcol(first), xl_cell_to_rowcol(last or first)
            rows, columns = range(top + 1, bottom + 2), range(left + 1, right + 2)
            values = [self.value((sheet, row, column)) for row in rows for column in columns]
            self._references[key] = values if last else values[0]
        return self._references[key]


class _Reading:
    """One formula, calculated as it is read."""

    def __init__(self, calculator: Calculator, sheet: str, text: str) -> None:
        self._calculator, self._sheet, self._text = calculator, sheet, text
        self._tokens: Iterator[re.Match[str]] = _TOKEN.finditer(text)
        self._next = next(self._tokens)

    def result(self) -> float:
        value = self._expression()
        self._expect("")
        return float(value or 0.0)

    def _take(self) -> re.Match[str]:
        token, self._next = self._next, next(self._tokens, self._next)
        return token

    def _expect(self, *signs: str) -> str:
        if (sign := self._take()["sign"]) not in signs:
            raise ValueError(f"This formula is not understood: {self._text}")
        return sign

    def _expression(self, precedence: int = 0) -> Operand:
        value = self._operand()
        while (found := _OPERATORS.get(self._next["sign"])) and found[0] > precedence:
            self._take()
            value = _each(found[1], value, self._expression(found[0]))
        return value

    def _operand(self) -> Operand:
        if self._next["sign"] is not None:
            if (sign := self._expect("(", "-", "+")) != "(":
                return _each(_OPERATORS[sign][1], 0.0, self._expression(_TIGHTEST))
            value = self._expression()
            self._expect(")")
            return value
        token = self._take()
        if token["number"]:
            return float(token["number"])
        if token["first"]:
            return self._calculator.referred(token["sheet"] or self._sheet, token["first"], token["last"])
        arguments = [self._expression()]
        while self._expect(",", ")") == ",":
            arguments.append(self._expression())
        return FUNCTIONS[token["function"]](*arguments)
