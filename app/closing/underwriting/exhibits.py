"""The exhibits of catastrophe, lapse, life and default risk, and of geographical diversification."""

from collections.abc import Iterator, Sequence

from app.closing.protection.exhibits import proposals_table
from app.closing.reinsurance.calculate.programme import is_implied
from app.closing.rules.names import CHARGES, COUNTERPARTIES, NATURAL_PERILS, SHOCKS, TREATIES
from app.closing.rules.risks import diversification_term, risk_term
from app.closing.undertaking.lines import RISK_SEGMENT_LABELS
from app.closing.underwriting.calculate.assessment import Underwriting
from app.closing.underwriting.calculate.catastrophe import NON_LIFE
from app.closing.underwriting.figures import figure_name
from app.engine.capital.catastrophe.charge import Charge
from app.engine.capital.catastrophe.natural import FRANCE, RegionalLoss
from app.engine.counterparty_default import TYPE_1, default_probability, loss_given_default, type_2_rate
from app.language import _
from app.model.exhibits import ChartExhibit, Column, Exhibit, Row, TableExhibit, Term, in_unit, row, series, total


def underwriting_exhibits(underwriting: Underwriting, unit: str) -> list[Exhibit]:
    """For the Capital step."""
    tables = (one(underwriting, unit) for one in (_lapse, _life_shocks, _geography, _counterparties, _mitigation))
    proposed = proposals_table(underwriting.business.closing, underwriting.business.proposals, unit)
    return [*catastrophe_exhibits(underwriting, unit), *(table for table in (proposed, *tables) if table.rows)]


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
    rows = []
    for one in (one for shocks in underwriting.life.shocks.values() for one in shocks):
        segment, shock = underwriting.business.segments[one.segment].name, Term(one.name, _(SHOCKS[one.name]))
        source = Term("entered", _("entered")) if one.entered else Term("computed", _("computed"))
        source = Term("simplified", _("simplified")) if one.terms else source
        rows.append(row(segment, shock, source, one.before, one.after, one.ceded_after - one.ceded_before, one.loss()))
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
    rows, denied = [], []
    if mitigation := underwriting.default.mitigation:
        denied = [mitigation.unrecognised_share] if mitigation.unrecognised else []
        for module, after in mitigation.with_reinsurance.items():
            before, effect = mitigation.without_reinsurance[module], mitigation.of(module)
            rows.append(row(risk_term(module), before, after, effect, *(share * effect for share in denied)))
        effect = mitigation.effect
        rows.append(row(total(), None, None, effect, *(share * effect for share in denied), strong=True))
    columns = [
        Column("module", _("Module"), "text"),
        Column("without_reinsurance", _("Without reinsurance")),
        Column("with_reinsurance", _("With reinsurance")),
        Column("effect", _("Risk-mitigating effect")),
        *([Column("unrecognised", _("Reinsurance not recognised"))] if denied else []),
    ]
    return TableExhibit("scr.default.mitigation", in_unit(_("Capital saved by reinsurance"), unit), columns, rows)


def catastrophe_exhibits(underwriting: Underwriting, unit: str) -> Iterator[Exhibit]:
    shown = {figure.name for figure in underwriting.computed.figures}
    for risk, catastrophe in underwriting.catastrophes.items():
        if (charge := catastrophe.charge) is None or f"scr.{risk}" not in shown:
            continue
        title = _("Non-life catastrophe") if risk == NON_LIFE else _("Health catastrophe")
        yield _tree(risk, charge, in_unit(title, unit))
        if risk == NON_LIFE and charge.parts:
            yield _gross_and_net(risk, charge, unit)
        if catastrophe.regional:
            yield _regions(risk, charge, catastrophe.regional, unit)
            yield _zones(risk, catastrophe.regional, unit)
        if (treaties := _treaties(risk, charge, in_unit(_("{title}, by treaty").format(title=title), unit))).rows:
            yield treaties


def _term(name: str) -> Term:
    return Term(name.lower(), _(CHARGES.get(name, name)))


def _scenario(path: tuple[str, ...]) -> Term:
    names = [name for name in path[1:] if name not in ("natural", "man_made")]
    return Term(".".join(names).lower(), " › ".join(_term(name).label for name in names))


def _tree(risk: str, charge: Charge, title: str) -> TableExhibit:
    def rows(node: Charge, path: tuple[str, ...]) -> Iterator[Row]:
        settlement, depth = node.settlement, len(path) - 1
        ceded = (settlement.recovered, settlement.reinstated) if settlement else (None, None)
        cells = (_term(node.name), node.details.get("exposure"), node.gross, *ceded, node.net)
        yield row(*cells, strong=depth < 2, indent=depth, figure=figure_name(risk, path))
        for part in node.parts:
            yield from rows(part, (*path, part.name))
        if len(node.parts) > 1:
            gross = node.gross - sum(part.gross for part in node.parts)
            yield row(diversification_term(), None, gross, None, None, node.diversification, indent=depth + 1)

    columns = [
        Column("risk", _("Risk"), "text"),
        Column("exposure", _("Exposure")),
        Column("gross", _("Gross")),
        Column("recoveries", _("Recoveries")),
        Column("reinstatement_premiums", _("Reinstatement premiums")),
        Column("net", _("Net")),
    ]
    note = _("Each scenario goes through the programme by itself. The net losses are then aggregated.")
    return TableExhibit(f"scr.{risk}", title, columns, list(rows(charge, (charge.name,))), note)


def _gross_and_net(risk: str, charge: Charge, unit: str) -> ChartExhibit:
    perils = [one for part in charge.parts for one in (part.parts if part.name in ("natural", "man_made") else [part])]
    gross = series("gross", _("Gross"), [one.gross for one in perils])
    net = series("net", _("Net"), [one.net for one in perils])
    title, terms = _("Catastrophe losses before and after reinsurance"), [_term(one.name) for one in perils]
    return ChartExhibit(f"scr.{risk}.perils", title, terms, [gross, net], _("Peril"), in_unit(_("Charge"), unit))


def _regions(risk: str, charge: Charge, losses: Sequence[RegionalLoss], unit: str) -> TableExhibit:
    nodes = {path[-2:]: (path, node) for path, node in charge.walk()}
    rows = []
    for loss in losses:
        path, node = nodes[loss.peril, loss.region]
        weighted = loss.weights @ loss.sums_insured
        amounts = (node.details["exposure"], weighted, loss.factor, node.details["specified_loss"])
        scenarios = (node.details.get(key) for key in ("scenario_a", "scenario_b"))
        rows.append(row(_scenario(path), *amounts, *scenarios, node.net, figure=figure_name(risk, path)))
    columns = [
        Column("scenario", _("Scenario"), "text"),
        Column("sum_insured", _("Sum insured")),
        Column("weighted", _("Weighted sum")),
        Column("factor", _("Region's factor"), "rate"),
        Column("specified_loss", _("Specified loss")),
        Column("scenario_a", _("Scenario A, net")),
        Column("scenario_b", _("Scenario B, net")),
        Column("net", _("Net")),
    ]
    note = _("Sums insured include vehicles at their multiple. The specified loss is after diversification over zones.")
    return TableExhibit(f"scr.{risk}.regions", in_unit(_("Natural perils by region"), unit), columns, rows, note)


def _zones(risk: str, losses: Sequence[RegionalLoss], unit: str) -> TableExhibit:
    french = {loss.peril: loss.factor * loss.weights * loss.sums_insured for loss in losses if loss.region == FRANCE}
    rows = [
        row(Term(zone, f"{zone:02}" if zone else _("No known zone")), *amounts)
        for zone, amounts in enumerate(zip(*french.values(), strict=True))
        if any(amounts)
    ]
    columns = [Column("zone", _("Zone"), "text"), *(Column(peril, _(NATURAL_PERILS[peril])) for peril in french)]
    note = _("The region's factor × the zone's weight × its sum insured, before diversification and reinsurance.")
    return TableExhibit(f"scr.{risk}.zones", in_unit(_("Natural perils by French zone"), unit), columns, rows, note)


def _treaties(risk: str, charge: Charge, title: str) -> TableExhibit:
    rows = []
    for path, node in charge.walk():
        if (settlement := node.settlement) is None:
            continue
        left = settlement.gross
        for treaty, amount in settlement.recoveries.items():
            left -= amount
            name = Term("ceded_share", _("Ceded share")) if is_implied(treaty) else treaty.name
            terms = (name, Term(treaty.kind, _(TREATIES[treaty.kind])), treaty.order or None)
            rows.append(row(_scenario(path), *terms, amount, settlement.reinstatement_premiums[treaty], left))
    columns = [
        Column("scenario", _("Scenario"), "text"),
        Column("treaty", _("Treaty"), "text"),
        Column("kind", _("Kind"), "text"),
        Column("order", _("Inuring order"), "integer"),
        Column("recoveries", _("Recoveries")),
        Column("reinstatement_premiums", _("Reinstatement premiums")),
        Column("retained", _("Loss retained")),
    ]
    return TableExhibit(f"scr.{risk}.treaties", title, columns, rows)
