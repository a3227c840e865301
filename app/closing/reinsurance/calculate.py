"""The reinsurance programme of a closing, as the engine's treaties."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from app.closing.reinsurance.messages import ReinsuranceNotices
from app.closing.rules.names import PERIL_SYNONYMS, PERILS
from app.engine.capital.catastrophe.charge import Charge
from app.engine.notices import Notice
from app.engine.provisions.segment import Segment
from app.engine.reinsurance.layer import Layer
from app.engine.reinsurance.programme import KINDS, InuringTreaty
from app.language import _
from app.model.errors import Incomplete, InputError
from app.model.fields import Choice
from app.model.parsing import fold
from app.model.tables import Table

_SEPARATOR = "[+;,]"
_PERIL = Choice("perils", "", "", options=PERILS, synonyms=PERIL_SYNONYMS)


def read_programme(table: Table, segments: Sequence[Segment]) -> list[InuringTreaty]:
    """The table's treaties, in its order; then a quota share for each ceded segment that none of them names."""
    treaties = [_treaty(row, table, index, segments) for index, row in enumerate(table.filled())]
    _refuse_overlaps(treaties, table)
    for index, segment in enumerate(segments):
        if segment.ceded_share and not any(treaty.segments[index] for treaty in treaties):
            alone = np.arange(len(segments)) == index
            treaties.append(InuringTreaty(segment.name, "quota_share", Layer(share=segment.ceded_share), 0, alone))
    return treaties


def is_implied(treaty: InuringTreaty) -> bool:
    """It stands for a segment's ceded share, and for no row of the programme."""
    return treaty.order == 0


def read_layer(row: Mapping[str, Any], rates: tuple[float, ...], table: Table, index: int) -> Layer:
    """Without `rates`, reinstatements cost the whole premium if their number is given, and are otherwise free."""
    kind = row["kind"]
    if kind == "quota_share" and row["share"] is None:
        raise Incomplete(_("A quota share needs its ceded share. Fill it in."), table.place(index, "share"))
    if kind == "quota_share" and row["deductible"]:
        text = _("A quota share has no deductible. Empty this cell, or choose another kind.")
        raise InputError(text, table.place(index, "deductible"))
    if kind != "quota_share" and not row["deductible"] and not row["aggregate_deductible"] and row["limit"] is None:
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


def _treaty(row: Mapping[str, Any], table: Table, index: int, segments: Sequence[Segment]) -> InuringTreaty:
    kind, rate = row["kind"], row["reinstatement_rate"]
    layer, perils = read_layer(row, () if rate is None else (rate,), table, index), read_perils(row, table, index)
    numbers = {fold(segment.name): number for number, segment in enumerate(segments)}
    covered = np.zeros(len(segments), dtype=bool)
    for name in listed(row["segments"], (segment.name for segment in segments)):
        if fold(name) not in numbers:
            text = _("Segment “{name}” is not in the table of segments. Add it there, or correct its name.")
            raise InputError(text.format(name=name), table.place(index, "segments"))
        covered[numbers[fold(name)]] = True
    order = row["order"] or KINDS.index(kind) + 1
    return InuringTreaty(row["name"], kind, layer, order, covered, perils, row["ordinary_claims"])


def listed(text: str, known: Iterable[str]) -> list[str]:
    """The names in a cell, with + , or ; between them. A known name stays whole, even if it holds one of those.

    The reading that leaves the fewest names unknown wins, then the one with the fewest names.
    """
    names = {_spelling(name) for name in known}
    pieces = re.split(f"({_SEPARATOR})", text)
    readings: list[tuple[int, int, list[str]]] = [(0, 0, [])]  # of the first so many words
    for last in range(len(pieces) // 2 + 1):
        found = []
        for first, (unknown, count, before) in enumerate(readings):
            name = "".join(pieces[2 * first : 2 * last + 1]).strip()
            if (is_known := _spelling(name) in names) or first == last:
                found.append((unknown + bool(name and not is_known), count + 1, [*before, name]))
        readings.append(min(found, key=lambda reading: reading[:2]))
    return [name for name in readings[-1][2] if name]


def _spelling(name: str) -> tuple[str, ...]:
    """Folded, but with its separators: “Auto, MRH” is not “Auto MRH”."""
    pieces = re.split(f"({_SEPARATOR})", name)
    return tuple(piece if index % 2 else fold(piece) for index, piece in enumerate(pieces))


def _refuse_overlaps(treaties: Sequence[InuringTreaty], table: Table) -> None:
    """Treaties of one order see the same loss, so they must not pay the same part of it twice."""

    def band(treaty: InuringTreaty) -> tuple[float, float]:
        layer, yearly = treaty.layer, treaty.kind == "stop_loss"
        start = layer.aggregate_deductible if yearly else layer.deductible
        return start, start + (layer.aggregate_limit if yearly else layer.limit)

    for index, treaty in enumerate(treaties):
        beside = [one for one in treaties if one.order == treaty.order and (one.segments & treaty.segments).any()]
        for peril in (treaty.perils or PERILS) if len(beside) > 1 else ():
            both = [one for one in beside if one.covers(peril)]
            # A layer with an aggregate deductible may rightly stand behind one with the same terms.
            paying = [one for one in both if one.kind == "stop_loss" or not one.layer.aggregate_deductible]
            placed = sum(
                one.layer.share * one.segments for one in paying if band(one)[0] <= band(treaty)[0] < band(one)[1]
            )
            if np.max(placed) > 1 + 1e-9 or any(one.kind != treaty.kind for one in both):
                text = _(
                    "These treaties have the same order and could pay the same loss twice: {names}. "
                    "Correct their terms, or give them different orders."
                )
                raise InputError(text.format(names=", ".join(one.name for one in both)), table.place(index, "order"))


def review_programme(charge: Charge, segments: Sequence[Segment]) -> Iterator[Notice]:
    """On the treaties that the charge's scenarios reach."""
    recovered: dict[InuringTreaty, float] = {}
    for _path, node in charge.walk():
        for treaty, amount in node.settlement.recoveries.items() if node.settlement else ():
            recovered[treaty] = recovered.get(treaty, 0.0) + amount
    if names := tuple(treaty.name for treaty in recovered if is_implied(treaty)):
        yield ReinsuranceNotices.ceded_share_as_quota_share(names=names)
    for treaty, amount in recovered.items():
        layer, capacity = treaty.layer, treaty.layer.share * treaty.layer.capacity
        if amount and amount > capacity * (1 + 1e-9):
            yield ReinsuranceNotices.treaty_exhausted(name=treaty.name, amount=amount, capacity=capacity)
        if amount and layer.capacity > layer.limit and any(layer.reinstatement_rates) and not layer.premium:
            yield ReinsuranceNotices.reinstatements_unpriced(name=treaty.name)
    named = [treaty for treaty in recovered if not is_implied(treaty)]
    for index, segment in enumerate(segments):
        kinds = {treaty.kind for treaty in named if treaty.segments[index]}
        if segment.ceded_share and kinds and "quota_share" not in kinds:
            yield ReinsuranceNotices.ceded_share_not_applied(segment=segment.name)
