"""The reinsurance programme of a closing, as the engine's treaties."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from app.closing.reinsurance.calculate.names import listed
from app.closing.reinsurance.calculate.panels import with_reinsurers
from app.closing.reinsurance.calculate.terms import COMMISSION_TERMS, read_commission, refuse_contradictions
from app.closing.reinsurance.inputs import PROGRAMME
from app.closing.rules.names import PERIL_SYNONYMS, PERILS
from app.engine.provisions.segment import Segment
from app.engine.reinsurance.layer import Layer
from app.engine.reinsurance.programme import KINDS, PROPORTIONAL, InuringTreaty
from app.engine.reinsurance.terms import IndexClause, Period
from app.language import _
from app.model.closing import Closing
from app.model.display import show_percent
from app.model.errors import Incomplete, InputError
from app.model.fields import Choice
from app.model.parsing import fold
from app.model.tables import Table

_PERIL = Choice("perils", "", "", options=PERILS, synonyms=PERIL_SYNONYMS)


def read_treaties(closing: Closing, segments: Sequence[Segment]) -> list[InuringTreaty]:
    """One for each row of the programme."""
    table, coming = closing[PROGRAMME], coming_year(closing)
    rows = table.filled()
    periods = _periods(rows, table, coming)
    treaties = [_treaty(row, table, index, segments, periods[index]) for index, row in enumerate(rows)]
    for year in {coming, *(one.period.first for one in treaties if one.period)}:
        _refuse_overlaps([one for one in treaties if is_in_year(one, year, coming)], table)
    return with_reinsurers(treaties, closing)


def coming_year(closing: Closing) -> int:
    """That of the treaties in force the day after the closing."""
    return closing.period.end // 12


def coming_rows(closing: Closing) -> list[int]:
    """The indices of the programme's rows that are in force next year."""
    table, coming = closing[PROGRAMME], coming_year(closing)
    if not all("name" in row for row in table.rows):
        return []
    periods = _periods(table.filled(), table, coming)
    return [index for index, period in enumerate(periods) if period is None or period.holds(coming)]


def is_in_year(treaty: InuringTreaty, year: int, coming: int) -> bool:
    return bool(treaty.period.holds(year)) if treaty.period else year == coming


def for_catastrophes(treaties: Sequence[InuringTreaty], segments: Sequence[Segment], year: int) -> list[InuringTreaty]:
    """Those of the coming year; then a quota share for each ceded share that none of them replaces."""
    found = [one for one in treaties if is_in_year(one, year, year)]
    # An undated programme lists all that a segment has, its quota share included.
    replacing = [one for one in found if (one.shares_everything if one.is_dated else one.layer.share)]
    for index, segment in enumerate(segments):
        if (share := sum(one.share for one in segment.cover.cessions if one.treaty is None)) and not any(
            treaty.segments[index] for treaty in replacing
        ):
            alone = np.arange(len(segments)) == index
            found.append(InuringTreaty(segment.name, "quota_share", Layer(share=share), 0, alone))
    return found


def _periods(rows: Sequence[Mapping[str, Any]], table: Table, coming: int) -> list[Period | None]:
    firsts, periods = [row["first_year"] or coming for row in rows], list[Period | None]()
    names = [fold(row["name"]) for row in rows]
    for index, row in enumerate(rows):
        first, last = firsts[index], row["last_year"]
        if last is not None and last < first:
            text = _("The treaty ends before it begins. Correct its years: a blank first year means {year}.")
            raise InputError(text.format(year=coming), table.place(index, "last_year"))
        others = (other for other, name in enumerate(names) if name == names[index] and other != index)
        following = min((firsts[other] for other in others if firsts[other] >= first), default=None)
        if following is not None and following <= (last or first) and (row["first_year"] or following > first):
            text = _("Another row gives this treaty's terms for {year} too. Correct the years of one of them.")
            raise InputError(text.format(year=following), table.place(index, "last_year"))
        if last is None and following is not None and following > first:
            last = following - 1
        is_valued = any(row[key] is not None for key in ("first_year", "last_year", *COMMISSION_TERMS))
        is_priced = bool(row["perils"]) and row["expected_recoveries"] is not None
        is_valued = is_valued or is_priced or row["kind"] != "quota_share"
        periods.append(Period(first, last, row["basis"] == "underwriting") if is_valued else None)
    return periods


def is_implied(treaty: InuringTreaty) -> bool:
    """It stands for a segment's ceded share, and for no row of the programme."""
    return treaty.order == 0


def read_layer(row: Mapping[str, Any], rates: tuple[float, ...], table: Table, index: int) -> Layer:
    """Without `rates`, reinstatements cost the whole premium if their number is given, and are otherwise free."""
    kind = row["kind"]
    if kind == "surplus" and row["share"] is None:
        raise Incomplete(_("A surplus needs its average cession. Fill it in."), table.place(index, "share"))
    if kind == "surplus" and row["deductible"]:
        text = _("A surplus is given by its average cession alone. Empty this cell.")
        raise InputError(text, table.place(index, "deductible"))
    if kind == "quota_share" and row["share"] is None:
        raise Incomplete(_("A quota share needs its ceded share. Fill it in."), table.place(index, "share"))
    if kind == "quota_share" and row["deductible"]:
        text = _("A quota share has no deductible. Empty this cell, or choose another kind.")
        raise InputError(text, table.place(index, "deductible"))
    if kind not in PROPORTIONAL and not row["deductible"] and not row["aggregate_deductible"] and row["limit"] is None:
        text = _("This layer has neither deductible nor limit, and would pay everything. Give its terms.")
        raise Incomplete(text, table.place(index, "deductible"))
    limit, most, reinstatements = (
        inf if row[key] is None else row[key] for key in ("limit", "aggregate_limit", "reinstatements")
    )
    share = 1.0 if row["share"] is None else row["share"]
    layer = Layer(share=share, aggregate_deductible=row["aggregate_deductible"], aggregate_limit=most)
    if kind == "stop_loss":
        kept = row["deductible"] + row["aggregate_deductible"]
        return replace(layer, aggregate_deductible=kept, aggregate_limit=min(limit, most))
    layer = replace(layer, deductible=row["deductible"], limit=limit, premium=row["premium"] or 0.0)
    return replace(layer, reinstatements=reinstatements, reinstatement_rates=rates or (float(reinstatements < inf),))


def read_perils(row: Mapping[str, Any], table: Table, index: int) -> frozenset[str]:
    try:
        return frozenset(str(_PERIL.parse(word)) for word in listed(row["perils"], ()))
    except InputError as error:
        raise InputError(error.text, table.place(index, "perils")) from None


def _treaty(
    row: Mapping[str, Any], table: Table, index: int, segments: Sequence[Segment], period: Period | None
) -> InuringTreaty:
    kind, rate = row["kind"], row["reinstatement_rate"]
    layer, perils = read_layer(row, () if rate is None else (rate,), table, index), read_perils(row, table, index)
    numbers = {fold(segment.name): number for number, segment in enumerate(segments)}
    covered = np.zeros(len(segments), dtype=bool)
    for name in listed(row["segments"], (segment.name for segment in segments)):
        if fold(name) not in numbers:
            text = _("Segment “{name}” is not in the table of segments. Add it there, or correct its name.")
            raise InputError(text.format(name=name), table.place(index, "segments"))
        covered[numbers[fold(name)]] = True
    refuse_contradictions(row, table, index, is_valued=period is not None)
    order = row["order"] or (1 if kind in PROPORTIONAL else KINDS.index(kind) + 1)
    return InuringTreaty(
        row["name"],
        kind,
        layer,
        order,
        covered,
        perils,
        row["ordinary_claims"],
        period=period,
        commission=read_commission(row),
        premium=row["premium"],
        expected_recoveries=row["expected_recoveries"],
        index=IndexClause(row["indexation"], row["index_margin"] or 0.0) if row["indexation"] else None,
        delay_months=row["delay_months"],
        is_dated=row["first_year"] is not None,
        row=index,
        code=row["code"] or row["name"],
        inception=row["inception"],
        expiry=row["expiry"],
    )


def _refuse_overlaps(treaties: Sequence[InuringTreaty], table: Table) -> None:
    """Treaties of one order see the same loss, so they must not pay the same part of it twice."""

    def band(treaty: InuringTreaty) -> tuple[float, float]:
        layer, yearly = treaty.layer, treaty.kind == "stop_loss"
        start = layer.aggregate_deductible if yearly else layer.deductible
        return start, start + (layer.aggregate_limit if yearly else layer.limit)

    for treaty in treaties:
        beside = [one for one in treaties if one.order == treaty.order and (one.segments & treaty.segments).any()]
        for peril in (treaty.perils or PERILS) if len(beside) > 1 else ():
            both = [one for one in beside if one.covers(peril)]
            # A layer with an aggregate deductible may rightly stand behind one with the same terms.
            paying = [one for one in both if one.kind == "stop_loss" or not one.layer.aggregate_deductible]
            placed = sum(
                one.layer.share * one.segments for one in paying if band(one)[0] <= band(treaty)[0] < band(one)[1]
            )
            names = ", ".join(one.name for one in both)
            if np.max(placed) > 1 + 1e-9 and all(one.is_proportional for one in both):
                text = _("These treaties together cede {total}: {names}. Correct their shares, years or orders.")
                total = show_percent(float(np.max(placed)))
                raise InputError(text.format(total=total, names=names), table.place(treaty.row, "share"))
            alike = PROPORTIONAL if treaty.is_proportional else (treaty.kind,)
            if np.max(placed) > 1 + 1e-9 or any(one.kind not in alike for one in both):
                text = _(
                    "These treaties have the same order and could pay the same loss twice: {names}. "
                    "Correct their terms, or give them different orders."
                )
                raise InputError(text.format(names=names), table.place(treaty.row, "order"))
