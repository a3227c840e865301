"""Which table of a closing a sheet holds."""

import re
from dataclasses import dataclass

from app.files import plans, treaty
from app.files.claims import CLAIMS
from app.files.columns import Layout, filled, find_header, top_rows
from app.files.eiopa import BASIC, is_eiopa
from app.files.entries import KIND_ALIASES, LONG_COLUMNS, is_long
from app.files.messages import ReadingNotices
from app.files.mortality import MORTALITY, generations_layout, looks_generational
from app.files.reading import Reading
from app.files.sheets import Sheet
from app.files.tables import is_listing
from app.files.wide import find_blocks
from app.language import _, in_every_language
from app.model.closing import CLAIMS_KINDS
from app.model.errors import NOWHERE, InputError
from app.model.feature import study_of
from app.model.parsing import cell_text, fold
from app.model.tables import SETTINGS_TABLE, Declaration
from app.studies.construction.inputs import SITE_CLAIMS
from app.studies.mortality.inputs import MEMBERS
from app.wiring import wired

DECLARATIONS = {
    **wired().tables,
    "settings": SETTINGS_TABLE,
    "claims": CLAIMS,
    "site_claims": SITE_CLAIMS,
    MEMBERS.name: MEMBERS,
}
LISTINGS = ("claims", "site_claims")


@dataclass(frozen=True)
class Target:
    table: str  # a key of TABLES, "settings", a kind of triangle, or one of the LISTINGS
    segment: str = ""

    @property
    def name(self) -> str:
        return f"{self.table}.{self.segment}" if self.segment else self.table


def recognise(sheet: Sheet) -> Target | None:
    """By the sheet's title or name, else by its headers. A triangle that names no segment has none in its target."""
    if named := Target("curve") if is_eiopa(sheet) else named_target(sheet):
        return named
    # Not among a workbook's other sheets, where past years' ratios look the same.
    return Target(table) if (table := plans.recognised(sheet)) else by_content(sheet)


def named_target(sheet: Sheet) -> Target | None:
    for row in top_rows(sheet)[:5]:
        first = cell_text(next(iter(filled(sheet.cells[row]).values())))
        if title := re.fullmatch(rf"({'|'.join(wired().triangles)})\.(.+)", first, re.DOTALL):
            return Target(title[1], title[2].strip())
    called = target_called(sheet.name)
    # A listing may well be called “mortalité”, as the table of rates is.
    return Target(MEMBERS.name) if called == Target(MORTALITY) and _lists_members(sheet) else called


def target_called(name: str) -> Target | None:
    name = re.sub(r"^\d{1,2}[-._ ]+", "", cell_text(name))
    for declaration in DECLARATIONS.values():
        if is_called(declaration, name):
            return Target(declaration.name)
    # Only under their exact names: a sheet called Recoveries may be a working for claims that are already net.
    table, dot, segment = name.partition(".")
    if dot and table.lower() in (*LISTINGS, *wired().triangles) and table.lower() not in CLAIMS_KINDS:
        return Target(table.lower(), segment.strip())
    # The longest beginning first, so that “Paid claims” is not the paid triangle of a segment called claims.
    for end in reversed([match.end() for match in re.finditer(r"[^\W_]+", name)]):
        start = re.sub(r"^triangles? (?:des? )?", "", fold(name[:end]))
        for kind in CLAIMS_KINDS:
            dotted = name.lower().startswith(f"{kind}.")
            names = (
                (kind,) if dotted else (kind, *KIND_ALIASES[kind], *in_every_language(wired().triangles[kind].label))
            )
            if start in map(fold, names):
                return Target(kind, name[end + 1 :].strip() if dotted else name[end:].strip(" ._-–:"))
    return None


def is_called(declaration: Declaration, name: str) -> bool:
    return fold(name) in map(fold, (declaration.name, *declaration.aliases, *in_every_language(declaration.label)))


def by_content(sheet: Sheet) -> Target | None:
    reading = Reading({}, NOWHERE)
    if is_eiopa(sheet):
        return Target("curve")
    if _has_required(find_header(sheet, SITE_CLAIMS.columns, reading)):
        return Target("site_claims")
    if is_listing(sheet, reading):
        return Target("claims")
    if _lists_members(sheet):
        return Target(MEMBERS.name)
    if table := treaty.recognised(sheet):
        return Target(table)
    if looks_generational(sheet):
        return Target(MORTALITY)
    if is_long(sheet, reading):
        columns = find_header(sheet, LONG_COLUMNS, reading).columns
        return Target("incurred" if "incurred" in columns and "paid" not in columns else "paid")
    scores = {}
    for declaration in DECLARATIONS.values():
        layout = find_header(sheet, declaration.columns, reading)
        if (
            declaration is not MEMBERS
            and _has_required(layout)
            and len(layout.columns) > max(1, len(layout.headers) // 2)
        ):
            scores[declaration.name] = len(layout.columns)
    best = [name for name, score in scores.items() if score == max(scores.values())]
    best = [name for name in best if not study_of(wired(), name)] or best  # a study takes no table from the closing
    if len(best) == 1:
        return Target(best[0])
    return Target("paid") if find_blocks(sheet) else None


def likeliest(sheet: Sheet) -> Target:
    """For a sheet that is not recognised: the table whose lacking column is worth telling her about."""
    reading = Reading({}, NOWHERE)
    scores = {name: len(find_header(sheet, one.columns, reading).columns) for name, one in DECLARATIONS.items()}
    best = max(scores, key=lambda name: scores[name])
    return Target(best if scores[best] > 1 else "paid")


def _lists_members(sheet: Sheet) -> bool:
    """Annuitants have dates too, but their list does not say who died."""
    layout = find_header(sheet, MEMBERS.columns, Reading({}, NOWHERE))
    return _has_required(layout) and not layout.columns.keys().isdisjoint(("exit_reason", "death_date"))


def _has_required(layout: Layout) -> bool:
    return all(column.key in layout.columns for column in layout.fields if column.required)


def sheet_for(sheets: list[Sheet], target: Target, reading: Reading, declaration: Declaration | None = None) -> Sheet:
    """The stated sheet of a workbook; else the only one that is named after the table, or that could hold it."""
    if not sheets:
        raise InputError(_("There is nothing to read. Check the file, the sheet and the range."), reading.place)
    if not sheets[0].workbook:
        return sheets[0]
    candidates = {sheet.name: sheet for sheet in sheets}
    if reading.stated("sheet") is None:
        used = [sheet for sheet in sheets if not sheet.is_empty] or sheets[:1]
        fitting = [sheet for sheet in used if _could_hold(sheet, target, reading, declaration)] if used[1:] else used
        named = [sheet for sheet in fitting if _is_named_after(sheet, target)]
        candidates = {sheet.name: sheet for sheet in named or fitting or used}
        if len(candidates) == 1 < len(used) and BASIC not in candidates:
            reading.note(ReadingNotices.sheet_chosen, sheet=next(iter(candidates)))
    return candidates[reading.choice("sheet", candidates, _("Several sheets could hold the table. Choose one."))]


def _could_hold(sheet: Sheet, target: Target, reading: Reading, declaration: Declaration | None) -> bool:
    if target.table in wired().triangles:
        return is_listing(sheet, reading) or is_long(sheet, reading) or bool(find_blocks(sheet))
    if (target.table == "curve" and is_eiopa(sheet)) or (target.table == MORTALITY and generations_layout(sheet)):
        return True
    if treaty.grid_layout(sheet, target.table) or plans.plan_layout(sheet, target.table, reading):
        return True
    layout = find_header(sheet, (declaration or DECLARATIONS[target.table]).columns, reading)
    return bool(layout.columns) and _has_required(layout)


def _is_named_after(sheet: Sheet, target: Target) -> bool:
    if target.table == "curve" and sheet.name == BASIC:
        return True
    named = named_target(sheet)
    if named is None:
        return fold(sheet.name) == fold(target.segment or target.table)
    return named.table == target.table and (not target.segment or fold(named.segment) == fold(target.segment))
