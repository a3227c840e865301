"""The named figures of the construction study: for all its segments, and beneath those for each."""

from collections.abc import Iterator
from dataclasses import replace

from app.engine.construction.risk import Risk
from app.language import N_
from app.model.figures import Figure
from app.model.recording import recorded
from app.studies.construction.calculate.study import PARTS, Guarantee, Guarantees
from app.studies.construction.inputs import SCALINGS, TITLE

RISK_MODELS = {
    "nested": N_("Nested bootstrap"),
    "inflated": N_("With stochastic inflation"),
    "alternative": N_("Alternative model"),
}
RESERVE_SCR = N_("Reserve SCR")
_HOW = {
    "nested": N_("Each simulated PSAP brings the site-year triangle to ultimate, and the PSNEM is drawn from it."),
    "inflated": N_("The nested bootstrap, with each simulation's payments at the prices of one scenario."),
    "alternative": N_("A bootstrap of each triangle by itself, added up as if fully correlated."),
}


@recorded
def construction_figures(found: Guarantees) -> dict[str, Figure]:
    """A total is given only where every segment has the figure."""
    each = [_of_one_segment(one, found) for one in found.by_segment.values()]
    figures = {}
    for key in (key for key in (each[0] if each else ()) if all(key in own for own in each)):
        parts, name = [own[key] for own in each], f"construction.{key}"
        whole = replace(parts[0], name=name, value=sum(part.value for part in parts), segment="")
        if len(parts) > 1:
            whole = replace(whole, parts=tuple(part.name for part in parts), workings=())
        figures[name] = whole
    return figures | {figure.name: figure for own in each for figure in own.values() if len(each) > 1}


@recorded
def _of_one_segment(guarantee: Guarantee, found: Guarantees) -> dict[str, Figure]:
    own = list(_provisions(guarantee, found.rules_rest_on))
    own += _risk(guarantee, guarantee.risk, found.risk_rests_on) if guarantee.risk else ()
    return {
        figure.name: replace(
            figure,
            name=f"construction.{figure.name}.segment.{guarantee.name}",
            labels=(TITLE, *figure.labels),
            workings=tuple(f"construction.{name}.{guarantee.name}" for name in figure.workings),
            segment=guarantee.name,
        )
        for figure in own
    }


def _provisions(guarantee: Guarantee, of_the_rules: frozenset[str]) -> Iterator[Figure]:
    provisions = guarantee.provisions
    occurred, sites = provisions.occurred, provisions.manifestation

    def figure(key: str, value: float, labels: tuple[str, ...], formula: str, working: str) -> Figure:
        return Figure(key, float(value), labels, formula=formula, workings=(working,))

    psap, psnem = PARTS["psap"], PARTS["psnem"]
    if guarantee.has_paid:
        how = N_("The ultimate cost of the claims that have occurred, less what is paid, net of recoveries.")
        yield figure("psap", provisions.psap, (psap,), how, "by_occurrence")
    if occurred.incurred or not guarantee.has_paid:
        how = N_("The ultimate cost of the claims that have occurred, less what is incurred.")
        beyond = occurred.ultimates.sum() - occurred.fit.triangle.latest.sum()
        yield figure("psap.ibnr", beyond, (psap, N_("IBNR")), how, "by_occurrence")
    how = N_("The chain ladder, with your choices for the last site year and the target loss ratio.")
    yield figure("psnem", provisions.psnem, (psnem, N_("Economic")), how, "by_site_year")
    how = N_("The chain ladder of the site-year triangle, once each occurrence year is at its ultimate.")
    yield figure("psnem.chain_ladder", sites.reserves.sum(), (psnem, N_("Chain ladder")), how, "by_site_year")
    if sites.error:
        how, labels = N_("By Mack, and by Merz and Wüthrich, on the site-year triangle alone."), (psnem, "Chain ladder")
        yield figure("psnem.standard_error", sites.error.total, (*labels, N_("Standard error")), how, "link_ratios")
        yield figure("psnem.one_year_error", sites.error.one_year, (*labels, N_("One-year error")), how, "link_ratios")
    if guarantee.regulatory:
        how = N_("For each site year, the larger of a multiple of its claims and a share of its net premiums.")
        amount, labels = guarantee.regulatory.amounts.sum(), (psnem, N_("Regulatory"))
        found = figure("psnem.regulatory", amount, labels, how, "regulatory")
        yield replace(found, article="Code des assurances, A331-21", inputs=of_the_rules)
    if guarantee.has_paid:
        how = N_("The PSAP plus the economic PSNEM, undiscounted.")
        yield figure("total", provisions.psap + provisions.psnem, (PARTS["total"],), how, "summary")


def _risk(guarantee: Guarantee, risk: Risk, inputs: frozenset[str]) -> Iterator[Figure]:
    for model, parts in risk.models.items():
        for part, views in parts.items():
            measures = {
                "sd": (N_("Standard deviation"), views.ultimate.deviation),
                "one_year_sd": (N_("One-year standard deviation"), views.one_year.deviation),
            }
            if model == "nested" and (part == "psnem" or guarantee.has_paid):
                measures["mean"] = (N_("Mean"), views.ultimate.mean)
            if model == "alternative" and part == "psap":  # it is the nested one
                continue
            for key, (label, found) in measures.items():
                name = f"{part}.{key}" if model == "nested" else f"{model}.{part}.{key}"
                labels = (*[RISK_MODELS[model]] * (model != "nested"), *[PARTS[part]] * (part != "total"), label)
                yield Figure(name, found.value, labels, formula=_HOW[model], workings=("risk",), inputs=inputs)
    how = N_("The one-year quantile of PSAP and PSNEM less their mean, after scaling. It is not in the closing's SCR.")
    for scaling in (None, *SCALINGS):
        if (value := guarantee.scr(scaling)) is not None:
            names = (RESERVE_SCR, SCALINGS[scaling]) if scaling else (RESERVE_SCR,)
            name = f"scr.{scaling}" if scaling else "scr"
            yield Figure(name, value, names, formula=how, workings=("scr",), inputs=inputs)
