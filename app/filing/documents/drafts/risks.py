"""The risk profile, by the categories of Article 295."""

from dataclasses import replace

from app.filing.documents import wording
from app.filing.documents.drafts.solvency import main_risks
from app.filing.documents.facts import Facts
from app.filing.documents.outline import Drafted
from app.filing.documents.tables import figures_table, in_thousands, taken
from app.filing.documents.wording import listed, money, percent, quoted, sentences
from app.language import N_, _

_UNDERWRITING = {
    "health": N_("Health underwriting risk calls for {amount}."),
    "non_life": N_("Non-life underwriting risk calls for {amount}."),
    "life": N_("Life underwriting risk calls for {amount}."),
}
_SUB_MODULES = {
    "premium_reserve": N_("premium and reserve risk"),
    "catastrophe": N_("catastrophe risk"),
    "lapse": N_("lapse risk"),
    "slt": N_("the risk on obligations similar to life"),
    "mortality": N_("mortality risk"),
    "longevity": N_("longevity risk"),
    "disability": N_("disability risk"),
    "expense": N_("expense risk"),
    "revision": N_("revision risk"),
    "interest": N_("interest rate risk"),
    "equity": N_("equity risk"),
    "property": N_("property risk"),
    "spread": N_("spread risk"),
    "concentration": N_("concentration risk"),
    "currency": N_("currency risk"),
}
_FUTURE_PROFITS = ("S.23.01.01", ("R0790", "C0060"))


def overview(facts: Facts) -> Drafted:
    yield sentences(
        _(
            "Risks are measured here by the capital that the standard formula sets against a loss which occurs "
            "once in two hundred years."
        ),
        main_risks(facts),
    )


def _parts(facts: Facts, module: str) -> list[str]:
    """The largest first."""
    found = [key for key in _SUB_MODULES if facts.is_material(f"scr.{module}.{key}")]
    return sorted(found, key=lambda key: -facts[f"scr.{module}.{key}"])


def _largest(facts: Facts, module: str) -> str:
    named = [f"{_(_SUB_MODULES[key])} ({facts.cite(f'scr.{module}.{key}')})" for key in _parts(facts, module)[:2]]
    text = _("Its main components are {parts}.") if len(named) > 1 else _("Its only component is {parts}.")
    return text.format(parts=listed(named)) if named else ""


def _table(facts: Facts, title: str, modules: list[str]) -> Drafted:
    known = {one["key"]: one["label"] for one in facts.rows("scr")}
    labels: dict[str, str] = {}
    for module in modules:
        keys = (module, *(f"{module}.{key}" for key in _parts(facts, module)))
        labels |= {f"scr.{key}": known[key] for key in keys if key in known}
    for one in figures_table(facts, title, labels, [f"scr.{module}" for module in modules]):
        yield replace(one, note=_("A module is less than the sum of its components, which diversify."))


def underwriting(facts: Facts) -> Drafted:
    modules = sorted(
        (key for key in _UNDERWRITING if facts.is_material(f"scr.{key}")), key=lambda key: -facts[f"scr.{key}"]
    )
    for key in modules:
        yield sentences(_(_UNDERWRITING[key]).format(amount=facts.stated(f"scr.{key}")), _largest(facts, key))
    yield from _table(facts, _("Capital for underwriting risks"), modules)
    yield catastrophe_cover(facts)


def catastrophe_cover(facts: Facts) -> str:
    found = []
    texts = {
        "non_life": _("Reinsurance brings the charge for non-life catastrophes down from {gross} to {net}."),
        "health": _("Reinsurance brings the charge for health catastrophes down from {gross} to {net}."),
    }
    for module, text in texts.items():
        net, gross = f"scr.{module}.catastrophe", f"scr.{module}.catastrophe.gross"
        if facts.has(net, gross) and wording.rounded(facts[gross]) > wording.rounded(facts[net]):
            found.append(text.format(gross=facts.cite(gross), net=facts.cite(net)))
    return sentences(*found)


def market(facts: Facts) -> Drafted:
    if not facts.is_material("scr.market"):
        return
    yield sentences(
        _("Market risk calls for {amount}.").format(amount=facts.stated("scr.market")), _largest(facts, "market")
    )
    up, down = facts.get("scr.market.interest.up"), facts.get("scr.market.interest.down")
    if up is not None and down is not None and facts.is_material("scr.market.interest"):
        yield (
            _("On interest rates, the adverse scenario is a rise.")
            if up >= down
            else _("On interest rates, the adverse scenario is a fall.")
        )
    yield from _table(facts, _("Capital for market risk"), ["market"])


def credit(facts: Facts) -> Drafted:
    if not facts.is_material("scr.default"):
        return
    text = _("Counterparty default risk calls for {amount}.").format(amount=facts.stated("scr.default"))
    kinds = _(
        "Before diversification, {first} relate to reinsurers, banks and like counterparties, and {second} to "
        "other receivables."
    )
    has_both = facts.is_material("scr.default.type1") and facts.is_material("scr.default.type2")
    bonds = _("The credit risk of bonds is counted within market risk.")
    yield sentences(
        text,
        kinds.format(first=facts.cite("scr.default.type1"), second=facts.cite("scr.default.type2")) if has_both else "",
        bonds if facts.is_material("scr.market.spread") else "",
    )


def liquidity(facts: Facts) -> Drafted:
    if facts.is_material("balance_sheet.cash"):
        yield _("Cash and its equivalents come to {amount}.").format(amount=facts.stated("balance_sheet.cash"))
    code, position = _FUTURE_PROFITS
    cell = next((form.entries.get(position) for form in facts.filing.forms if form.layout.code == code), None)
    if cell and isinstance(cell.value, float):
        yield _("The expected profit included in future premiums is {amount}.").format(
            amount=money(cell.value * facts.scale)
        )


def operational(facts: Facts) -> Drafted:
    if facts.is_material("scr.operational"):
        text = _("Operational risk calls for {amount}.").format(amount=facts.stated("scr.operational"))
        yield sentences(
            text, _("The standard formula derives it from the volume of business, whatever the controls in place.")
        )


def concentrations(facts: Facts) -> Drafted:
    """It names issuers, so it is for the supervisor alone."""
    names = [
        one
        for one in facts.rows("scr.market.concentration")
        if one.get("exposure") and wording.rounded(one.get("charge") or 0)
    ]
    if not names:
        return
    largest = max(names, key=lambda one: one["charge"])
    text = _("The exposure that weighs most in concentration risk is {name}: {amount}, or {share} of the assets.")
    if facts.is_material("balance_sheet.assets"):
        yield text.format(
            name=quoted(largest["label"]),
            amount=money(largest["exposure"]),
            share=percent(largest["exposure"] / facts["balance_sheet.assets"]),
        )
    others = {one["key"]: None for one in facts.rows("scr.market.concentration") if one not in names}
    columns = {"name": _("Issuer"), "exposure": "", "excess": "", "charge": ""}
    yield from taken(
        facts,
        "scr.market.concentration",
        in_thousands(_("Exposures above the concentration thresholds")),
        columns,
        others,
    )
