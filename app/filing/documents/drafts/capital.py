"""Own funds and the capital requirements in detail, as Article 297 asks."""

from app.closing.accounts.items import ASSETS, LIABILITIES
from app.filing.documents import wording
from app.filing.documents.drafts.solvency import breaches, own_funds_moved, scr_moved, scr_terms
from app.filing.documents.facts import Facts
from app.filing.documents.outline import Drafted
from app.filing.documents.tables import Line, dates, figures_table, in_thousands, strong, table, taken
from app.filing.documents.wording import listed, money, percent, quoted, sentences
from app.filing.templates.calculate.layouts import translated
from app.language import _
from app.model.exhibits import Row


def own_funds(facts: Facts) -> Drafted:
    if not facts.has("own_funds.eligible"):
        return
    yield own_funds_moved(facts)
    if facts.has("own_funds.eligible.tier1") and facts["own_funds.eligible"] > 0:
        share = facts["own_funds.eligible.tier1"] / facts["own_funds.eligible"]
        whole = _("They are all unrestricted tier 1, the highest quality.")
        part = _("Unrestricted tier 1, the highest quality, makes up {share} of them.")
        yield whole if share > 1 - 1e-9 else part.format(share=percent(share))
    tiers = {
        "tier1": _("Tier 1, unrestricted"),
        "tier1_restricted": _("Tier 1, restricted"),
        "tier2": _("Tier 2"),
        "tier3": _("Tier 3"),
    }
    totals = {
        "own_funds": ("own_funds.available", _("Available own funds")),
        "own_funds.eligible": ("own_funds.eligible", _("Eligible to cover the SCR")),
        "own_funds.eligible_mcr": ("own_funds.eligible_mcr", _("Eligible to cover the MCR")),
    }
    labels: dict[str, str] = {}
    for prefix, (name, label) in totals.items():
        labels |= {name: label} | {f"{prefix}.{tier}": title for tier, title in tiers.items()}
    yield from figures_table(facts, _("Own funds by tier"), labels, [name for name, _label in totals.values()])
    yield from _from_statutory_equity(facts)


def _from_statutory_equity(facts: Facts) -> Drafted:
    steps = {
        _("Revaluation of assets"): 0.0,
        _("Revaluation of technical provisions"): 0.0,
        _("Deferred taxes"): 0.0,
        _("Revaluation of other liabilities"): 0.0,
    }
    assets, provisions, taxes, others = steps
    items = [one for one in facts.rows("balance_sheet") if one["key"] in ASSETS or one["key"] in LIABILITIES]
    if not facts.has("balance_sheet.excess") or not any(one["statutory"] for one in items):
        return
    equity = 0.0
    for one in items:
        sign, step = (1, assets) if one["key"] in ASSETS else (-1, others)
        if one["key"].startswith(("provisions.", "deferred_tax")):
            step = provisions if one["key"].startswith("provisions.") else taxes
        equity += sign * (one["statutory"] or 0)
        steps[step] += sign * ((one["solvency"] or 0) - (one["statutory"] or 0))
    text = _(
        "Statutory equity is {equity}, and the excess of assets over liabilities under Solvency II is "
        "{excess}. The following table leads from one to the other."
    )
    yield text.format(equity=money(equity), excess=facts.cite("balance_sheet.excess"))
    excess, eligible = facts["balance_sheet.excess"], facts["own_funds.eligible"]
    lines: list[Line | Row] = [
        strong(_("Statutory equity"), equity),
        *steps.items(),
        strong(_("Excess of assets over liabilities"), excess),
        (_("Subordinated debt, other items and limits"), eligible - excess),
        strong(_("Eligible own funds"), eligible),
    ]
    title = in_thousands(_("From statutory equity to eligible own funds"))
    yield from table(title, (_("Item"), _("Amount")), lines)


def requirements(facts: Facts) -> Drafted:
    if not facts.has("scr.total", "scr.basic", "mcr"):
        return
    basis = _("The SCR is computed with the standard formula, and remains subject to the supervisor's assessment.")
    yield scr_moved(facts)
    yield sentences(basis, _simplifications(facts))
    if own := [quoted(one.name) for one in facts.valuation.assessment.undertaking.segments if one.volatilities]:
        yield _("Volatilities specific to the mutual replace the standard ones for {segments}.").format(
            segments=listed(own)
        )
    yield from _scr_table(facts)
    yield sentences(_("The MCR comes to {amount}.").format(amount=facts.stated("mcr")), _minimum_basis(facts))
    columns = {
        "term": _("Component"),
        "provisions": _("Net best estimate, or capital at risk"),
        "premiums": _("Net written premiums"),
        "amount": "",
    }
    yield from taken(facts, "mcr", in_thousands(_("Calculation of the MCR")), columns)
    if facts.has("coverage.mcr.life", "coverage.mcr.non_life"):
        text = _(
            "The mutual writes both life and non-life business. The notional MCR is {life} in life, with a "
            "coverage of {life_ratio}, and {other} in non-life, with a coverage of {other_ratio}."
        )
        names = {
            "life": "mcr.notional.life",
            "life_ratio": "coverage.mcr.life",
            "other": "mcr.notional.non_life",
            "other_ratio": "coverage.mcr.non_life",
        }
        yield text.format(**{key: facts.cite(name) for key, name in names.items()})


def _scr_table(facts: Facts) -> Drafted:
    known = {one["key"]: one["label"] for one in facts.rows("scr")}
    labels = {
        key: known[key] for key in ("market", "default", "life", "health", "non_life", "intangibles") if key in known
    }
    labels |= {
        "diversification": _("Diversification"),
        "basic": _("Basic SCR"),
        "operational": _("Operational risk"),
        "adjustment": _("Losses absorbed by deferred taxes and provisions"),
        "carried": _("Carried, less computed"),
        "total": _("SCR"),
    }
    now, before = scr_terms(facts), scr_terms(facts, "previous.") if facts.has("previous.scr.basic") else {}
    lines = []
    for key, label in labels.items():
        change = (
            wording.number(wording.rounded(now[key]) - wording.rounded(before[key]), signed=True) if before else None
        )
        lines.append(Row([label, now[key], before.get(key), change], strong=key in ("basic", "total")))
    return table(in_thousands(_("SCR by module")), ["", *dates(facts), _("Change")], lines)


def _simplifications(facts: Facts) -> str:
    """Those that the public template declares."""
    forms = (form for form in facts.filing.forms if form.layout.code == "S.25.01.21")
    cells = (cell.value for form in forms for (_row, column), cell in form.entries.items() if column == "C0120")
    labels = [label for value in cells if type(value) is tuple for label in value]
    if not (names := [translated(label).rpartition("–")[2].strip() for label in labels]):
        return ""
    return _("The following simplified calculations are used: {names}.").format(names=listed(names))


def _minimum_basis(facts: Facts) -> str:
    if not facts.has("mcr.linear", "mcr.absolute_floor"):
        return ""
    if facts["mcr"] == facts["mcr.absolute_floor"]:
        return _("It is the absolute floor that the law sets.")
    if facts["mcr"] > facts["mcr.linear"]:
        return _("It is the floor of the corridor that ties it to the SCR.")
    if facts["mcr"] < facts["mcr.linear"]:
        return _("It is the cap of the corridor that ties it to the SCR.")
    return _("It results from the linear formula.")


def duration_based(_facts: Facts) -> Drafted:
    yield _("The SCR is computed without the duration-based equity risk sub-module.")


def internal_model(_facts: Facts) -> Drafted:
    yield _("The SCR is computed with the standard formula, and with no internal model.")


def compliance(facts: Facts) -> Drafted:
    yield from (alerts := list(breaches(facts)))
    if not alerts and facts.has("coverage.scr", "coverage.mcr"):
        text = _("At {day}, the coverage of the SCR is {scr} and that of the MCR {mcr}.")
        yield text.format(day=facts.cite("date"), scr=facts.cite("coverage.scr"), mcr=facts.cite("coverage.mcr"))
