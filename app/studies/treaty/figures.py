"""The named figures of treaty pricing: `treaty.<name>.…`, `treaty.portfolio.<name>.…`, `treaty.programme.<name>.…`."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from app.language import N_
from app.model.figures import Figure
from app.model.recording import recording
from app.studies.treaty.calculate.parts import CededPortfolio, PricedTreaty, Pricing
from app.studies.treaty.inputs.settings import CAPITAL_METHODS
from app.studies.treaty.inputs.tables import TERMS, TITLE

Values = dict[str, float | None]
Inputs = Callable[[str], set[str]]  # of a figure, by its key

_FORMULAS = {  # of a treaty's figures, and a portfolio's
    "loss_ratio": N_(
        "As-if ultimate claims over as-if premiums, plus the large-claim load; or the ratio that was entered."
    ),
    "combined_ratio": N_("Expected loss over premiums, plus commission and brokerage, undiscounted."),
    "burning_cost": N_(
        "As-if ultimate losses of the layer, at 100 % and before its yearly terms, over as-if premiums."
    ),
    "modelled_cost": N_("Claims a year × their expected part in the layer, over the subject premium."),
    "exposure_cost": N_(
        "Each band's expected loss × the share that the curve puts in the layer, over the subject premium."
    ),
    "expected_loss": N_("After the yearly terms, for the share placed. Only a stop loss needs the simulation for it."),
    "standard_deviation": N_("Of the treaty's simulated yearly losses."),
    "discounted_loss": N_("The expected loss, paid along the pattern in the middle of each year."),
    "capital": N_("By the chosen method, at the premium that is paid."),
    "cost_of_capital": N_("The capital × (required return + tax rate × risk-free rate) / (1 − tax rate)."),
    "technical_premium": N_(
        "(Discounted loss + internal expenses + cost of capital) / (1 − commission − brokerage), less what "
        "reinstatements are expected to bring."
    ),
    "premium": N_("The ceded or quoted premium; without a quote, the technical one."),
    "quoted_to_technical": N_("Above 100 %, the reinsurer earns more than its required return."),
    "technical_commission": N_("The commission that would leave the reinsurer just its required return."),
    "net_present_value": N_("The reinsurer's, expected: premiums less expenses and discounted losses, before tax."),
    "rorac": N_("The net present value over the capital."),
    "performance_excess": N_("The net present value less the cost of capital."),
    **{f"capital.{key}": N_("One of the ways to set the reinsurer's capital.") for key in CAPITAL_METHODS},
    "attritional_loss_ratio": N_("As-if ultimate claims over as-if premiums, in the years used."),
    "large_claim_load": N_("The expected cost of the claims above the threshold, over the subject premium."),
    "threshold": N_("Claims above it are simulated one by one."),
    "frequency": N_("Above the threshold, on the basis of the price."),
    "shape": N_("Entered, or fitted by maximum likelihood."),
}
_OF_THE_CLOSING = ("scr", "risk_margin", "own_funds", "coverage")
_PROGRAMME_FORMULAS = {
    "premium": N_("With the expected reinstatement premiums."),
    "commission": N_("On those premiums."),
    "expected_loss": N_("The expected losses of its treaties."),
    "expected_cost": N_("Premiums less commissions and recoveries, undiscounted."),
    **dict.fromkeys(
        ("standard_deviation", "value_at_risk"), N_("Of the claims that are kept, plus premiums less commissions.")
    ),
    **dict.fromkeys(_OF_THE_CLOSING, N_("The closing computed again, with this as next year's reinsurance.")),
}


def _amount(key: str, label: str, *parts: str, working: str = "price", **more: Any) -> Figure:
    return Figure(key, 0.0, (label,), parts=parts, workings=(working,), **more)


def _by_key(formulas: Mapping[str, str], *figures: Figure) -> dict[str, Figure]:
    return {one.name: replace(one, formula=formulas[one.name]) for one in figures}


_ratio, _number = partial(_amount, is_ratio=True), partial(_amount, unit="")
_LOSS_RATIO = _ratio("loss_ratio", N_("Loss ratio"), working="loss_ratios")
OF_A_TREATY = _by_key(
    _FORMULAS,
    _LOSS_RATIO,
    _ratio("combined_ratio", N_("Combined ratio"), "expected_loss", "premium"),
    _ratio("burning_cost", N_("Burning cost"), working="burning_cost"),
    _ratio("modelled_cost", N_("Frequency and severity"), working="costs"),
    _ratio("exposure_cost", N_("Exposure rating"), working="exposure"),
    _amount("expected_loss", N_("Expected loss"), working="costs"),
    _amount("standard_deviation", N_("Standard deviation"), working="distribution"),
    _amount("discounted_loss", N_("Discounted expected loss"), "expected_loss", working="payments"),
    _amount("capital", N_("Reinsurer's capital"), working="capital"),
    *(_amount(f"capital.{key}", label, working="capital") for key, label in CAPITAL_METHODS.items()),
    _amount("cost_of_capital", N_("Cost of capital"), "capital"),
    _amount("technical_premium", N_("Technical premium"), "discounted_loss", "cost_of_capital"),
    _amount("premium", N_("Premium paid")),
    _ratio("quoted_to_technical", N_("Quoted over technical"), "premium", "technical_premium"),
    _ratio("technical_commission", N_("Technical commission"), "premium", "discounted_loss", "cost_of_capital"),
    _amount("net_present_value", N_("Net present value"), "premium", "discounted_loss"),
    _ratio("rorac", N_("RORAC"), "net_present_value", "capital"),
    _amount("performance_excess", N_("Performance excess"), "net_present_value", "cost_of_capital"),
)
OF_A_PORTFOLIO = _by_key(
    _FORMULAS,
    _ratio("attritional_loss_ratio", N_("Loss ratio of the triangle"), working="loss_ratios"),
    _ratio("large_claim_load", N_("Large-claim load"), working="loss_ratios"),
    replace(_LOSS_RATIO, parts=("attritional_loss_ratio", "large_claim_load")),
    _amount("threshold", N_("Modelling threshold"), working="model"),
    _number("frequency", N_("Claims a year"), working="model"),
    _number("shape", N_("Shape parameter"), working="model"),
)
OF_A_PROGRAMME = _by_key(
    _PROGRAMME_FORMULAS,
    _amount("premium", N_("Premiums paid"), working="programmes"),
    _amount("commission", N_("Commissions received"), working="programmes"),
    _amount("expected_loss", N_("Expected recoveries"), working="programmes"),
    _amount("expected_cost", N_("Expected cost"), "premium", "commission", "expected_loss", working="programmes"),
    _amount("standard_deviation", N_("Standard deviation of the year"), working="programmes"),
    _amount("value_at_risk", N_("Worst year in 200, over the mean"), working="programmes"),
    _amount("scr", N_("SCR"), working="buyer"),
    _amount("risk_margin", N_("Risk margin"), working="buyer"),
    _amount("own_funds", N_("Eligible own funds"), working="buyer"),
    _ratio("coverage", N_("Coverage of the SCR"), "own_funds", "scr", working="buyer"),
)
WITHOUT = "treaty.without"
_BAD_YEAR = 0.995


def programme_prefix(name: str) -> str:
    return f"treaty.programme.{name}" if name else "treaty.programme"


@recording()  # afresh: a figure rests on its own stage, and not on all that the study read
def treaty_figures(found: Pricing) -> dict[str, Figure]:
    figures: list[Figure] = []
    for name, portfolio in found.portfolios.items():
        entries = portfolio.history.entries.items()
        rows = {table.name: tuple(one.index for one in own) for table, own in entries if own and table is not TERMS}
        inputs = partial(_inputs, found, portfolio, None)
        own = _named(f"treaty.portfolio.{name}", name, OF_A_PORTFOLIO, _of_a_portfolio(portfolio), inputs, f".{name}")
        figures += (_sourced(replace(one, rows=rows), portfolio) for one in own)
        for treaty in portfolio.treaties:
            terms, inputs = {TERMS.name: (treaty.terms.index,)}, partial(_inputs, found, portfolio, treaty)
            own = _named(f"treaty.{treaty.name}", treaty.name, OF_A_TREATY, _of_a_treaty(treaty), inputs, f".{name}")
            figures += (_sourced(replace(one, rows=terms if one.parts else rows | terms), portfolio) for one in own)
    priced = found.simulation_inputs.union(*(one.offer_inputs for one in found.portfolios.values()))

    def of_all(key: str) -> set[str]:
        return priced | found.buyer_inputs if key in _OF_THE_CLOSING else priced

    for name in found.programmes:
        figures += _named(programme_prefix(name), name, OF_A_PROGRAMME, _of_a_programme(found, name), of_all)
    if found.programmes:
        bare = _named(WITHOUT, "", OF_A_PROGRAMME, _of_a_programme(found, None), of_all)
        figures += (replace(one, labels=(TITLE, N_("Without cover"), one.labels[-1])) for one in bare)
    return {one.name: one for one in figures}


def _inputs(found: Pricing, portfolio: CededPortfolio, treaty: PricedTreaty | None, key: str) -> set[str]:
    """What had been read by the stage that gives this figure."""
    if key in ("burning_cost", "attritional_loss_ratio"):
        return portfolio.history_inputs
    is_exact = key == "expected_loss" and treaty and treaty.offer and treaty.offer.expected
    if treaty is None or is_exact or key in ("modelled_cost", "exposure_cost", "loss_ratio"):
        return portfolio.model_inputs
    return portfolio.offer_inputs | found.simulation_inputs


def _named(
    prefix: str, owner: str, kinds: Mapping[str, Figure], values: Values, inputs: Inputs, suffix: str = ""
) -> Iterator[Figure]:
    known = {key: value for key, value in values.items() if value is not None}
    for key, value in known.items():
        yield replace(
            kinds[key],
            name=f"{prefix}.{key}",
            value=float(value),
            labels=(TITLE, *kinds[key].labels),
            parts=tuple(f"{prefix}.{part}" for part in kinds[key].parts if part in known),
            workings=tuple(f"treaty.{name}{suffix}" for name in kinds[key].workings),
            inputs=frozenset(inputs(key)),
            segment=owner,
        )


def _sourced(figure: Figure, portfolio: CededPortfolio) -> Figure:
    """What she may enter in place of a calculation."""
    key = figure.name.rpartition(".")[2]
    if key == "loss_ratio" and not portfolio.experience:
        figure = replace(figure, workings=(f"treaty.model.{portfolio.name}",))
    if key in ("loss_ratio", "large_claim_load", "threshold", "frequency", "shape"):
        return replace(figure, entered=True, parts=()) if portfolio.choices[key] == figure.value else figure
    return figure


def _of_a_portfolio(portfolio: CededPortfolio) -> Values:
    values: Values = {"loss_ratio": portfolio.loss_ratio}
    if portfolio.experience:
        values["attritional_loss_ratio"] = portfolio.experience.ratio
        values["large_claim_load"] = portfolio.load if portfolio.load < float("inf") else None
    if (model := portfolio.model) and model.severity:
        law = portfolio.large.law if portfolio.large and portfolio.basis != "exposure" else None
        values |= {"threshold": model.severity.threshold, "frequency": model.frequency.mean}
        values["shape"] = getattr(law, "shape", None)
    return values


def _of_a_treaty(treaty: PricedTreaty) -> Values:
    subject, terms, price = treaty.portfolio.premium, treaty.terms, treaty.price
    values: Values = {
        "burning_cost": treaty.experience.ratio if treaty.experience else None,
        "modelled_cost": None if treaty.modelled_cost is None else treaty.modelled_cost / subject,
        "exposure_cost": None if treaty.exposure_costs is None else treaty.exposure_costs.sum() / subject,
        "expected_loss": treaty.expected_loss,
    }
    if treaty.is_proportional and treaty.offer and (ratio := treaty.portfolio.loss_ratio) is not None:
        values |= {"loss_ratio": ratio, "combined_ratio": ratio + treaty.offer.terms.external_expenses}
    if price is None:
        return values
    chosen, costs = price.chosen, price.offer.terms
    values |= {f"capital.{method}": one.capital for method, one in price.returns.items()}
    values |= {key: getattr(chosen, key) for key in ("capital", "cost_of_capital", "technical_premium", "rorac")}
    values |= {"standard_deviation": price.loss.deviation, "discounted_loss": price.discounted_loss}
    values |= {"premium": price.premium, "net_present_value": chosen.net_present_value}
    if treaty.quote is not None:
        values["performance_excess"] = chosen.performance_excess
        values["quoted_to_technical"] = price.premium / chosen.technical_premium if chosen.technical_premium else None
    if price.premium:
        loss_ratio = price.expected_loss / (price.premium * (1 + price.reinstated))
        values["combined_ratio"] = loss_ratio + costs.external_expenses
    if treaty.is_proportional:
        values["technical_commission"] = terms["commission"] + chosen.performance_excess / price.premium
    return values


def _of_a_programme(found: Pricing, name: str | None) -> Values:
    assert found.simulation
    values: Values = {}
    if name is not None:
        prices = [(one.price, one.terms["commission"]) for one in found.programmes[name] if one.price]
        premium = sum(price.premium * (1 + price.reinstated) for price, _rate in prices)
        commission = sum(price.premium * (1 + price.reinstated) * rate for price, rate in prices)
        loss = sum(price.expected_loss for price, _rate in prices)
        values = {"premium": premium, "commission": commission, "expected_loss": loss}
        values["expected_cost"] = premium - commission - loss
    if year := found.simulation.gross if name is None else found.simulation.burdens.get(name):
        values |= {"standard_deviation": year.deviation, "value_at_risk": year.at(_BAD_YEAR) - year.mean}
    if found.buyer:
        standing = found.buyer.bare if name is None else found.buyer.programmes[name]
        values |= {key: getattr(standing.position, key) for key in _OF_THE_CLOSING}
    return values
