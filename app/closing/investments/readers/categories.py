"""The CIC of each line, for an inventory that gives only its own categories, in a column or as headings."""

import re
from dataclasses import replace

from app.closing.investments.inputs import codes
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.investments.messages import InvestmentNotices
from app.closing.investments.readers.kept import EarlierRows
from app.files.reading import Reading
from app.files.sheets.cells import is_total, is_words
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout, data_rows, filled, find_header
from app.files.tables.words import SKIP, meaning
from app.language import N_, _
from app.model.fields import Choice
from app.model.parsing import cell_text, fold
from app.model.tables import Table

CATEGORY = Choice(
    "category",
    N_("Category"),
    N_("The kind of asset, in an inventory that has no CIC."),
    aliases=("type", "nature", "classe", "classe d'actif", "type d'actif", "type d'instrument", "asset class"),
    loose_names=("famille", "type de valeur", "type de titre", "nature du titre", "catégorie d'actif", "asset type"),
    options={
        "11": N_("Government bond"),
        "21": N_("Corporate bond"),
        "22": N_("Convertible bond"),
        "31": N_("Listed equity"),
        "39": N_("Unlisted equity"),
        "32": N_("Property company"),
        "49": N_("Fund"),
        "59": N_("Structured note"),
        "72": N_("Cash at bank"),
        "74": N_("Term deposit"),
        "89": N_("Loan"),
        "99": N_("Property"),
    },
)

# On folded words. The first that matches prevails, so that an equity fund is a fund.
_WORDS = {
    "49": r"opc\w*|sicav|fcp\w*|fpci|etf|scpi|fonds?|funds?|ucits",
    "32": r"sci",
    "22": r"convertibles?",
    "59": r"structure\w*",
    "11": r"oat\w?|btf|bund|(?:obligations?|emprunts?) (?:d )?etats?|souverain\w*|government|sovereign",
    "21": r"obligations?|bonds?|emtn|tcn",
    "39": r"non cote\w*|participations?|parts sociales|unlisted",
    "31": r"actions?|equit(?:y|ies)|shares?",
    "74": r"cat|dat|a terme|term deposits?",
    "72": r"livrets?|comptes? courants?|banques?|liquidites|especes|disponibilites|cash",
    "89": r"prets?|loans?",
    "99": r"immeubles?|immobilier|property|real estate",
}
_UNLISTED = ("32", "39", "72", "74", "89", "99")
_GOVERNMENT, _BOND = "11", "21"


def with_cic_column(sheet: Sheet, earlier: Table, reading: Reading) -> Sheet:
    """The same sheet if it has the column, or nothing to tell it from. A CIC that she had before prevails."""
    layout = find_header(sheet, (*ASSET_LIST.columns, CATEGORY), reading)
    if (
        layout.header_row is None
        or "cic" in layout.columns
        or "name" not in layout.columns
        or reading.stated("column.cic")
    ):
        return sheet
    rows, asides = data_rows(sheet, layout)
    headings = {row: text for row in asides if (text := _heading(sheet, row))}
    if "category" not in layout.columns and not headings and not earlier.rows:
        return sheet
    before, found, assumed, heading = EarlierRows(earlier), {layout.header_row: "CIC"}, dict[str, None](), ""
    for row in sorted((*rows, *headings)):
        if row in headings:
            heading = headings[row]
            continue
        cells = {key: text for key in ("name", "code", "category") if (text := _cell(sheet, layout, row, key))}
        if cic := before.cells({key: text for key, text in cells.items() if key != "category"}).get("cic"):
            found[row] = str(cic)
        elif word := cells.get("category", heading):
            category = _category(word, cells.get("name", ""), layout, row, reading)
            listing = "XT" if category in _UNLISTED else codes.issuer_country(None, cells.get("code"))
            found[row] = SKIP if category == SKIP else listing + category
            assumed[f"{word} → {_('left out') if category == SKIP else CATEGORY.show(category)}"] = None
    if len(found) == 1:
        return sheet
    if assumed:
        reading.note(InvestmentNotices.cic_from_categories, words=tuple(assumed))
    width = max(map(len, sheet.cells))
    lines = [
        [*line, *[""] * (width - len(line)), found.get(row, "")] if line else line
        for row, line in enumerate(sheet.cells)
    ]
    return replace(sheet, cells=[[] if found.get(row) == SKIP else line for row, line in enumerate(lines)])


def _cell(sheet: Sheet, layout: Layout, row: int, key: str) -> str:
    return cell_text(sheet.cell(row, layout.columns[key])) if key in layout.columns else ""


def _heading(sheet: Sheet, row: int) -> str:
    first, *others = filled(sheet.cells[row]).values()
    return cell_text(first) if is_words(first) and not is_total(first) and set(others) <= {first} else ""


def _category(word: str, name: str, layout: Layout, row: int, reading: Reading) -> str:
    place = reading.place.at(row + 1, layout.title("category") if "category" in layout.columns else "")
    if answer := meaning(CATEGORY, word, place, reading, needed=False):
        return answer
    general, own = _matching(word), _matching(name)
    # A heading such as “Bonds” or “Deposits and cash” covers several categories, which the names tell apart.
    if (general, own) in ((_BOND, _GOVERNMENT), (_BOND, "22"), ("72", "74"), ("39", "32"), ("99", "32"), ("99", "49")):
        return own
    return general or meaning(CATEGORY, word, place, reading)


def _matching(text: str) -> str:
    return next((category for category, words in _WORDS.items() if re.search(rf"\b(?:{words})\b", fold(text))), "")
