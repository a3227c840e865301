"""S.26.03 to S.26.05: life, health and non-life underwriting risk."""

from collections.abc import Mapping
from dataclasses import astuple

from app.closing.undertaking.lines import LINES
from app.engine.capital.aggregation import BRANCHES, unrecognised
from app.engine.capital.lapse import lapse_shock
from app.engine.capital.life import shocks_of
from app.engine.capital.market.portfolio import Shocked
from app.engine.capital.premium_reserve import non_proportional_factor, overall_sigma, risk_segments
from app.filing.templates.calculate.capital import diversification, simplification
from app.filing.templates.calculate.forms import Form, Option, TemplateCell, known
from app.filing.templates.calculate.market import SHOCK_COLUMNS, put_charge, put_shock
from app.filing.templates.calculate.sources import FilingSources, row_code
from app.language import N_

_RISK_ROWS = {
    **{"mortality": "R0100", "longevity": "R0200", "disability": "R0300", "lapse": "R0400"},
    **{"expense": "R0500", "revision": "R0600", "catastrophe": "R0700"},
}
_SHOCK_ROWS = {**_RISK_ROWS, "lapse_up": "R0410", "lapse_down": "R0420", "lapse_mass": "R0430"}
_HEALTH_SHOCK_ROWS = {**_SHOCK_ROWS, "medical_up": "R0320", "medical_down": "R0330", "disability": "R0340"}
_BIOMETRIC = ("mortality", "longevity", "disability", "expense", "revision", "lapse")


def _module(form: Form, sources: FilingSources, risk: str, rows: str, columns: str) -> None:
    """The diversification, then the total. With two columns, the first is net of loss absorption."""
    whole = sources.charge(risk)
    effect = diversification(whole, map(sources.charge, BRANCHES[risk]))
    if effect.number is not None and (denied := f"scr.{unrecognised(risk)}") in sources.figures:
        how = N_("The module less its sub-modules. It includes the reinsurance not recognised, which has no row.")
        effect = known(effect.number, how, *effect.figures, denied)
    for row, entry in zip(rows.split(), (effect, whole), strict=True):
        if " " in columns:
            put_charge(form, sources, row, entry, columns)
        else:
            form.put(row, columns, entry)


def _volume_simplifications(form: Form, sources: FilingSources, first_row: int, risks: tuple[str, ...]) -> None:
    for number, risk in enumerate(risks, start=first_row):
        form.put(row_code(number), "C0010", simplification(sources, risk))


def _simplified(sources: FilingSources, risk: str, unused: str, shock: str = "") -> TemplateCell:
    """Whether a formula of Articles 91 to 102 is used. Health disability has one for each of two shocks."""
    life = sources.assessment.underwriting.life
    shocks = life.shocks.get(risk.rpartition(".")[0], ())
    if risk in life.simplified and (not shock or any(one.name == shock and one.terms for one in shocks)):
        return sources.no_detail(risk) or TemplateCell(
            Option("1", N_("Used")), N_("It is among the simplified charges.")
        )
    return simplification(sources, risk, unused)


def _is_borne(sources: FilingSources, module: str) -> bool:
    return bool(sources.undertaking.in_module(module).any() or sources.charge(module).value)


def life_risk(sources: FilingSources) -> Form:
    form = sources.form("S.26.03.01")
    if not _is_borne(sources, "life"):
        return form
    _life_shocks(form, sources, "life", _SHOCK_ROWS)
    _module(form, sources, "life", "R0800 R0900", "C0060 C0080")
    for step, name in enumerate(("mortality", "longevity", "disability", "lapse", "expense", "catastrophe"), start=1):
        form.put(row_code(10 * step), "C0010", _simplified(sources, f"life.{name}", "9" if step == 4 else "2"))
    risks = ("life", *(f"life.{name}" for name in (*_BIOMETRIC, "catastrophe")))
    _volume_simplifications(form, sources, 70, risks)
    return form


def _life_shocks(form: Form, sources: FilingSources, module: str, rows: Mapping[str, str]) -> None:
    shocks = sources.assessment.underwriting.life.shocks.get(module, ())
    for risk in BRANCHES[module]:
        name, why = risk.rpartition(".")[2], sources.no_detail(risk)
        for shock in shocks_of(module, name):
            if why:
                form.fill(rows[shock], SHOCK_COLUMNS, why)
                continue
            # Some shocks strike only the policies whose provisions they raise.
            struck = [one for one in shocks if one.name == shock and (one.loss(net=False) or one.loss())]
            values = [Shocked(one.ceded_before, one.ceded_after, one.before, one.after) for one in struck]
            put_shock(form, sources, rows[shock], values, risk)
        put_charge(form, sources, _RISK_ROWS[name], sources.charge(risk))


def health_risk(sources: FilingSources) -> Form:
    form = sources.form("S.26.04.01")
    if not _is_borne(sources, "health"):
        return form
    _life_shocks(form, sources, "health.slt", _HEALTH_SHOCK_ROWS)
    medical = max(form.number(row, "C0080") or 0.0 for row in ("R0320", "R0330"))
    worse = known(medical, N_("The worse of its two shocks."), "scr.health.slt.disability")
    put_charge(form, sources, "R0310", sources.no_detail("health.slt.disability") or worse)
    _module(form, sources, "health.slt", "R0700 R0800", "C0060 C0080")
    lines = dict(zip((1, 2, 3, 25), form.layout.codes("R1000..R1030"), strict=True))
    _premium_and_reserve(form, sources, "health", lines, "C0100..C0170", "R1040 R1050")
    form.put("R1100", "C0180", sources.charge("health.premium_reserve"))
    _lapse(form, sources, "health", "R1200", "C0190..C0230", "R0051")
    _module(form, sources, "health.nslt", "R1300 R1400", "C0240")
    _health_catastrophe(form, sources)
    _module(form, sources, "health", "R1600 R1700", "C0270 C0280")
    for step, name in enumerate(("mortality", "longevity", "disability", "disability", "lapse", "expense"), start=1):
        only = {3: "medical_up", 4: "disability"}.get(step, "")
        form.put(
            row_code(10 * step), "C0010", _simplified(sources, f"health.slt.{name}", "9" if step == 5 else "2", only)
        )
    parts = ("nslt", "slt", "catastrophe", "premium_reserve", "lapse", *(f"slt.{name}" for name in _BIOMETRIC))
    _volume_simplifications(form, sources, 70, ("health", *(f"health.{part}" for part in parts)))
    return form


def _health_catastrophe(form: Form, sources: FilingSources) -> None:
    whole, parts = sources.charge("health.catastrophe"), []
    for row, name in (("R1500", "mass_accident"), ("R1510", "accident_concentration"), ("R1520", "pandemic")):
        figure = f"scr.health.catastrophe.{name}"
        own = sources.figure(figure) if figure in sources.figures else known(0, N_("No exposure."))
        parts.append(sources.no_detail("health.catastrophe") or own)
        put_charge(form, sources, row, parts[-1], "C0250 C0260")
    put_charge(form, sources, "R1530", diversification(whole, parts), "C0250 C0260")
    put_charge(form, sources, "R1540", whole, "C0250 C0260")


def non_life_risk(sources: FilingSources) -> Form:
    form = sources.form("S.26.05.01")
    if not _is_borne(sources, "non_life"):
        return form
    lines = dict(zip((*range(4, 13), 28, 26, 27), form.layout.codes("R0100..R0210"), strict=True))
    _premium_and_reserve(form, sources, "non_life", lines, "C0020..C0090", "R0220 R0230")
    form.put("R0300", "C0100", sources.charge("non_life.premium_reserve"))
    _lapse(form, sources, "non_life", "R0400", "C0110..C0150", "R0011")
    form.put("R0500", "C0160", sources.charge("non_life.catastrophe"))
    _module(form, sources, "non_life", "R0600 R0700", "C0160")
    form.put("R0010", "C0010", simplification(sources, "non_life.premium_reserve"))
    _volume_simplifications(form, sources, 20, ("non_life", *BRANCHES["non_life"]))
    return form


def _premium_and_reserve(
    form: Form, sources: FilingSources, module: str, lines: Mapping[int, str], columns: str, totals: str
) -> None:
    premium_sigma, basis, _factor, reserve_sigma, premiums, reserves, spread, volume = form.layout.codes(columns)
    risk, rules, volumes = f"{module}.premium_reserve", sources.assessment.rules, sources.assessment.own.volumes
    rows, (total_row, sigma_row) = {LINES[line].risk_segment: row for line, row in lines.items()}, totals.split()
    parts, total = risk_segments(volumes, module, rules), 0.0
    if why := sources.no_detail(risk):
        form.fill(" ".join([total_row, *(rows[part.name] for part in parts)]), f"{premiums}..{volume}", why)
        form.put(sigma_row, premium_sigma, why)
        return
    indices = {one.risk_segment: one.index for one in sources.assessment.underwriting.geography.segments}
    for part in parts:
        row, figure = rows[part.name], f"scr.{risk}.{part.name}"
        segments = [one for one in volumes.segments if one.line.risk_segment == part.name]
        specific = N_("The undertaking's own volatility, after credibility.")
        if any("premium" in one.volatilities for one in segments):
            sigma = part.premium_sigma / non_proportional_factor(segments, rules)
            form.put(row, premium_sigma, known(sigma, specific, figure))
            how = N_("The standard factor for non-proportional reinsurance is applied to it.")
            form.put(row, basis, TemplateCell(Option("1", N_("Gross")), how))
        if any("reserve" in one.volatilities for one in segments):
            form.put(row, reserve_sigma, known(part.reserve_sigma, specific, figure))
        form.put(row, premiums, sources.figure(f"{figure}.premium_volume"))
        form.put(row, reserves, sources.figure(f"{figure}.reserve_volume"))
        form.put(row, spread, known(indices.get(part.name, 1.0), N_("DIV of Annex III; 1 without diversification.")))
        amount = part.volume(volumes.volume_factors.get(part.name, 1.0))
        how = N_("The premium and reserve volumes, times any geographical factor.")
        form.put(row, volume, known(amount, how, f"{figure}.premium_volume", f"{figure}.reserve_volume"))
        total += amount
    form.put(total_row, volume, known(total, N_("The sum of the volumes above."), f"scr.{risk}"))
    if total:
        sigma = overall_sigma(sources.figures[f"scr.{risk}"].value, total, module, rules.unread())
        how = N_("The charge over its multiple of the volume.")
        form.put(sigma_row, premium_sigma, known(sigma, how, f"scr.{risk}"))


def _lapse(form: Form, sources: FilingSources, module: str, row: str, columns: str, flag: str) -> None:
    risk = f"{module}.lapse"
    *values, charge = form.layout.codes(columns)
    form.put(row, charge, sources.charge(risk))
    form.put(flag, "C0010", simplification(sources, risk, "9"))
    if why := sources.no_detail(risk):
        form.fill(row, " ".join(values), why)
    elif lapses := sources.assessment.underwriting.lapses.segments.get(risk):
        ceded, ceded_after, gross, gross_after = astuple(lapse_shock(lapses))
        before = N_("The premium provision: ceded among the assets, gross among the liabilities.")
        after = N_("Its value after the shock.")
        amounts = ((ceded, before), (gross, before), (ceded_after, after), (gross_after, after))
        for column, (amount, how) in zip(values, amounts, strict=True):
            form.put(row, column, known(amount, how, f"scr.{risk}"))
        how = N_("Margelle takes each segment as one group of policies (Articles 90a and 96a).")
        form.put(flag, "C0010", TemplateCell(Option("1", N_("Used")), how))
