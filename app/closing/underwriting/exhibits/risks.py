"""The exhibits of annuities, of lapse, life and default risk, and of geographical diversification."""

from app.closing.rules.names import COUNTERPARTIES, SHOCKS
from app.closing.rules.risks import RISKS
from app.closing.undertaking.lines import RISK_SEGMENT_LABELS
from app.closing.underwriting.calculate.assessment import Underwriting
from app.closing.underwriting.exhibits.catastrophe import catastrophe_exhibits
from app.engine.counterparty_default import TYPE_1, default_probability, loss_given_default, type_2_rate
from app.language import _
from app.model.exhibits import Column, Exhibit, TableExhibit, Term, in_unit, row, total


def underwriting_exhibits(underwriting: Underwriting, unit: str) -> list[Exhibit]:
    """For the Capital step."""
    tables = (one(underwriting, unit) for one in (_lapse, _life_shocks, _geography, _counterparties, _mitigation))
    return [*catastrophe_exhibits(underwriting, unit), *(table for table in tables if table.rows)]


def _lapse(underwriting: Underwriting, unit: str) -> TableExhibit:
    segments = underwriting.business.segments
    rows = [
        row(segments[one.segment].name, one.unearned, one.provision, one.profit, one.net_profit, one.rate, one.net)
        for found in underwriting.lapses.segments.values()
        for one in found
    ]
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("unearned", _("Unearned")),
        Column("provision", _("Premium provision")),
        Column("profit", _("Expected profit")),
        Column("net_profit", _("Net of reinsurance")),
        Column("rate", _("Lapse rate"), "percent"),
        Column("charge", _("Charge")),
    ]
    note = _("A policy that lapses has its unearned premium refunded. Only segments that expect a profit lapse.")
    return TableExhibit("scr.lapse", in_unit(_("Lapse by segment"), unit), columns, rows, note)


def _life_shocks(underwriting: Underwriting, unit: str) -> TableExhibit:
    rows = [
        row(
            underwriting.business.segments[one.segment].name,
            Term(one.name, _(SHOCKS[one.name])),
            Term("entered", _("entered")) if one.entered else Term("computed", _("computed")),
            one.before,
            one.after,
            one.ceded_after - one.ceded_before,
            one.loss(),
        )
        for shocks in underwriting.life.shocks.values()
        for one in shocks
    ]
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("shock", _("Shock"), "text"),
        Column("source", _("Source"), "text"),
        Column("before", _("Gross before")),
        Column("after", _("Gross after")),
        Column("ceded_change", _("Change in recoverables")),
        Column("loss", _("Net loss")),
    ]
    return TableExhibit("scr.life_shocks", in_unit(_("Shocked best estimates"), unit), columns, rows)


def _geography(underwriting: Underwriting, unit: str) -> TableExhibit:
    rows = []
    for one in underwriting.geography.segments:
        name, volume = one.risk_segment, sum(one.volumes.values()) + one.unplaced
        term = Term(name, _(RISK_SEGMENT_LABELS[name]))
        rows.append(row(term, total(), volume, one.index, one.factor, strong=True, figure=f"volume_factor.{name}"))
        rows += [row(term, region, amount, None, None) for region, amount in one.volumes.items()]
        rows += [row(term, Term("none", _("none")), one.unplaced, None, None)] if one.unplaced else []
    columns = [
        Column("segment", _("Risk segment"), "text"),
        Column("region", _("Region"), "text"),
        Column("volume", _("Volume")),
        Column("index", "DIV", "factor"),
        Column("factor", _("Factor on the volume"), "factor"),
    ]
    return TableExhibit("scr.geography", in_unit(_("Geographical diversification"), unit), columns, rows)


def _counterparties(underwriting: Underwriting, unit: str) -> TableExhibit:
    rules, rows = underwriting.undertaking.rules, []
    for one in sorted(underwriting.default.counterparties, key=lambda one: one.kind not in TYPE_1):
        rates = (default_probability(one, rules), None) if one.kind in TYPE_1 else (None, type_2_rate(one.kind, rules))
        amounts = (one.exposure, one.mitigation or None, one.collateral or None, loss_given_default(one, rules))
        rows.append(row(one.name, Term(one.kind, _(COUNTERPARTIES[one.kind])), *amounts, *rates))
    columns = [
        Column("name", _("Name"), "text"),
        Column("kind", _("Kind"), "text"),
        Column("exposure", _("Exposure")),
        Column("mitigation", _("Risk-mitigating effect")),
        Column("collateral", _("Collateral")),
        Column("loss_given_default", _("Loss given default")),
        Column("probability", _("Probability of default"), "rate"),
        Column("type_2_rate", _("Type 2 shock"), "percent"),
    ]
    return TableExhibit("scr.default", in_unit(_("Counterparties"), unit), columns, rows)


def _mitigation(underwriting: Underwriting, unit: str) -> TableExhibit:
    rows = []
    if mitigation := underwriting.default.mitigation:
        for module, after in mitigation.with_reinsurance.items():
            before = mitigation.without_reinsurance[module]
            rows.append(row(Term(module, _(RISKS[module][0])), before, after, mitigation.of(module)))
        rows.append(row(total(), None, None, mitigation.effect, strong=True))
    columns = [
        Column("module", _("Module"), "text"),
        Column("without_reinsurance", _("Without reinsurance")),
        Column("with_reinsurance", _("With reinsurance")),
        Column("effect", _("Risk-mitigating effect")),
    ]
    return TableExhibit("scr.default.mitigation", in_unit(_("Capital saved by reinsurance"), unit), columns, rows)
