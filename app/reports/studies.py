"""What each study shows. Its exhibits are imported only when the input holds it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase

from app.language import N_
from app.model.exhibits import Exhibit, Section
from app.model.feature import FeatureResults


@dataclass(frozen=True)
class Presentation:
    """A section is named `<study>` or `<study>.<part>`, and its exhibits `<study>.<key>` or `<study>.<key>.<part>`."""

    sections: Callable[[FeatureResults, str], Iterable[Section]]  # from its findings, which may be empty, and the unit
    headlines: tuple[str, ...]  # the names of the figures of its summary; * stands for a name of hers
    introduction: str  # of its chapter in the report
    reported: tuple[str, ...]  # the keys of the exhibits of that chapter, in order


def _construction(findings: FeatureResults, unit: str) -> Iterable[Section]:
    from app.studies.construction.exhibits.sections import construction_sections

    return construction_sections(findings, unit)


_CONSTRUCTION = Presentation(
    _construction,
    tuple(
        f"construction.{key}"
        for key in (
            *("psap", "psap.ibnr", "psnem", "psnem.chain_ladder", "psnem.regulatory"),
            *("total", "total.sd", "total.one_year_sd", "scr"),
        )
    ),
    N_(
        "The PSAP provides for the claims that have occurred, and the PSNEM for those that sites already open "
        "will bring until their guarantee ends. The economic PSNEM is the chain ladder of the claims by site "
        "year, once each occurrence year is at its ultimate. Their risk comes from a nested bootstrap, in "
        "which each simulated PSAP gives its own site-year triangle."
    ),
    (
        *("summary", "ultimates", "choices", "by_occurrence", "by_site_year", "regulatory", "payments"),
        *("risk", "histogram", "scr", "checks", "reconciliation"),
    ),
)


def _mortality(findings: FeatureResults, unit: str) -> Iterable[Section]:
    from app.studies.mortality.exhibits.sections import mortality_sections

    return mortality_sections(findings, unit)


_MORTALITY = Presentation(
    _mortality,
    tuple(
        f"mortality.{key}"
        for key in (
            *("exposure", "deaths", "expected_deaths", "actual_to_expected"),
            *("life_expectancy.male", "life_expectancy.female", "life_expectancy.unisex"),
        )
    ),
    N_(
        "Members are observed from their entry, or the start of the period, to their exit, or its end. Their deaths "
        "are compared with those that the reference table expects. The crude rates are then smoothed over the ages "
        "that have enough deaths, and extended to the others. This is a best-estimate table: it holds no margin of "
        "prudence, and is not a certified table."
    ),
    (
        *("account", "populations", "by_population", "deaths_chart", "by_age", "by_year", "cox", "expectancies"),
        *("annuities", "fit", "logits", "methods", "parameters", "survival", "by_decade"),
    ),
)


def _scenarios(findings: FeatureResults, _unit: str) -> Iterable[Section]:
    from app.studies.scenarios.exhibits.sections import scenario_sections

    return scenario_sections(findings)


_SCENARIOS = Presentation(
    _scenarios,
    tuple(
        f"scenarios.{name}.{key}"
        for name in ("inflation", "short_rate", "long_rate", "equity_return", "property_return")
        for key in ("mean.1", "sd.1", "mean.10", "sd.10")
    ),
    N_(
        "The scenarios are real-world, in yearly steps, after Ahlgrim's model. Inflation, real rates, the dividend "
        "yield and the return of property revert to their long-run levels, and equities earn a random excess over "
        "the short rate. Their yearly errors are correlated. Other models may replace those of rates and equities: "
        "the parameters show which are used, and where each value comes from."
    ),
    (
        *("parameters", "correlations", "history", "past_returns", "regressions", "tests"),
        *("inflation", "short_rate", "long_rate"),
        *("curve", "future_curve", "equity_return", "dividend_yield", "property_return", "defaults", "checks"),
    ),
)


def _allocation(findings: FeatureResults, unit: str) -> Iterable[Section]:
    from app.studies.allocation.exhibits.sections import allocation_sections

    return allocation_sections(findings, unit)


_ALLOCATION = Presentation(
    _allocation,
    tuple(f"allocation.{key}" for key in ("mean", "undiversified", "capital", "diversification_benefit")),
    N_(
        "The risks are arranged in a tree, and a copula joins the members of each group. Their simulated losses are "
        "reordered to follow it, from the lowest groups to the top. The capital is measured on the total, and shared "
        "between the risks by Euler's method and five others. It does not enter the SCR of the standard formula."
    ),
    (
        *("tree", "copulas", "calibration", "opinions", "capital", "shares", "methods", "measures", "levels"),
        *("histogram", "families", "functions", "approximations"),
    ),
)


def _treaty(findings: FeatureResults, unit: str) -> Iterable[Section]:
    from app.studies.treaty.exhibits.sections import treaty_sections

    return treaty_sections(findings, unit)


_TREATY = Presentation(
    _treaty,
    tuple(f"treaty.*.{key}" for key in ("burning_cost", "technical_premium", "quoted_to_technical", "coverage")),
    N_(
        "Each treaty is priced as a reinsurer would price it. Past premiums and claims are brought to the prices of "
        "the coming year and to ultimate. The expected loss is discounted along its payments, and the technical "
        "premium adds the reinsurer's expenses and the cost of its capital. That capital depends on the reinsurer's "
        "own portfolio, so the technical premium is a benchmark for the quote, and not a market price."
    ),
    (
        *("summary", "quotes", "programmes", "programmes_chart", "buyer", "as_if", "loss_ratios", "burning_cost"),
        *("frequency_fits", "severity_fits", "log_log", "qq", "exposure", "model", "costs", "price", "capital"),
        *("distribution", "sensitivities"),
    ),
)


def _orsa(findings: FeatureResults, unit: str) -> Iterable[Section]:
    from app.studies.orsa.exhibits.sections import orsa_sections

    return orsa_sections(findings, unit)


_ORSA = Presentation(
    _orsa,
    ("orsa.central.lowest", "orsa.stressed.lowest", "orsa.breach.target"),
    N_(
        "The closing is projected over the business plan. Each year-end is valued as today's is, under the rules of "
        "its date: best estimate, risk margin, SCR, MCR and own funds. The projection is then stressed, and gives the "
        "three assessments of Article 45 of the Directive: overall solvency needs, continuous compliance, and the "
        "deviation of the risk profile from the standard formula."
    ),
    (
        *("coverage", "plan", "accounts", "balance_sheet", "capital", "movement", "stresses", "definitions", "reverse"),
        *("fan", "breaches", "limits", "needs", "other_risks", "compliance", "profile", "volatilities", "profits"),
    ),
)

PRESENTATIONS = {
    "orsa": _ORSA,
    "scenarios": _SCENARIOS,
    "construction": _CONSTRUCTION,
    "mortality": _MORTALITY,
    "treaty": _TREATY,
    "allocation": _ALLOCATION,
}


def by_key(section: Section) -> dict[str, Exhibit]:
    return {one.name.split(".")[1]: one for one in section.exhibits}


def study_sections(studies: Mapping[str, FeatureResults], unit: str) -> list[Section]:
    return [section for name, one in studies.items() for section in PRESENTATIONS[name].sections(one, unit)]


def study_headlines(studies: Mapping[str, FeatureResults]) -> list[str]:
    return [
        figure
        for name, findings in studies.items()
        for headline in PRESENTATIONS[name].headlines
        for figure in findings.figures
        if fnmatchcase(figure, headline)
    ]
