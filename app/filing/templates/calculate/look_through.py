"""S.06.03: what each fund holds, by category, country and currency."""

from collections import defaultdict
from collections.abc import Iterator

from app.closing.funds.inputs import FUND_LINES
from app.closing.investments.inputs import codes
from app.closing.investments.inputs.asset_list import AssetList
from app.filing.templates.calculate.asset_list import fund_files
from app.filing.templates.calculate.codes import Answers
from app.filing.templates.calculate.forms import Form, LineValue
from app.filing.templates.calculate.holdings import held_directly
from app.filing.templates.calculate.sources import FilingSources
from app.language import N_

# The members of those categories that the list does not number.
_MEMBERS = {"3L": "x40", "3X": "x41", "L": "x195"}
_MEMBERS |= dict(zip("ABCDEF", ("x34", "x201", "x202", "x150", "x33", "x25"), strict=True))
_CATEGORIES = {*_MEMBERS, *"012456789"}
_WITHOUT_COUNTRY = ("7", "8", "9")
_NOISE = 1e-9  # of a fund's value

_Group = tuple[str, str, str]  # category, country, currency; blank where it is unknown


def funds_looked_through(sources: FilingSources) -> Iterator[Form]:
    assets = sources.assessment.market.assets
    funds = {one.row: one for one in held_directly(assets) if one.category.startswith("4")}
    if assets is None or not funds:
        return
    amounts, rows = defaultdict[tuple[str, _Group], float](float), defaultdict[tuple[str, _Group], list[int]](list)
    left = {row: one.value for row, one in funds.items()}
    for fund, row, group in _underlying(sources, assets):
        if fund in funds:
            amounts[funds[fund].code, group] += assets.funds.values[row]
            rows[funds[fund].code, group].append(row)
            left[fund] -= assets.funds.values[row]
    opened = set(assets.funds.parents.values())
    for row, held in funds.items():
        if row not in opened or abs(left[row]) > _NOISE * abs(held.value):
            key = held.code, ("", "", "")
            amounts[key] += left[row]
            rows[key].append(row)

    form = sources.form("S.06.03.01")
    answers = Answers(form.layout.open_tables["01"].slots)
    for (code, group), amount in sorted(amounts.items()):
        category, country, currency = group
        values: dict[str, LineValue] = {"C0010": code, "C0030": _MEMBERS.get(category, category) or None}
        values |= {"C0050": currency or None, "C0060": float(-amount if category == "L" else amount)}
        if category not in _WITHOUT_COUNTRY:
            values["C0040"] = answers.of("C0040", country)
        form.add_line("01", values, " ".join(filter(None, (code, *group))), assets.input_rows(rows[code, group]))
    why = N_("The fund's lines do not say. Import its file, complete its lines, or type it.")
    form.explain("01", "C0010", N_("The ISIN. Any other code, or else the name, stands as your own code."))
    form.explain("01", "C0030 C0050", N_("From the manager's category, or else the CIC, and the line's currency."), why)
    form.explain("01", "C0040", N_("The issuer's country; else that of the ISIN, of the listing or of the fund."), why)
    form.explain("01", "C0060", N_("Your share of these lines, through funds of funds. Liabilities are positive."))
    yield form


def _underlying(sources: FilingSources, assets: AssetList) -> Iterator[tuple[int, int, _Group]]:
    """Each line that holds no other, with the row through which she holds it."""
    parents, given, files = assets.funds.parents, sources.closing[FUND_LINES].rows, fund_files(sources, assets)
    holders, currencies = set(parents.values()), {line.row: line.treated.holding.currency for line in assets.lines}
    for row, parent in parents.items():
        if row in holders:
            continue
        cells, fund = assets.rows[row], parent
        while fund in parents:
            fund = parents[fund]
        listing, cic = codes.split_cic(cells["cic"])
        stated = str(given[assets.origins[row][1]].get("category", "")).upper() if row in assets.origins else ""
        category = stated if stated in _CATEGORIES else cic[:1]
        if category == "3":
            category = "3X" if listing in ("XL", "XT") else "3L"
        if assets.funds.values[row] < 0 and category in ("0", "7"):
            category = "L"
        elif assets.funds.values[row] > 0 and category == "L":
            category = "0"
        country = codes.issuer_country(cells["country"], cells["code"]) or ("" if listing[:1] == "X" else listing)
        if not country and (category == "0" or category.isalpha()):  # they have no issuer
            country = codes.issuer_country(files.get(parent, {}).get("fund_country"), assets.rows[parent]["code"])
        currency = codes.currency_code(cells["currency"] or currencies.get(row) or codes.EURO)
        yield (
            fund,
            row,
            (category, "" if category in _WITHOUT_COUNTRY else country, "1" if currency == codes.EURO else "2"),
        )
