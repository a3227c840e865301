"""A named figure for each node of a catastrophe charge."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from app.closing.provisions.inputs import PREMIUMS
from app.closing.reinsurance.calculate.programme import is_implied
from app.closing.reinsurance.inputs import PROGRAMME
from app.closing.rules.names import CHARGES
from app.closing.rules.risks import RISKS, risk_path
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.closing.underwriting.inputs.tables import CATASTROPHE_EXPOSURES, HEALTH_EXPOSURES, SUMS_INSURED
from app.engine.capital.catastrophe.charge import Charge
from app.engine.capital.catastrophe.natural import ELSEWHERE, PERILS
from app.engine.reinsurance.programme import InuringTreaty
from app.language import N_, _
from app.model.figures import CORRELATED, Figure
from app.model.workings import summed_working

_ARTICLES = {
    **dict(zip(("natural", *PERILS), range(120, 126), strict=True)),
    **{"property_reinsurance": 127, "man_made": 128, "motor": 129, "marine": 130, "aviation": 131, "fire": 132},
    **{"liability": 133, "credit": 134, "other": 135, "mass_accident": 161, "accident_concentration": 162},
    "pandemic": 163,
}
_INDEPENDENT = N_("√(Σ charge²), over the figures beneath.")
_AGGREGATIONS = {
    **dict.fromkeys((*PERILS, "liability"), CORRELATED),
    "non_life.catastrophe": N_("√((natural + non-proportional property)² + man-made² + other²)."),
    "other": N_("√(Σ charge²), transport and its reinsurance being added first."),
}
_ON_PREMIUMS = N_("A factor × next year's gross premiums.")
_ON_SPREAD_PREMIUMS = N_("A factor × (0.5 × DIV + 0.5) × next year's gross premiums.")
_LARGEST = N_("The sum insured of the largest risk.")
_ZONES = N_(
    "The specified loss is the region's factor × the weighted sums insured, aggregated over its zones, plus any "
    "entered loss. Windstorm, flood and hail strike twice, in the worse of two scenarios after reinsurance."
)

# For each scenario, by its own name or its parent's: the formula, the parameters, and the kinds of exposure.
_SCENARIOS: dict[str, tuple[str, tuple[str, ...], tuple[str, ...]]] = {
    "motor": (
        N_("The larger of a floor and a multiplier × √(number of vehicles), those with a low limit counting for less."),
        ("catastrophe.motor.",),
        ("vehicles",),
    ),
    "vessel": (_LARGEST, ("catastrophe.marine.", "catastrophe.largest_is_net"), ("vessel", "tanker")),
    "platform": (_LARGEST, ("catastrophe.largest_is_net",), ("platform",)),
    "aviation": (_LARGEST, ("catastrophe.largest_is_net",), ("aircraft",)),
    "fire": (_LARGEST, ("catastrophe.largest_is_net",), ("fire",)),
    "liability": (_ON_PREMIUMS, ("catastrophe.liability.{name}", "catastrophe.liability.limit_multiple"), ("{name}",)),
    "defaults": (
        N_("A share of the sums insured of the two largest exposures, ranked after reinsurance."),
        ("catastrophe.credit.loss", "catastrophe.credit.exposures"),
        ("credit",),
    ),
    "recession": (_ON_PREMIUMS, ("catastrophe.credit.recession",), ("recession",)),
    "other": (_ON_PREMIUMS, ("catastrophe.premiums.{name}",), ("{name}",)),
    "property_reinsurance": (
        _ON_SPREAD_PREMIUMS,
        ("catastrophe.premiums.{name}", "catastrophe.diversifiable"),
        ("{name}",),
    ),
    ELSEWHERE: (
        _ON_SPREAD_PREMIUMS,
        ("catastrophe.elsewhere.{parent}", "catastrophe.diversifiable"),
        ("{parent}_elsewhere",),
    ),
    "mass_accident": (
        N_("The share of the country that is affected × Σ share of each injury × its total benefits."),
        ("health_catastrophe.affected.{name}", "health_catastrophe.injured."),
        (),
    ),
    "accident_concentration": (
        N_("The people in the largest building × Σ share of each injury × its average benefit."),
        ("health_catastrophe.injured.",),
        (),
    ),
    "pandemic": (
        N_("A share of the benefits on permanent disability, plus a share of the insured × the average cost of care."),
        ("health_catastrophe.pandemic.", "health_catastrophe.care."),
        (),
    ),
}


def figure_name(risk: str, path: tuple[str, ...]) -> str:
    """`path` starts with the root of the charge, which is the risk itself."""
    return ".".join(("scr", risk, *path[1:])).lower()


def catastrophe_figures(risk: str, charge: Charge, business: InsuredBusiness) -> Iterator[Figure]:
    above = (RISKS["total"][0], *risk_path(risk))
    for path, node in charge.walk():
        number = next((_ARTICLES[name] for name in reversed(path) if name in _ARTICLES), None)
        figure = Figure(
            figure_name(risk, path),
            node.net,
            (*above, *(CHARGES.get(name, name) for name in path[1:])),
            f"Art. {number}" if number else RISKS[risk][1],
            _AGGREGATIONS.get(node.name if path[1:] else risk, _INDEPENDENT),
            tuple(figure_name(risk, (*path, part.name)) for part in node.parts),
            parameters=("correlation.liability.",) if node.name == "liability" else (),
            workings=(f"scr.{risk}",),
        )
        if node.settlement:
            yield from _scenario(figure, risk, path, node, business)
            continue
        yield figure
        if not path[1:]:
            formula = N_("The same scenarios and aggregation, with no treaty.")
            gross = replace(figure, name=f"{figure.name}.gross", labels=(*above, N_("Gross")), formula=formula)
            yield replace(gross, value=node.without_reinsurance, parts=())


def _scenario(
    net: Figure, risk: str, path: tuple[str, ...], node: Charge, business: InsuredBusiness
) -> Iterator[Figure]:
    assert node.settlement is not None
    gross = _gross(replace(net, value=node.gross), risk, path, business)
    treaties = node.settlement.recoveries
    if not treaties:
        yield gross
        return
    rows = {
        PROGRAMME.name: tuple(one.row for one in treaties if one.row is not None),
        "segments": tuple(int(one.segments.argmax()) for one in treaties if is_implied(one)),
    }
    ceded = replace(net, article="Art. 209", rows={name: found for name, found in rows.items() if found})
    ceded = replace(ceded, workings=(f"scr.{risk}.treaties",))

    def by_treaty(value: float, formula: str, amounts: Mapping[InuringTreaty, float]) -> Figure:
        terms = [(_("Ceded share") if is_implied(one) else one.name, amount) for one, amount in amounts.items()]
        return replace(ceded, value=value, formula=formula, working=partial(summed_working, terms))

    recoveries = N_("What each treaty pays on what those before it leave.")
    reinstating = N_("Premium × reinstatement rate × the part of the limit that is restored.")
    parts = [
        ("gross", N_("Gross"), gross),
        ("recoveries", N_("Recoveries"), by_treaty(node.settlement.recovered, recoveries, treaties)),
    ]
    if amount := node.settlement.reinstated:
        premiums = by_treaty(amount, reinstating, node.settlement.reinstatement_premiums)
        parts.append(("reinstatements", N_("Reinstatement premiums"), premiums))
    formula = N_("The gross loss, less recoveries, plus reinstatement premiums.")
    yield replace(net, formula=formula, parts=tuple(f"{net.name}.{key}" for key, _label, _part in parts))
    for key, label, part in parts:
        yield replace(part, name=f"{net.name}.{key}", labels=(*net.labels, label))


def _gross(figure: Figure, risk: str, path: tuple[str, ...], business: InsuredBusiness) -> Figure:
    parent, name = path[-2:]
    if business.non_life and parent in PERILS and name != ELSEWHERE:
        keys = (f"factor.{parent}.{name}", f"highest_weight.{parent}.{name}", f"events.{parent}.")
        parameters = tuple(f"catastrophe.{key}" for key in (*keys, f"motor_multiple.{parent}"))
        workings = (f"scr.{risk}.regions", f"scr.{risk}.zones")
        rows = {SUMS_INSURED.name: business.non_life.region_rows[name]}
        return replace(figure, formula=_ZONES, parameters=parameters, rows=rows, workings=workings)
    formula, patterns, kinds = _SCENARIOS.get(name) or _SCENARIOS[parent]
    parameters, kinds = (tuple(one.format(name=name, parent=parent) for one in each) for each in (patterns, kinds))
    if business.health and risk.startswith("health"):
        groups = enumerate(business.health.groups[: len(business.closing[HEALTH_EXPOSURES].rows)])
        figure = replace(figure, workings=(*figure.workings, "scr.health.proposed"))
        rows = {HEALTH_EXPOSURES.name: tuple(index for index, one in groups if name in ("pandemic", one.country))}
        return replace(figure, formula=formula, parameters=parameters, rows=rows)
    assert business.non_life is not None
    listed = len(business.closing[CATASTROPHE_EXPOSURES].rows)
    found = [(index, one) for index, one in enumerate(business.non_life.exposures) if one.kind in kinds]
    derived = {business.segments[one.segment].name for index, one in found if index >= listed}
    premiums = business.closing[PREMIUMS].rows
    rows = {
        CATASTROPHE_EXPOSURES.name: tuple(index for index, _one in found if index < listed),
        PREMIUMS.name: tuple(index for index, row in enumerate(premiums) if row["segment"] in derived),
    }
    return replace(figure, formula=formula, parameters=parameters, rows={key: one for key, one in rows.items() if one})
