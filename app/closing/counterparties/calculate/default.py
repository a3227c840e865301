"""The figures of counterparty default risk, whose charges the projection computes from the counterparties."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from app.closing.accounts.inputs import STATUTORY_BALANCE_SHEET
from app.closing.counterparties.calculate.exposures import default_lines
from app.closing.counterparties.inputs import COUNTERPARTY_LIST
from app.closing.counterparties.messages import CounterpartyNotices
from app.closing.investments.inputs.asset_list import asset_list
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.rules.charges import ComputedCharges
from app.closing.rules.risks import risk_figure
from app.engine.counterparty_default import DERIVATIVES, TYPE_1, Counterparty, Type1, type_1_in_detail, type_2
from app.engine.notices import Notice
from app.engine.rules import Rules
from app.language import N_
from app.model.closing import Closing
from app.model.exhibits import TableExhibit
from app.model.figures import Figure, Rows, part_of
from app.model.messages import Message
from app.model.recording import recording
from app.model.tables import Table
from app.model.workings import summed_working

_OF_ITEMS = {"cash": "bank", "deposits_to_cedants": "deposit"}
_OF_ITEMS |= {f"{debtor}_receivables": "receivable" for debtor in ("insurance", "reinsurance", "other")}


@dataclass(frozen=True)
class Mitigation:
    """The capital of each underwriting module."""

    without_reinsurance: Mapping[str, float]
    with_reinsurance: Mapping[str, float]

    def of(self, module: str) -> float:
        return max(self.without_reinsurance[module] - self.with_reinsurance[module], 0.0)

    @property
    def effect(self) -> float:
        return sum(self.of(module) for module in self.with_reinsurance)


@dataclass(frozen=True, eq=False, kw_only=True)
class Default(ComputedCharges):
    counterparties: Sequence[Counterparty]  # with their recoverables and mitigating effects, and those of the assets
    type_1: Type1
    mitigation: Mitigation | None


def assess_default(
    closing: Closing,
    listed: Sequence[Counterparty],
    counterparties: Sequence[Counterparty],
    mitigation: Mitigation | None,
    rules: Rules,
) -> Default:
    """`listed` has one counterparty for each row of their table."""
    with recording(rules.rests_on) as on_debtors:
        table, assets, sheet = closing[COUNTERPARTY_LIST], asset_list(closing), closing[STATUTORY_BALANCE_SHEET]
    detail = type_1_in_detail(counterparties, rules)
    owed = {index: _OF_ITEMS[row["item"]] for index, row in enumerate(sheet.filled()) if row["item"] in _OF_ITEMS}
    kinds = {
        table.name: dict(enumerate(one.kind for one in listed)),
        ASSET_LIST.name: {line.row: line.treated.treatment for line in default_lines(assets)} if assets else {},
        sheet.name: owed,
    }
    rows_1, rows_2 = (
        {table: rows for table, own in kinds.items() if (rows := tuple(i for i in own if (own[i] in TYPE_1) == first))}
        for first in (True, False)
    )
    with recording(on_debtors):  # no reinsurer's share or mitigation reaches type 2
        second = tuple(_type_2(counterparties, rules, rows_2))
    figures = (*_type_1(counterparties, detail, mitigation, rows_1), *second)
    told = tuple(_review(table, listed, rules))
    return Default(figures=figures, notices=told, counterparties=counterparties, type_1=detail, mitigation=mitigation)


def _type_1(
    counterparties: Sequence[Counterparty], detail: Type1, mitigation: Mitigation | None, rows: Rows
) -> Iterator[Figure]:
    if not rows:
        return
    formula = N_("A multiple of the standard deviation of losses on reinsurers, banks and cedants.")
    top = risk_figure("default.type1", detail.charge, formula, workings=("scr.default",))
    formula = N_("√(variance between counterparties + variance within each), from their losses and probabilities.")
    deviation = part_of(top, "deviation", N_("Standard deviation"), detail.deviation, "Art. 201", formula)
    formula = N_("For a reinsurer, a share of (exposure + half its risk-mitigating effect), less collateral.")
    loss = part_of(top, "loss_given_default", N_("Loss given default"), detail.total_loss, "Art. 192", formula)
    yield replace(top, parts=(deviation.name, loss.name), parameters=("default.low_", "default.high_"))
    yield replace(deviation, parameters=("default.probability.", "default.variance."), rows=rows)
    keys = ["cash_loss", "reinsurance_loss", "encumbered_loss", "mitigation_share", "collateral_"]
    keys += sorted({f"{one.kind}." for one in counterparties if one.kind in DERIVATIVES})
    loss = replace(loss, parameters=tuple(f"default.{key}" for key in keys), rows=rows)
    if mitigation is None:
        yield loss
        return
    formula = N_("Underwriting capital without reinsurance less that with it. Reinsurers share it by what they owe.")
    effect = part_of(top, "mitigation", N_("Risk-mitigating effect"), mitigation.effect, "Art. 107, 196", formula)
    yield replace(loss, parts=(effect.name,))
    modules = tuple(f"scr.{module}" for module in mitigation.with_reinsurance)
    yield replace(effect, parts=modules, workings=("scr.default.mitigation",))


def _type_2(counterparties: Sequence[Counterparty], rules: Rules, rows: Rows) -> Iterator[Figure]:
    if rows:
        formula = N_("A share of overdue debts of intermediaries, plus a smaller share of other receivables.")
        parameters = ("default.overdue", "default.receivable", "default.mortgage.", "default.defaulted_loan.")
        figure = risk_figure("default.type2", type_2(counterparties, rules), formula, workings=("scr.default",))

        def working() -> TableExhibit:
            return summed_working((one.name, type_2([one], rules)) for one in counterparties)

        yield replace(figure, parameters=parameters, rows=rows, working=working)


def _review(table: Table, counterparties: Sequence[Counterparty], rules: Rules) -> Iterator[Notice]:
    names: dict[Message, list[str]] = {}
    for row, one in zip(table.rows, counterparties, strict=True):
        unmitigated = one.kind == "reinsurer" and one.share is None and "mitigation" not in row
        other_standing = one.solvency_ratio or one.status not in (None, "exempt")
        uncharged = one.kind == "defaulted_loan" and not rules["default.defaulted_loan.loss"]
        found = {
            CounterpartyNotices.exposure_added_to_share: one.share and row.get("exposure"),
            CounterpartyNotices.mitigation_missing: unmitigated,
            CounterpartyNotices.rating_prevails: one.credit_step is not None and other_standing,
            CounterpartyNotices.loan_in_spread_risk: uncharged,
        }
        for code in (code for code, applies in found.items() if applies):
            names.setdefault(code, []).append(one.name)
    return (code(names=tuple(found)) for code, found in names.items())
