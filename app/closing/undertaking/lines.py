"""The lines of business of Annex I: their names, and where each goes in the standard formula."""

from typing import Any

from app.engine.lines import Line
from app.language import N_, _, in_every_language
from app.model.fields import Choice

# In the order of Annex I. Proportional reinsurance follows, in the same order and the same risk segments.
_DIRECT = (
    ("health", "medical_expense", N_("Medical expense")),
    ("health", "income_protection", N_("Income protection")),
    ("health", "workers_compensation", N_("Workers' compensation")),
    ("non_life", "motor_liability", N_("Motor vehicle liability")),
    ("non_life", "other_motor", N_("Other motor")),
    ("non_life", "marine_aviation_transport", N_("Marine, aviation and transport")),
    ("non_life", "fire", N_("Fire and other damage to property")),
    ("non_life", "general_liability", N_("General liability")),
    ("non_life", "credit", N_("Credit and suretyship")),
    ("non_life", "legal_expenses", N_("Legal expenses")),
    ("non_life", "assistance", N_("Assistance")),
    ("non_life", "miscellaneous", N_("Miscellaneous financial loss")),
)
_OTHERS = (
    ("health", "non_proportional_health", N_("Non-proportional health reinsurance")),
    ("non_life", "non_proportional_casualty", N_("Non-proportional casualty reinsurance")),
    ("non_life", "non_proportional_marine", N_("Non-proportional marine, aviation and transport reinsurance")),
    ("non_life", "non_proportional_property", N_("Non-proportional property reinsurance")),
    ("health.slt", "slt_health", N_("Health insurance similar to life")),
    ("life", "with_profit", N_("Insurance with profit participation")),
    ("life", "unit_linked", N_("Index-linked and unit-linked insurance")),
    ("life", "other_life", N_("Other life insurance")),
    ("health.slt", "health_annuities", N_("Health annuities from non-life contracts")),
    ("life", "other_annuities", N_("Other annuities from non-life contracts")),
    ("health.slt", "health_reinsurance", N_("Health reinsurance")),
    ("life", "life_reinsurance", N_("Life reinsurance")),
)
_ALL = dict(enumerate((*_DIRECT, *_DIRECT, *_OTHERS), start=1))
_PROPORTIONAL = N_("{line} (proportional reinsurance)")

LINES = {number: Line(number, module, risk) for number, (module, risk, _label) in _ALL.items()}
RISK_SEGMENT_LABELS = {risk: label for _module, risk, label in _ALL.values()}


def _is_proportional(number: int) -> bool:
    return len(_DIRECT) < number <= 2 * len(_DIRECT)


def line_name(number: int) -> str:
    name = _(_ALL[number][2])
    return f"{number} · " + (_(_PROPORTIONAL).format(line=name) if _is_proportional(number) else name)


class LineChoice(Choice):
    def _labels(self, value: Any) -> list[str]:
        names = super()._labels(value)
        if _is_proportional(value):
            names = [form.format(line=name) for form, name in zip(in_every_language(_PROPORTIONAL), names, strict=True)]
        return [*names, *(f"{value} {name}" for name in names), *(f"{name} insurance" for name in names)]

    def show(self, value: Any) -> str:
        return line_name(value)

    def expects(self) -> str:
        return _("a line of business from 1 to 36, or its name")


LINE_OF_BUSINESS = LineChoice(
    "lob",
    N_("Line of business"),
    N_("The line of Annex I, by its number or its name."),
    required=True,
    aliases=("line", "ligne", "branche"),
    options={number: label for number, (_module, _risk, label) in _ALL.items()},
    synonyms={
        **{line.risk_segment: number for number, line in LINES.items() if not _is_proportional(number)},
        **dict.fromkeys(("frais de soins", "frais de santé"), 1),
        **dict.fromkeys(("perte de revenus", "pertes de revenus"), 2),
        **dict.fromkeys(("RC auto", "RC automobile"), 4),
        "MAT": 6,
        **dict.fromkeys(("fire and property", "incendie", "dommages aux biens"), 7),
        "RC générale": 8,
    },
    loose_names=("ligne d'activité", "ligne métier", "LoB S2"),
)
