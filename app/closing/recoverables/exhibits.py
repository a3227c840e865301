"""The tables of reinsurance."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from app.closing.provisions.figures import treaty_figure_name
from app.closing.recoverables.position import NetPosition, Provision
from app.engine.arrays import Amounts
from app.engine.reinsurance.programme import InuringTreaty
from app.language import _
from app.model.exhibits import Column, TableExhibit, Term, in_unit, row, total
from app.model.figures import Figures


def position_exhibits(position: NetPosition, figures: Figures, unit: str) -> Iterator[TableExhibit]:
    if position.treaties:
        yield _net_table(position, figures, unit)
        yield _treaty_table(position, figures, unit)
    if position.treaties and position.reinsurers:
        yield _reinsurer_table(position, unit)


def _name(treaty: InuringTreaty | None) -> str | Term:
    return treaty.name if treaty else Term("ceded_share", _("No named treaty"))


def _net_table(position: NetPosition, figures: Figures, unit: str) -> TableExhibit:
    """A treaty has one column, whatever the number of its rows in the programme."""
    names = list(dict.fromkeys(_name(treaty) for one in position.provisions for treaty in one.ceded))
    labels = {"other": _("Other claims and expenses"), "premiums": _("Premium provision")}

    def cells(provisions: Iterable[Provision], adjustment: float = 0.0) -> list[float | None]:
        gross, ceded = 0.0, defaultdict[str | Term, float](float)
        for one in provisions:
            gross += one.gross
            for treaty, amount in one.ceded.items():
                ceded[_name(treaty)] += amount
        recovered = sum(ceded.values()) + adjustment
        return [gross, recovered, gross - recovered, *map(ceded.get, names)]

    rows = []
    for segment, adjustment in position.adjustments.items():
        own = [one for one in position.provisions if one.segment == segment]
        # A row opens only a figure that it shows, and this one comes before the default adjustment.
        name = f"best_estimate.ceded.segment.{segment}"
        shows_it = name in figures and not adjustment
        rows.append(row(segment, *cells(own, adjustment), strong=True, figure=name if shows_it else ""))
        for one in own if any(one.ceded for one in own) else ():
            part = str(one.part) if isinstance(one.part, int) else Term(one.part, labels[one.part])
            rows.append(row(part, *cells([one]), indent=1))
        if adjustment:
            label, blanks = Term("default_adjustment", _("Default adjustment")), [None] * len(names)
            rows.append(row(label, None, adjustment, -adjustment, *blanks, indent=1))
    links = {1: "best_estimate.gross", 2: "best_estimate.recoverables", 3: "best_estimate.net"}
    rows.append(
        row(total(), *cells(position.provisions, sum(position.adjustments.values())), strong=True, figures=links)
    )
    columns = [Column("segment", _("Segment and accident year"), "text"), Column("gross", _("Gross"))]
    columns += [Column("ceded", _("Ceded")), Column("net", _("Net"))]
    columns += [Column(f"treaty.{one}" if isinstance(one, str) else "ceded_share", str(one)) for one in names]
    note = _("Present values. The last columns split what is ceded by treaty, before the default adjustment.")
    return TableExhibit("reinsurance.net", in_unit(_("From gross to net"), unit), columns, rows, note)


def _treaty_table(position: NetPosition, figures: Figures, unit: str) -> TableExhibit:
    sums = defaultdict[str | Term, Amounts](lambda: np.zeros(6))
    for one in position.treaties:
        parts = one.claims, one.future_claims, one.commissions, one.premiums, one.reinstatements, one.recoverables
        sums[_name(one.treaty)] += parts
    rows = []
    for name, amounts in sums.items():
        figure = treaty_figure_name(name) if isinstance(name, str) else ""
        rows.append(row(name, *amounts, figure=figure if figure in figures else ""))
    rows.append(row(total(), *np.sum(list(sums.values()), axis=0), strong=True, figure="best_estimate.ceded"))
    columns = [
        Column("treaty", _("Treaty"), "text"),
        Column("claims", _("Claims outstanding")),
        Column("future_claims", _("Future claims")),
        Column("commissions", _("Commissions")),
        Column("premiums", _("Premiums to pay")),
        Column("reinstatements", _("Reinstatement premiums")),
        Column("recoverables", _("Ceded")),
    ]
    note = _(
        "Present values, before the default adjustment. Ceded shares, entered flows and listings have no named treaty."
    )
    return TableExhibit("reinsurance.by_treaty", in_unit(_("Recoverables by treaty"), unit), columns, rows, note)


def _reinsurer_table(position: NetPosition, unit: str) -> TableExhibit:
    amounts = [
        [
            *(part.sum() for part in (one.claims, one.premiums, one.adjustment)),
            *(one.recoverables, one.reinsurer.deposit, one.reinsurer.collateral, one.reinsurer.mitigation),
        ]
        for one in position.reinsurers
    ]
    links = {3: "best_estimate.default_adjustment", 4: "best_estimate.recoverables"}
    rows = [row(one.reinsurer.name, *own) for one, own in zip(position.reinsurers, amounts, strict=True)]
    rows.append(row(total(), *np.sum(amounts, axis=0), strong=True, figures=links))
    columns = [
        Column("reinsurer", _("Reinsurer"), "text"),
        Column("claims", _("Claims")),
        Column("premiums", _("Premiums")),
        Column("default_adjustment", _("Default adjustment")),
        Column("recoverables", _("Recoverables")),
        Column("deposit", _("Cash deposit")),
        Column("collateral", _("Collateral")),
        Column("mitigation", _("Risk-mitigating effect")),
    ]
    return TableExhibit("reinsurance.by_reinsurer", in_unit(_("Recoverables by reinsurer"), unit), columns, rows)
