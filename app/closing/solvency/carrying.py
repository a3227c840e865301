"""The SCR of an earlier date, reported again at a quarter's end (Article 102 of the Directive)."""

from collections.abc import Iterator
from dataclasses import replace

from app.closing.rules.rule_sets import in_force
from app.closing.solvency.calculate import Assessment
from app.closing.solvency.inputs import CARRIED_FROM, CARRIED_SCR
from app.closing.solvency.messages import SolvencyNotices
from app.engine.notices import Notice
from app.language import N_, _
from app.model.errors import Incomplete, InputError
from app.model.figures import Figure
from app.model.tables import SETTINGS_TABLE

_SIGNIFICANT = 0.1  # as Article 279 presumes of a deviation


def as_reported(assessment: Assessment) -> Assessment:
    closing = assessment.closing
    if CARRIED_SCR.key not in closing.settings:
        return assessment
    if closing.period.is_year_end:
        text = _("The SCR is calculated at every year-end. Empty the carried SCR.")
        raise InputError(text, SETTINGS_TABLE.place().at(column=CARRIED_SCR.key))
    if (day := closing[CARRIED_FROM]) is None or day >= closing.valuation_date:
        text = _("Give the date of the carried SCR, which is before the valuation date.")
        raise Incomplete(text, SETTINGS_TABLE.place().at(column=CARRIED_FROM.key))
    return replace(assessment, carries_scr=True)


def carried_figures(assessment: Assessment, computed: Figure) -> tuple[Figure, Figure]:
    """The SCR as it is reported, and as today's inputs give it."""
    formula = N_("Carried from its last calculation. The MCR and own funds are those of today.")
    inputs, value = frozenset((CARRIED_SCR.key, CARRIED_FROM.key)), assessment.scr
    carried = Figure(computed.name, value, computed.labels, "Directive, Art. 102", formula, entered=True, inputs=inputs)
    return carried, replace(computed, name="scr.computed", value=assessment.computed_scr, labels=(N_("SCR computed"),))


def carrying_notices(assessment: Assessment) -> Iterator[Notice]:
    if not assessment.carries_scr:
        return
    closing, carried, computed = assessment.closing, assessment.scr, assessment.computed_scr
    day = closing[CARRIED_FROM] or closing.valuation_date
    yield SolvencyNotices.scr_carried(day=day, computed=computed).at(CARRIED_SCR.key)
    if in_force(day) != in_force(closing.valuation_date):
        yield SolvencyNotices.scr_carried_over_rules(day=day).at(CARRIED_SCR.key)
    elif not assessment.stopped and abs(computed - carried) > _SIGNIFICANT * carried:
        yield SolvencyNotices.scr_carried_differs(carried=carried, computed=computed).at(CARRIED_SCR.key)
