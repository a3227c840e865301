"""The proposed estimate: its weights, why they are what they are, and its range."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from app.closing.reserving.calculate.given import TriangleInputs
from app.closing.reserving.calculate.proposal import calibrated_range, proposed_for
from app.closing.reserving.exhibits.methods import method_name
from app.closing.reserving.messages import ReservingNotices
from app.engine.arrays import Amounts
from app.engine.notices import Notice
from app.engine.reserving.proposal.estimate import each_method
from app.engine.reserving.proposal.weights import METHODS
from app.engine.reserving.result import Proposal, Reserving
from app.engine.validation.ranges import COVERAGE
from app.language import _
from app.model.display import show_amount, show_number, show_percent
from app.model.exhibits import Column, TableExhibit, Term, in_unit, row, total

_each_method = lru_cache(maxsize=32)(each_method)


def proposal_table(inputs: TriangleInputs, selected: Reserving, unit: str) -> TableExhibit:
    title = _("Proposed estimate, without the large claims") if inputs.large else _("Proposed estimate")
    proposed, origin = proposed_for(inputs), Column("origin", _("Origin"), "text")
    if isinstance(proposed, Notice):
        return TableExhibit("proposal", title, [origin], [], ReservingNotices.describe(proposed))
    assert proposed.proposal, "it was reserved as proposed"
    proposal, methods = proposed.proposal, _each_method(proposed)
    used, has_both = list(methods), "incurred" in proposal.factors
    names = [method_name(METHODS[column], has_both) for column in used]
    columns = [origin, Column("proposed", _("Proposed reserve")), Column("selected", _("Selected reserve"))]
    columns += [Column(".".join(METHODS[one]), name, "percent") for one, name in zip(used, names, strict=True)]

    weights, sizes = proposal.weights[:, used], np.abs(proposed.reserves)
    overall = np.average(weights, axis=0, weights=sizes if sizes.any() else None)
    # What she decides on comes first, since a monthly triangle has dozens of origins.
    rows = [row(total(), proposed.reserves.sum(), selected.reserves.sum(), *overall, strong=True)]
    alone = (one.reserves.sum() if proposal.usable[:, column].all() else None for column, one in methods.items())
    rows.append(row(Term("alone", _("Alone, with the proposed factors")), None, None, *alone, kind="amount"))
    if proposal.errors.any():
        rows.append(row(Term("back_test", _("Error in the back-test")), None, None, *proposal.errors[used]))
    by_origin = zip(proposed.triangle.origins, proposed.reserves, selected.reserves, *weights.T, strict=True)
    rows += [row(*cells) for cells in reversed(list(by_origin))]
    note = " ".join([_why(proposal.errors[used], overall, names), *_remarks(proposed, proposal, unit)])
    return TableExhibit("proposal", in_unit(title, unit), columns, rows, note)


def _why(errors: Amounts, weights: Amounts, names: list[str]) -> str:
    if len(names) == 1:
        return _("With paid claims alone it is a chain ladder. Premiums by origin or incurred claims would improve it.")
    first = int(np.argmax(weights))
    details = {"method": names[first], "weight": show_percent(weights[first], 0)}
    if not errors.any():
        text = _("“{method}” weighs most, {weight}, as its kind did better on real outcomes.")
    elif errors[first] == errors.min():
        text = _("“{method}” weighs most, {weight}, because it foretold this triangle's latest diagonals best.")
    else:
        text = _(
            "“{method}” weighs most, {weight}, as its kind did better on real outcomes, although “{other}” foretold "
            "this triangle's latest diagonals better."
        )
    return text.format(other=names[int(np.argmin(errors))], **details)


def _remarks(proposed: Reserving, proposal: Proposal, unit: str) -> Iterator[str]:
    if proposed.error and proposed.error.total > 0:
        found = calibrated_range(proposed, float(proposed.reserves.sum()), proposed.error.total)[0]
        yield _("Its {coverage} range runs from {low} to {high}.").format(
            coverage=show_percent(COVERAGE, 0),
            low=show_amount(found.low),
            high=f"{show_amount(found.high)} {unit}".strip(),
        )
    yield _("Its factors favour recent ratios, and trust the few late ones only in part.")
    if proposal.tail:
        yield _("The case reserves give paid claims a tail of {factor}.").format(factor=show_number(proposal.tail, 4))
    yield from map(ReservingNotices.describe, proposal.notices)
    yield _("The rule behind the weights and the range was learnt on American yearly triangles of 1988 to 1997.")
