"""The rows of the study's tables, each with its place: sorted by portfolio, and read as covers."""

import re
from collections import defaultdict
from collections.abc import Sequence
from math import inf
from typing import Any

from app.closing.reinsurance.calculate.programme import read_layer
from app.engine.treaties.years import TreatyCover, retention
from app.language import _
from app.model.closing import Closing
from app.model.errors import Incomplete, InputError
from app.model.fields import Rate
from app.model.parsing import fold
from app.model.tables import Declaration, Table
from app.studies.treaty.calculate.programme import index_rise, registered_claims, treaties_to_price
from app.studies.treaty.inputs.tables import CLAIMS, DECLARATIONS, PORTFOLIOS, TERMS, TRIANGLES, YEARS

_RATE = Rate("reinstatement_rates", "", "", minimum=0, maximum=5)
_OF_A_LAYER = ("reinstatements", "reinstatement_rates", "stability", "stability_margin")
_UNUSED = {
    "quota_share": (*_OF_A_LAYER, "limit", "aggregate_deductible", "aggregate_limit", "premium", "rate"),
    "stop_loss": _OF_A_LAYER,
}


class PlacedRow(dict[str, Any]):
    """A row with its defaults."""

    def __init__(self, cells: dict[str, Any], table: Table, index: int) -> None:
        super().__init__(cells)
        self.table, self.index = table, index

    def wrong(self, column: str, text: str) -> InputError:
        return InputError(text, self.table.place(self.index, column))

    def lacks(self, column: str, text: str) -> Incomplete:
        return Incomplete(text, self.table.place(self.index, column))


Entries = dict[Declaration, list[PlacedRow]]


def entries_of(closing: Closing, declaration: Declaration) -> list[PlacedRow]:
    return _placed(treaties_to_price(closing) if declaration is TERMS else closing[declaration])


def _placed(table: Table) -> list[PlacedRow]:
    return [PlacedRow(row, table, index) for index, row in enumerate(table.filled())]


def by_portfolio(closing: Closing) -> dict[str, Entries]:
    """A row that names a treaty belongs to that treaty's portfolio. Names are matched without case or accents."""
    portfolios = unique(entries_of(closing, PORTFOLIOS), "portfolio", folded=True)
    treaties = unique(entries_of(closing, TERMS), "treaty", folded=True)
    if not portfolios:
        text = _("There is no portfolio yet. Add one, with its subject premium.")
        raise Incomplete(text, closing[PORTFOLIOS].place())
    found: dict[str, Entries] = {one["portfolio"]: defaultdict(list) for one in portfolios.values()}
    owners: dict[tuple[str | None, str | None], tuple[str, str | None]] = {}

    def owner(entry: PlacedRow) -> tuple[str, str | None]:
        name, treaty = entry["portfolio"], None
        if entry.get("treaty"):
            if (terms := treaties.get(fold(entry["treaty"]))) is None:
                text = _("“{name}” is not among the treaties to price. Add it there, or correct its name.")
                raise entry.wrong("treaty", text.format(name=entry["treaty"]))
            if name and terms["portfolio"] and fold(name) != fold(terms["portfolio"]):
                raise entry.wrong("portfolio", _("This treaty protects another portfolio. Correct one of the two."))
            name, treaty = name or terms["portfolio"], terms["treaty"]
        if not name and len(found) > 1:
            raise entry.lacks("portfolio", _("There are several portfolios. Say which one this row belongs to."))
        if name and fold(name) not in portfolios:
            text = _("“{name}” is not among the reinsured portfolios. Add it there, or correct its name.")
            raise entry.wrong("portfolio", text.format(name=name))
        return portfolios[fold(name)]["portfolio"] if name else next(iter(found)), treaty

    for declaration in DECLARATIONS:
        for entry in entries_of(closing, declaration):
            if (key := (entry["portfolio"], entry.get("treaty"))) not in owners:
                owners[key] = owner(entry)
            entry["portfolio"], entry["treaty"] = owners[key]
            found[entry["portfolio"]][declaration].append(entry)
    for name, own in found.items():
        if own[PORTFOLIOS][0]["stability_inflation"] is None:
            own[PORTFOLIOS][0]["stability_inflation"] = index_rise(
                closing, [one["treaty"] for one in own[TERMS] if one["stability"] != "none"]
            )
        # A portfolio with a history and no listing of its own takes its segment's register.
        if (segment := own[PORTFOLIOS][0]["segment"]) and own[YEARS] and not own[CLAIMS] and not own[TRIANGLES]:
            own[CLAIMS] = _placed(registered_claims(closing, name, segment, {one["year"] for one in own[YEARS]}))
    return found


def unique(entries: Sequence[PlacedRow], *keys: str, folded: bool = False) -> dict[Any, PlacedRow]:
    """By the value of one column, or by those of several. `folded` ignores case and accents."""
    found: dict[Any, PlacedRow] = {}
    for entry in entries:
        key = tuple(fold(entry[one]) if folded else entry[one] for one in keys)
        if (first := found.setdefault(key if len(key) > 1 else key[0], entry)) is not entry:
            text = _("This row repeats row {row}. Keep one of the two.")
            raise entry.wrong(keys[-1], text.format(row=first.table.place(first.index).row))
    return found


def read_cover(entry: PlacedRow) -> TreatyCover:
    if re.fullmatch(r"without|programme|(?:programme|portfolio)\..*", entry["treaty"]):
        raise entry.wrong("treaty", _("The names of the study's own figures begin like this. Choose another name."))
    for key in (key for key in _UNUSED.get(entry["kind"], ()) if entry[key] and entry[key] != "none"):
        raise entry.wrong(key, _("This cell does not apply to this kind of treaty. Empty it, or change the kind."))
    if entry["premium"] is not None and entry["rate"] is not None:
        raise entry.wrong("rate", _("Give the quote as a premium or as a rate, not both."))
    if entry["commission"] + entry["brokerage"] > 0.6 + 0.35 * (entry["kind"] == "quota_share"):
        raise entry.wrong("commission", _("Commission and brokerage leave too little of the premium. Check them."))
    if entry["stability_margin"] and entry["stability"] == "none":
        raise entry.lacks("stability", _("This treaty has a margin but no stability clause. Choose its kind."))
    for key in (key for key in ("share", "limit", "aggregate_limit") if entry[key] == 0):
        raise entry.wrong(key, _("With 0 here, the treaty would never pay. Correct the cell, or empty it."))
    layer = read_layer(entry, _reinstatement_rates(entry), entry.table, entry.index)
    if any(layer.reinstatement_rates) and layer.limit == inf:
        text = _("An unlimited layer has no reinstatement. Empty these cells, or give its limit.")
        raise entry.wrong("reinstatements", text)
    if len(layer.reinstatement_rates) > max(layer.reinstatements, 1):
        raise entry.wrong("reinstatement_rates", _("There are more rates than reinstatements. Correct one of the two."))
    return TreatyCover(layer, entry["kind"])


def _reinstatement_rates(entry: PlacedRow) -> tuple[float, ...]:
    try:
        rates = [_RATE.parse(text) for text in re.split(r"[+;/]", entry["reinstatement_rates"])]
    except InputError as error:
        raise entry.wrong("reinstatement_rates", error.text) from None
    return tuple(float(rate) for rate in rates if isinstance(rate, float))


def check_programme(entries: Sequence[PlacedRow], covers: Sequence[TreatyCover]) -> None:
    """The treaties of one programme on one portfolio must not pay the same loss twice."""
    left = retention(covers)
    if left < -1e-9 or (left < 1e-9 and any(one.kind != "quota_share" for one in covers)):
        text = _("This programme's quota shares leave nothing to protect. Correct them, or name two programmes.")
        raise entries[-1].wrong("share", text)
    for entry, cover in zip(entries, covers, strict=True):
        # A layer may rightly stand behind another, if its aggregate deductible is what that one can pay.
        first = cover.layer.aggregate_deductible if cover.is_excess else 0.0
        over = [
            (other["treaty"], one.layer.share)
            for other, one in zip(entries, covers, strict=True)
            if "quota_share" not in (one.kind, cover.kind)
            and one.is_excess == cover.is_excess
            and one.band[0] <= cover.band[0] < sum(one.band) * (1 - 1e-12)
            and not (
                cover.is_excess
                and (one.band[0], sum(one.band)) == (cover.band[0], sum(cover.band))
                and not one.layer.aggregate_deductible <= first < one.layer.aggregate_deductible + one.layer.capacity
            )
        ]
        if sum(share for _name, share in over) > 1 + 1e-9:
            text = _(
                "These treaties could pay the same loss twice: {names}. If they are alternatives, name a "
                "programme for each."
            )
            raise entry.wrong("programme", text.format(names=", ".join(name for name, _share in over)))
