"""Whether the books balance, and whether her mapping and her keys can be used."""

from collections.abc import Iterator, Sequence

from app.closing.books.inputs import ACCOUNT_MAPPING, SHARING_KEYS, TRIAL_BALANCE
from app.engine.books import rounding_allowance
from app.language import _
from app.model.closing import Closing
from app.model.display import show_number
from app.model.errors import Incomplete, InputError, Place
from app.model.parsing import fold


def imbalance(balances: Sequence[float], place: Place) -> InputError | None:
    """Debits are positive."""
    if abs(gap := sum(balances)) <= rounding_allowance(balances):
        return None
    debits = sum(one for one in balances if one > 0)
    text = _(
        "The books do not balance: debit balances are {debits} and credit balances {credits}, a gap of {gap}. "
        "Export them again, with every class of accounts."
    )
    amounts = {"debits": debits, "credits": debits - gap, "gap": abs(gap)}
    return InputError(text.format(**{key: show_number(amount, 2) for key, amount in amounts.items()}), place)


def books_problems(closing: Closing) -> Iterator[InputError]:
    balances = [row["debit"] - row["credit"] for row in closing[TRIAL_BALANCE].filled()]
    if balances and (problem := imbalance(balances, closing[TRIAL_BALANCE].place())):
        yield problem
    keys, mapping = closing[SHARING_KEYS], closing[ACCOUNT_MAPPING]
    totals: dict[tuple[str, bool], tuple[int, float]] = {}
    for index, row in enumerate(keys.filled()):
        if bool(row["segment"]) == bool(row["purpose"]):
            text = _("Give either a segment or a purpose on this row. A key that shares both ways has rows of each.")
            yield (InputError if row["segment"] else Incomplete)(text, keys.place(index, "segment"))
        part = fold(row["sharing_key"] or ""), bool(row["segment"])
        totals[part] = index, totals.get(part, (0, 0.0))[1] + (1 if row["weight"] is None else row["weight"])
    for index, total in totals.values():
        if not total:
            yield Incomplete(_("The weights of this key are all zero. Give at least one."), keys.place(index, "weight"))
    for index, row in enumerate(mapping.filled()):
        if (name := row["sharing_key"]) and not any(key == fold(name) for key, _by_segment in totals):
            text = _("There is no sharing key “{name}”. Add it to the sharing keys, or correct this cell.")
            yield Incomplete(text.format(name=name), mapping.place(index, "sharing_key"))
