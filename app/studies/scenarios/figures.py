"""The named figures of the economic scenarios: `scenarios.<variable>.<measure>.<year>`."""

from app.language import N_
from app.model.figures import Figure
from app.model.recording import recording
from app.studies.scenarios.calculate.study import Economy
from app.studies.scenarios.inputs.tables import TITLE

VARIABLES = {
    "inflation": N_("Inflation"),
    "real_short_rate": N_("Real short rate"),
    "real_long_rate": N_("Real long rate"),
    "short_rate": N_("Nominal short rate"),
    "long_rate": N_("Nominal long rate"),
    "equity_return": N_("Equity return"),
    "equity_excess": N_("Excess return of equities"),
    "dividend_yield": N_("Dividend yield"),
    "property_return": N_("Property return"),
}
FIGURE_YEARS = {1: N_("Year 1"), 5: N_("Year 5"), 10: N_("Year 10"), 20: N_("Year 20"), 30: N_("Year 30")}
_MEASURES = {
    "expected": (N_("Expected value"), N_("The model's own mean, in closed form.")),
    "mean": (N_("Mean"), N_("The mean over the scenarios.")),
    "sd": (N_("Standard deviation"), N_("The standard deviation over the scenarios.")),
}


@recording()  # afresh: a figure rests on its own stage, and not on all that the study read
def scenario_figures(economy: Economy) -> dict[str, Figure]:
    figures = []
    for name, label in VARIABLES.items():
        paths = {"expected": economy.theory[name].mean} if name in economy.theory else {}
        if found := economy.summary and economy.summary.variables[name]:
            paths |= {"mean": found.mean, "sd": found.deviation}
        figures += [
            Figure(
                f"scenarios.{name}.{key}.{year}",
                float(values[year]),
                (TITLE, label, _MEASURES[key][0], FIGURE_YEARS[year]),
                formula=_MEASURES[key][1],
                is_ratio=True,
                inputs=economy.model_inputs if key == "expected" else economy.run_inputs,
                workings=("scenarios.expected" if key == "expected" else "scenarios.checks", "scenarios.parameters"),
            )
            for key, values in paths.items()
            for year in FIGURE_YEARS
            if year <= economy.run.years
        ]
    return {one.name: one for one in figures}
