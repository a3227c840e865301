"""Turning the proposed estimate into her own choices, which she can then edit one by one."""

from app.closing.reserving.calculate.proposal import proposed_for
from app.closing.reserving.calculate.segments import inputs_of
from app.closing.reserving.editing import comments_of, with_choice, with_comment, with_factor, with_weights
from app.closing.reserving.inputs.tables import TYPED_FACTORS
from app.engine.notices import Notice
from app.engine.reserving.proposal.weights import IS_CAPE_COD, METHODS
from app.language import _
from app.model.closing import Closing


def with_proposal_adopted(closing: Closing, segment: str) -> Closing:
    """Its factors and weights replace hers. Her typed ultimates, exclusions and comments stay."""
    inputs = inputs_of(closing, segment)
    proposed, modelled = proposed_for(inputs), inputs.modelled
    if isinstance(proposed, Notice) or not (proposal := proposed.proposal):
        return closing
    for kind, factors in proposal.factors.items():
        cleared = dict.fromkeys(one["step"] for one in inputs.rows_of(TYPED_FACTORS, kind))
        for step, factor in (cleared | dict(factors)).items():
            closing = with_factor(closing, segment, kind, step, factor)
    if proposal.tail:
        closing = with_choice(closing, segment, "paid", "tail", proposal.tail)
    if proposal.weights[:, IS_CAPE_COD].any():
        closing = with_choice(closing, segment, modelled, "decay", proposal.decay)
    closing = with_choice(closing, segment, modelled, "model", "chain_ladder")

    # The segment's model takes what the other methods leave.
    weights = {
        origin: {one: share for one, share in zip(METHODS, shares, strict=True) if one != ("chain_ladder", modelled)}
        for origin, shares in zip(proposed.triangle.origins, proposal.weights.tolist(), strict=True)
    }
    closing = with_weights(closing, segment, weights)
    said, source = (
        comments_of(closing, segment, modelled).get("model", ""),
        _("Factors and weights first taken from the proposed estimate."),
    )
    return closing if source in said else with_comment(closing, segment, modelled, "model", f"{said}\n{source}".strip())
