"""The name and the article of each module and sub-module of the SCR."""

from typing import Any

from app.language import N_, _, in_every_language
from app.model.exhibits import Term
from app.model.fields import Choice
from app.model.figures import Figure

_SHARED_BY_LIFE_AND_HEALTH = (
    ("mortality", N_("Mortality"), 137, 152),
    ("longevity", N_("Longevity"), 138, 153),
    ("disability", N_("Disability"), 139, 154),
    ("expense", N_("Expense"), 140, 157),
    ("revision", N_("Revision"), 141, 158),
    ("lapse", N_("Lapse"), 142, 159),
)

RISKS: dict[str, tuple[str, str]] = {
    "total": (N_("SCR"), "Directive, Art. 103"),
    "basic": (N_("Basic SCR"), "Art. 87"),
    "market": (N_("Market"), "Art. 164"),
    "market.interest": (N_("Interest rate"), "Art. 165"),
    "market.equity": (N_("Equity"), "Art. 168"),
    "market.property": (N_("Property"), "Art. 174"),
    "market.spread": (N_("Spread"), "Art. 175"),
    "market.concentration": (N_("Concentration"), "Art. 182"),
    "market.currency": (N_("Currency"), "Art. 188"),
    "default": (N_("Counterparty default"), "Art. 189"),
    "default.type1": (N_("Type 1 exposures"), "Art. 200"),
    "default.type2": (N_("Type 2 exposures"), "Art. 202"),
    "life": (N_("Life"), "Art. 136"),
    **{f"life.{key}": (label, f"Art. {life}") for key, label, life, _health in _SHARED_BY_LIFE_AND_HEALTH},
    "life.catastrophe": (N_("Catastrophe"), "Art. 143"),
    "health": (N_("Health"), "Art. 144"),
    "health.nslt": (N_("Not similar to life"), "Art. 145"),
    "health.premium_reserve": (N_("Premium and reserve"), "Art. 146"),
    "health.lapse": (N_("Lapse"), "Art. 150"),
    "health.slt": (N_("Similar to life"), "Art. 151"),
    **{f"health.slt.{key}": (label, f"Art. {health}") for key, label, _life, health in _SHARED_BY_LIFE_AND_HEALTH},
    "health.catastrophe": (N_("Catastrophe"), "Art. 160"),
    "non_life": (N_("Non-life"), "Art. 114"),
    "non_life.premium_reserve": (N_("Premium and reserve"), "Art. 115"),
    "non_life.catastrophe": (N_("Catastrophe"), "Art. 119"),
    "non_life.lapse": (N_("Lapse"), "Art. 118"),
    "intangibles": (N_("Intangible assets"), "Art. 203"),
    "operational": (N_("Operational"), "Art. 204"),
    "adjustment": (N_("Loss absorption"), "Art. 205"),
    "adjustment.provisions": (N_("By provisions"), "Art. 206"),
    "adjustment.deferred_taxes": (N_("By deferred taxes"), "Art. 207"),
}


def risk_path(risk: str) -> list[str]:
    """The untranslated labels from the module down to this risk."""
    parts = risk.split(".")
    return [RISKS[".".join(parts[: depth + 1])][0] for depth in range(len(parts))]


def risk_figure(risk: str, value: float, formula: str, **more: Any) -> Figure:
    labels = risk_path(risk) if risk in ("total", "basic") else [RISKS["total"][0], *risk_path(risk)]
    return Figure(f"scr.{risk}", value, tuple(labels), RISKS[risk][1], formula, **more)


class RiskChoice(Choice):
    def _labels(self, value: Any) -> list[str]:
        paths = zip(*(in_every_language(label) for label in risk_path(value)), strict=True)
        return [f"scr.{value}", *(" ".join(path) for path in paths)]

    def show(self, value: Any) -> str:
        return risk_name(value)


def risk_name(risk: str) -> str:
    return " › ".join(_(label) for label in risk_path(risk))


def risk_term(risk: str) -> Term:
    return Term(risk, _(RISKS[risk][0]))


def diversification_term() -> Term:
    return Term("diversification", _("Diversification"))
