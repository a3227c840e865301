"""The table of what each treaty costs and saves, and the figures that its cells open."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from app.closing.analyses.calculate import Position
from app.closing.provisions.inputs import PREMIUMS
from app.closing.recoverables.effects import TreatyCost, TreatyEffect, TreatyEffects
from app.closing.reinsurance.inputs import PROGRAMME
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.rules.inputs import RULE_SETS
from app.language import N_, _
from app.model.exhibits import Column, Row, TableExhibit, Term, in_unit, row
from app.model.figures import Figure, Figures
from app.model.workings import summed_working

_TITLE = N_("What each treaty costs and saves")
_COST = N_("A year's premium, less the commission and the recoveries that are expected, undiscounted.")
_PRICE = N_("The year's cost ÷ the SCR saved. Set it against your own cost of capital.")
_WITHOUT = N_(
    "The closing against the same one without this cover next year. Past claims keep their cover, and the risk "
    "margin, deferred tax and default risk are computed again."
)
_INPUTS = frozenset((PROGRAMME.name, PREMIUMS.name, SEGMENTS.name))
_COLUMNS = ("premium", "cost", "scr", "cost_of_capital", "own_funds", "coverage", "compared_scr", "compared_coverage")


def _lines(effects: TreatyEffects) -> Iterator[tuple[str, str | Term, TreatyEffect]]:
    """Each with the beginning of its figures' names, and its label."""
    for rank, one in enumerate(effects.each, start=1):
        label = one.treaty.name if one.treaty else _("Ceded share of {segment}").format(segment=one.segment)
        yield f"reinsurance.effect.{rank}", label, one
    if len(effects.each) > 1:
        yield "reinsurance.effect.together", Term("together", _("All together")), effects.together


def effect_figures(effects: TreatyEffects, closing_figures: Figures) -> dict[str, Figure]:
    rests_on = _INPUTS.union(*(one.inputs for name, one in closing_figures.items() if name == "coverage.scr"))
    found: dict[str, Figure] = {}
    for start, _label, effect in _lines(effects):
        name = effect.treaty.name if effect.treaty else effect.segment
        labels = (_TITLE,) if name else (_TITLE, N_("All together"))
        whole = Figure(start, 0.0, labels, "Art. 272", segment=name, inputs=_INPUTS)
        found |= {one.name: one for one in _figures(whole, effect, effects, rests_on)}
    return found


def _figures(whole: Figure, effect: TreatyEffect, effects: TreatyEffects, rests_on: frozenset[str]) -> Iterator[Figure]:
    def part(like: Figure, key: str, label: str, value: float) -> Figure:
        return replace(like, name=f"{whole.name}.{key}", labels=(*whole.labels, label), value=value)

    cost = replace(whole, formula=_COST, working=partial(_cost_working, effect.cost))
    yield part(cost, "premium", N_("Premium"), effect.cost.premium)
    yield part(cost, "cost", N_("Cost"), effect.cost.net)
    for prefix, position, without, scr_label, points_label in (
        ("", effects.position, effect.without, N_("SCR saved"), N_("Points of coverage")),
        (
            "compared_",
            effects.compared,
            effect.compared_without,
            N_("SCR saved, other rules"),
            N_("Points, other rules"),
        ),
    ):
        if without is None:
            continue
        gain = replace(whole, formula=_WITHOUT, working=partial(_positions, position, without), inputs=rests_on)
        yield part(gain, f"{prefix}scr", scr_label, saved := without.scr - position.scr)
        if position.coverage is not None and without.coverage is not None:
            points = 100 * (position.coverage - without.coverage)
            yield part(replace(gain, unit=""), f"{prefix}coverage", points_label, points)
        if not prefix and position.own_funds is not None and without.own_funds is not None:
            yield part(gain, "own_funds", N_("Effect on own funds"), position.own_funds - without.own_funds)
        if not prefix and saved > 1e-9 * position.scr:
            price = replace(gain, formula=_PRICE, is_ratio=True, parts=(f"{whole.name}.cost", f"{whole.name}.scr"))
            yield part(
                replace(price, working=None), "cost_of_capital", N_("Cost over SCR saved"), effect.cost.net / saved
            )


def _cost_working(cost: TreatyCost) -> TableExhibit:
    titles = _("Premium"), _("Commission"), _("Expected recoveries")
    return summed_working(zip(titles, (cost.premium, -cost.commission, -cost.recoveries), strict=True))


def _positions(position: Position, without: Position) -> TableExhibit:
    titles = {
        "scr": _("SCR"),
        "mcr": _("MCR"),
        "risk_margin": _("Risk margin"),
        "own_funds": _("Own funds"),
        "coverage": _("SCR coverage"),
    }
    rows = []
    for key, title in titles.items():
        before, after = getattr(without, key), getattr(position, key)
        change = None if before is None or after is None else after - before
        rows.append(row(title, before, after, change, kind="percent" if key == "coverage" else None))
    columns = [Column("name", _("Name"), "text"), Column("without", _("Without this cover"))]
    columns += [Column("with", _("With it")), Column("change", _("Change"))]
    return TableExhibit("working", _("Calculation"), columns, rows)


def effects_table(effects: TreatyEffects, unit: str) -> TableExhibit:
    rows = list[Row]()
    for start, label, _effect in _lines(effects):
        own = [effects.figures.get(f"{start}.{key}") for key in _COLUMNS]
        links = {column: one.name for column, one in enumerate(own, start=1) if one}
        rows.append(row(label, *(one and one.value for one in own), strong=isinstance(label, Term), figures=links))
    columns = [
        Column("treaty", _("Treaty"), "text"),
        Column("premium", _("Premium")),
        Column("cost", _("Cost")),
        Column("scr", _("SCR saved")),
        Column("cost_of_capital", _("Cost over SCR saved"), "percent"),
        Column("own_funds", _("Effect on own funds")),
        Column("coverage", _("Points of coverage"), "number"),
        Column("compared_scr", _("SCR saved, other rules")),
        Column("compared_coverage", _("Points, other rules"), "number"),
    ]
    note = _(
        "The cost is a year's premium less commission and expected recoveries. Each saving compares the closing with "
        "the same one without that treaty next year, so the savings do not add up. Other rules: {rules}."
    ).format(rules=_(RULE_SETS[effects.compared_rules]))
    return TableExhibit("reinsurance.effects", in_unit(_(_TITLE), unit), columns, rows, note)
