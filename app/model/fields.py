"""A column or a setting, declared once: its names, help, default, and how its values are read and shown."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, Generic, Literal, overload

from typing_extensions import TypeVar

from app.language import N_, _, in_every_language
from app.model.display import show_date, show_exactly
from app.model.errors import InputError
from app.model.parsing import Cell, cell_text, fold, is_blank, parse_date, parse_number

Value = str | float | int | bool | date

# A key's type follows its default: without one, it may be blank.
Held = TypeVar("Held", covariant=True, default=Any)
Real = TypeVar("Real", covariant=True, default=float | None)
Whole = TypeVar("Whole", covariant=True, default=int | None)

# Beyond this an amount is a mistake, and its square would come near overflowing.
LARGEST_AMOUNT = 1e18


@dataclass(frozen=True, eq=False)
class Field(Generic[Held]):
    """Free text, and the base of every other kind."""

    key: str
    label: str
    help: str
    default: Held = None  # type: ignore[assignment]
    required: bool = False
    aliases: tuple[str, ...] = ()  # headers that users write, besides the key and the label in each language
    loose_names: tuple[str, ...] = ()  # more headers, which yield to a column's key, label and aliases
    by_year: bool = False  # its header may give the year itself, in place of N or N-1
    expected: bool = False  # it may be left out, but hardly from a table whose other columns were not understood
    seldom_blank: bool = False  # an empty cell counts as zero, but is more often a figure that was lost
    blank_is_not_zero: bool = False  # of an amount: a blank has its own meaning, so a dash in a file is a blank
    is_charge: bool = False  # an income statement may show it with a minus sign
    in_lock: bool = True  # whether a lock freezes this setting, and so whether the fingerprint holds it
    on_roll: Literal["kept", "renewed", "dropped"] = "kept"  # a roll-forward waits for one that is renewed
    quarterly: bool = False  # a roll to a quarter waits for it too, and carries the others that are renewed
    listed: Literal["always", "if_set", "never"] = "always"  # among the assumptions of the exports

    def is_named(self, header: str) -> bool:
        return fold(header) in self._names

    @cached_property
    def _names(self) -> set[str]:
        return {fold(name) for name in (self.key, *self.aliases, *in_every_language(self.label))}

    def parse(self, cell: Cell, mark: str | None = None) -> Value | None:
        """The cell's value, or None for a blank. `mark` is the decimal mark, where it is known."""
        return None if is_blank(cell) else self._parse(cell, mark)

    def _parse(self, cell: Cell, mark: str | None) -> Value:
        return re.sub(r"[\x00-\x08\x0b-\x1f]", " ", cell_text(cell)).strip()

    def show(self, value: Any) -> str:
        """As the window shows it; `parse` reads this back."""
        return str(value)

    def store(self, value: Any) -> str:
        """As a file holds it, the same in every language."""
        return cell_text(value)

    def expects(self) -> str:
        return _("text")


class Paragraph(Field):
    """Free text of several lines."""


@dataclass(frozen=True, eq=False)
class Number(Field[Real]):
    minimum: float = -LARGEST_AMOUNT
    maximum: float = LARGEST_AMOUNT
    usual: tuple[float, float] | None = None  # a size outside it, other than 0, is doubted; an amount's is in euros

    def _parse(self, cell: Cell, mark: str | None) -> Value:
        value = parse_number(cell, mark)
        if not self.minimum <= value <= self.maximum:
            raise InputError(self._out_of_bounds(cell_text(cell)))
        return value

    def _out_of_bounds(self, text: str) -> str:
        return _("{text} is out of range. Expected: {expected}.").format(text=text, expected=self.expects())

    def show(self, value: Any) -> str:
        return show_exactly(value)

    @property
    def is_small(self) -> bool:
        """It cannot reach a thousand, so any mark in it is the decimal one."""
        return self.maximum < 1000

    def _noun(self) -> str:
        return _("number")

    def expects(self) -> str:
        names = {"noun": self._noun(), "minimum": self.show(self.minimum), "maximum": self.show(self.maximum)}
        if self.maximum < LARGEST_AMOUNT:
            return _("{noun} from {minimum} to {maximum}").format(**names)
        return _("{noun}, at least {minimum}").format(**names) if self.minimum > -LARGEST_AMOUNT else self._noun()


class Amount(Number[Real]):
    """Money, in the closing's unit."""

    def _noun(self) -> str:
        return _("amount")


class Rate(Number[Real]):
    """A fraction, shown as a percentage. In a file or an option, a bare number is the fraction."""

    def _out_of_bounds(self, text: str) -> str:
        return super()._out_of_bounds(text) + ("" if "%" in text else " " + _("For a percentage, add the % sign."))

    def show(self, value: Any) -> str:
        return show_exactly(100 * value) + "\N{NO-BREAK SPACE}%"

    def _noun(self) -> str:
        return _("rate")


class Integer(Number[Whole]):
    def _parse(self, cell: Cell, mark: str | None) -> Value:
        value = super()._parse(cell, mark)
        if not isinstance(value, float) or not value.is_integer():
            raise InputError(self._out_of_bounds(cell_text(cell)))
        return int(value)

    def _noun(self) -> str:
        return _("whole number")


class Day(Field[date | None]):
    def is_period(self, cell: Cell) -> bool:
        """Whether the cell names a year or a part of one, which some columns take in place of a day."""
        return False

    def _parse(self, cell: Cell, mark: str | None) -> Value:
        return parse_date(cell)

    def show(self, value: Any) -> str:
        return show_date(value)

    def expects(self) -> str:
        return _("date")


@dataclass(frozen=True, eq=False)
class Choice(Field[Held]):
    """One of a few values, named by itself, by its label in any language, or by a synonym."""

    options: Mapping[Any, str] = field(default_factory=dict)
    synonyms: Mapping[str, Any] = field(default_factory=dict)

    def find(self, cell: Cell) -> Value | None:
        text = cell_text(cell)
        number = re.fullmatch(r"(-?\d+)(?:[.,]0*)?", text)
        name = number[1] if number else fold(text)
        # Stored names come first, so that a clean file never waits for a catalogue to load.
        return self._stored[name] if name in self._stored else self._labelled.get(name)

    @cached_property
    def _stored(self) -> dict[str, Value]:
        return {fold(self.store(value)): value for value in self.options}

    @cached_property
    def _labelled(self) -> dict[str, Value]:
        names = {name: value for value in self.options for name in self._labels(value)}
        return {fold(name): value for name, value in {**names, **self.synonyms}.items()}

    def _labels(self, value: Any) -> list[str]:
        return in_every_language(self.options[value])

    def _parse(self, cell: Cell, mark: str | None) -> Value:
        value = self.find(cell)
        if value is None:
            raise InputError(
                _("“{text}” is not known here. Expected: {expected}.").format(
                    text=cell_text(cell)[:60], expected=self.expects()
                )
            )
        return value

    def show(self, value: Any) -> str:
        return _(self.options[value])

    def expects(self) -> str:
        return ", ".join(self.store(value) for value in self.options)


@dataclass(frozen=True, eq=False)
class Flag(Choice[Held]):
    options: Mapping[Any, str] = field(default_factory=lambda: {True: N_("yes"), False: N_("no")})
    synonyms: Mapping[str, Any] = field(
        default_factory=lambda: {
            **dict.fromkeys(("true", "vrai", "1", "y", "o", "x"), True),
            **dict.fromkeys(("false", "faux", "0", "n"), False),
        }
    )

    def store(self, value: Any) -> str:
        return "yes" if value else "no"


class Year(Integer):
    def show(self, value: Any) -> str:
        return f"{value:.0f}"


class YearOrDay(Year):
    def _parse(self, cell: Cell, mark: str | None) -> Value:
        is_year = re.fullmatch(r"\d{1,4}([.,]0*)?", cell_text(cell).strip())
        return super()._parse(cell if is_year else str(parse_date(cell).year), mark)

    def store(self, value: Value) -> str:
        return str(value)


@overload
def positive_amount(key: str, label: str, text: str, *aliases: str, default: float, **more: Any) -> Amount[float]: ...
@overload
def positive_amount(key: str, label: str, text: str, *aliases: str, **more: Any) -> Amount: ...
def positive_amount(key: str, label: str, text: str, *aliases: str, **more: Any) -> Amount:
    return Amount(key, label, text, minimum=0, aliases=aliases, **more)
