"""The construction study's step."""

from typing import Any

from app.closing.reserving.exhibits.development import unfitted_link_ratios
from app.closing.reserving.inputs.choices import SEED, SIMULATIONS
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.rules.inputs import OVERRIDES
from app.language import N_, _
from app.model.display import show_amount
from app.model.exhibits import Exhibit
from app.model.pages import Page, Step
from app.model.results import Results
from app.studies.construction import inputs
from app.studies.construction.inputs import CONSTRUCTION_CHOICES, SETTINGS, TITLE

_OF_THE_RISK = ("process", "factor_error", "deferred_variance", "scaling", "booked")
_OF_THE_PROVISIONS = tuple(one.key for one in CONSTRUCTION_CHOICES if one.key not in _OF_THE_RISK)


def _page(*exhibits: str, **more: Any) -> Page:
    return Page(exhibits, choices=_OF_THE_PROVISIONS, **more)


def _risk(exhibit: str) -> Page:
    return Page((exhibit,), settings=(SIMULATIONS, SEED, *SETTINGS), choices=_OF_THE_RISK, simulated=True)


def _provisions(results: Results, segment: str) -> list[tuple[str, str]]:
    from app.studies.construction.calculate.study import guarantees_of

    if not (guarantee := guarantees_of(results).by_segment.get(segment)):
        return []
    amounts = {
        guarantee.part_name("psap"): guarantee.provisions.psap,
        _("PSNEM"): guarantee.provisions.psnem,
        _("Reserve SCR"): guarantee.scr(),
    }
    return [(title, f"{show_amount(amount)} {results.unit}") for title, amount in amounts.items() if amount is not None]


def _refused_ratios(results: Results, segment: str) -> dict[str, Exhibit]:
    """Striking one out may mend the triangle."""
    from app.studies.construction.calculate.study import guarantees_of

    grids = guarantees_of(results).unfitted.get(segment, {})
    return {name: unfitted_link_ratios(*ratios) for name, ratios in grids.items() if ratios}


STEP = Step(
    "construction",
    TITLE,
    N_("What do the ten-year guarantees still owe, for claims that have occurred and for those to come?"),
    businesses=("construction",),
    welcome=N_(
        "For decennial liability and dommages-ouvrage. Import a listing of claims with their site year (DROC), or "
        "two triangles for the same segment: one by occurrence year, and the claims by site year. Premiums by "
        "site year and recoveries may follow. To see it at work, open the construction example from the File menu."
    ),
    by_segment=True,
    part_table=inputs.CONSTRUCTION_CHOICES_TABLE,
    part_headlines=_provisions,
    applies=lambda key, _closing, chosen: key != "tail_years" or "tail" in chosen,
    salvaged=_refused_ratios,
    groups={
        N_("Provisions"): {
            N_("Summary"): _page("summary"),
            N_("Chart"): _page("ultimates"),
            N_("Payments"): _page("payments"),
            N_("Choices"): _page("choices"),
        },
        N_("PSAP"): {
            N_("By occurrence year"): _page("by_occurrence"),
            N_("Link ratios"): _page("occurrence_ratios", exclusions=SEGMENTS),
            N_("Reconciliation"): _page("reconciliation"),
        },
        N_("PSNEM"): {
            N_("Economic"): _page("by_site_year"),
            N_("Regulatory"): _page("regulatory", empty=N_("The regulatory PSNEM needs the premiums by site year.")),
            N_("Triangle"): _page("triangle"),
            N_("Link ratios"): _page("link_ratios", exclusions=inputs.CONSTRUCTION_CHOICES_TABLE),
        },
        N_("Reserve risk"): {
            N_("Models"): _risk("risk"),
            N_("Distribution"): _risk("histogram"),
            N_("Reserve SCR"): _risk("scr"),
            N_("Consistency checks"): _risk("checks"),
        },
        N_("Inputs"): {
            N_("Premiums by site year"): _page(tables=(inputs.SITE_PREMIUMS,), by_segment=True),
            N_("Inflation scenarios"): _page(tables=(inputs.INFLATION_SCENARIOS,)),
            N_("Overridden parameters"): _page(tables=(OVERRIDES,)),
        },
    },
)
