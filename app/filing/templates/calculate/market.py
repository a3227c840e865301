"""S.26.01, market risk, and S.26.02, counterparty default risk."""

from collections.abc import Iterable

from app.engine.capital.market.module import MarketRisk
from app.engine.capital.market.portfolio import Shocked
from app.engine.counterparty_default import TYPE_1, loss_given_default
from app.filing.templates.calculate.capital import diversification, simplification
from app.filing.templates.calculate.forms import Form, TemplateCell, known, unknown
from app.filing.templates.calculate.sources import FilingSources, row_code
from app.filing.templates.inputs import COUNTERPARTY_CODES, NO_CODE
from app.language import N_
from app.model.parsing import fold

# Each sub-module's row, and those of its workings.
_SUB_MODULES = {
    "interest": ("R0100", "R0110 R0120"),
    "equity": ("R0200", "R0210..R0298"),
    "property": ("R0300", "R0300"),
    "spread": ("R0400", "R0410..R0483"),
    "concentration": ("R0500", "R0500"),
    "currency": ("R0600", "R0610 R0620"),
}
# The row of each type of equity, then those of its ordinary, strategic and long-term holdings.
_EQUITIES = {
    "type1": ("R0210", "R0221", "R0230", "R0231"),
    "type2": ("R0250", "R0261", "R0270", "R0271"),
    "infrastructure_corporate": ("R0291", "R0293", "R0294", "R0295"),
    "infrastructure": ("R0292", "R0296", "R0297", "R0298"),
}
_STATUSES = (("standard", "lost"), ("strategic",), ("long_term",))
SHOCK_COLUMNS = "C0020..C0080"
_LARGEST_NAMES = 10


def put_charge(form: Form, sources: FilingSources, row: str, entry: TemplateCell, columns: str = "C0060 C0080") -> None:
    net, gross = columns.split()
    form.put(row, gross, entry)
    form.put(row, net, sources.net(entry))


def put_shock(form: Form, sources: FilingSources, row: str, shocks: Iterable[Shocked], risk: str) -> None:
    """The values before and after, and the loss."""
    found, figure = list(shocks), f"scr.{risk}"
    if not found:
        return
    before, after = N_("The value of what this shock strikes."), N_("Its value after the shock.")
    liabilities = known(sum(one.liabilities_after for one in found), after, figure)
    form.put(row, "C0020", known(sum(one.assets for one in found), before, figure))
    form.put(row, "C0030", known(sum(one.liabilities for one in found), before, figure))
    form.put(row, "C0040", known(sum(one.assets_after for one in found), after, figure))
    form.put(row, "C0070", liabilities)
    loss = known(max(sum(one.loss for one in found), 0), N_("The loss under this shock, and at least 0."), figure)
    form.put(row, "C0050", liabilities if (net := sources.net(loss)) is loss else net)
    put_charge(form, sources, row, loss)


def market_risk(sources: FilingSources) -> Form:
    form, risk = sources.form("S.26.01.01"), sources.assessment.market.risk
    charges = {name: sources.charge(f"market.{name}") for name in _SUB_MODULES}
    for name, (row, workings) in _SUB_MODULES.items():
        if why := sources.no_detail(f"market.{name}"):
            form.fill(workings, SHOCK_COLUMNS, why)
        elif risk:
            for own, shocks in _shocks(risk, name).items():
                put_shock(form, sources, own, shocks, f"market.{name}")
        put_charge(form, sources, row, charges[name])
    put_charge(form, sources, "R0700", diversification(sources.charge("market"), charges.values()))
    put_charge(form, sources, "R0800", sources.charge("market"))
    for row, name, code in (
        *(("R0012", "spread", "9"), ("R0014", "concentration", "9")),
        *(("R0020", "interest", "2"), ("R0030", "spread", "2"), ("R0040", "concentration", "2")),
    ):
        form.put(row, "C0010", simplification(sources, f"market.{name}", code))
    form.add_up()
    return form


def _shocks(risk: MarketRisk, name: str) -> dict[str, list[Shocked]]:
    """By row."""
    shocks = risk.sub_modules()[name].shocks

    def named(*names: str) -> list[Shocked]:
        return [shocks[one] for one in names if one in shocks]

    if name == "equity":
        found: dict[str, list[Shocked]] = {}
        for kind, (total, *rows) in _EQUITIES.items():
            own = {row: named(*(f"{kind}.{one}" for one in each)) for row, each in zip(rows, _STATUSES, strict=True)}
            found |= {**own, total: [one for each in own.values() for one in each]}
        return found
    if name == "currency":
        # Each currency stands in the row of the move that costs.
        return {
            "R0610": [one for one in shocks.values() if one.assets < 0],
            "R0620": [one for one in shocks.values() if one.assets >= 0],
        }
    rows_of_shocks = {
        **{"R0110": "down", "R0120": "up", "R0300": "property", "R0500": "concentration"},
        **{"R0410": "bonds", "R0412": "bonds", "R0450": "securitisations", "R0481": "securitisations"},
    }
    return {row: named(shock) for row, shock in rows_of_shocks.items()}


def default_risk(sources: FilingSources) -> Form:
    form, default = sources.form("S.26.02.01"), sources.assessment.underwriting.default
    first, second, whole = (sources.charge(risk) for risk in ("default.type1", "default.type2", "default"))
    for row, entry in (("R0100", first), ("R0300", second), ("R0330", diversification(whole, (first, second)))):
        form.put(row, "C0080", entry)
    put_charge(form, sources, "R0400", whole, "C0070 C0080")
    if why := sources.no_detail("default.type1"):
        form.fill("R0110..R0200", "C0020..C0060", why)
    else:
        _single_names(form, sources)
    _debtors(form, sources)
    form.put("R0010", "C0010", simplification(sources, "default.type1", "9"))
    if default.mitigation or any(one.collateral for one in default.counterparties if one.kind in TYPE_1):
        reason = N_("Margelle may use the simplifications of Articles 107 and 112. Choose the option that says so.")
        form.put("R0010", "C0010", unknown(reason))
    form.put("R0020", "C0010", simplification(sources, "default"))
    return form


def _single_names(form: Form, sources: FilingSources) -> None:
    table = sources.closing[COUNTERPARTY_CODES].rows
    codes = {fold(str(row["name"])): (index, str(row["lei"])) for index, row in enumerate(table)}
    for rank, one in enumerate(sources.assessment.underwriting.default.type_1.names[:_LARGEST_NAMES]):
        row, figure = row_code(110 + 10 * rank), "scr.default.type1"
        form.put(row, "C0020", TemplateCell(one.name, N_("The counterparties, by decreasing loss given default.")))
        form.put(row, "C0030", unknown(N_("Enter it in the counterparty codes.")))
        if found := codes.get(fold(one.name)):
            code = NO_CODE if found[1] == NO_CODE else f"LEI/{found[1]}"
            form.put(row, "C0030", TemplateCell(code, N_("As entered in the counterparty codes.")))
        form.put(row, "C0050", known(one.loss, N_("The loss given default of Article 192."), figure))
        form.put(row, "C0060", known(one.probability, N_("The probability of default of Article 199."), figure))


def _debtors(form: Form, sources: FilingSources) -> None:
    debtors = [one for one in sources.assessment.underwriting.default.counterparties if one.kind not in TYPE_1]
    if any(one.kind == "mortgage" for one in debtors):
        form.fill("R0500 R0510", "C0090", unknown(N_("Margelle does not know the year's losses on mortgages.")))
    if why := sources.no_detail("default.type2"):
        form.fill("R0310..R0320", "C0050", why)
        return
    rows = {"overdue": "R0310", "defaulted_loan": "R0315" if ("R0315", "C0050") in form.layout.slots else "R0320"}
    for row in form.layout.codes("R0310..R0320"):
        own = [one for one in debtors if rows.get(one.kind, "R0320") == row]
        loss = sum(loss_given_default(one, sources.assessment.rules) for one in own)
        form.put(row, "C0050", known(loss, N_("The loss given default of Article 192."), "scr.default.type2"))
