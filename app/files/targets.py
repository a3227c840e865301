"""Which table of a closing a sheet holds."""

import re
from dataclasses import dataclass

from app.closing.declaration import Declaration
from app.closing.document import TRIANGLE_KINDS
from app.closing.errors import NOWHERE
from app.closing.parsing import cell_text, fold
from app.closing.tables import SETTINGS_TABLE, TABLES, TRIANGLE_LABELS
from app.files.columns import filled, find_header, top_rows
from app.files.entries import KIND_ALIASES, LONG_COLUMNS, is_long
from app.files.reading import Reading
from app.files.sheets import Sheet
from app.files.wide import find_blocks
from app.language import in_every_language

DECLARATIONS = {**TABLES, "settings": SETTINGS_TABLE}


@dataclass(frozen=True)
class Target:
    table: str  # a key of TABLES, "settings", "paid", "incurred", or "claims" for a listing
    segment: str = ""

    @property
    def name(self) -> str:
        return f"{self.table}.{self.segment}" if self.segment else self.table


def recognise(sheet: Sheet) -> Target | None:
    """By the sheet's title or name, else by its headers. A triangle that names no segment has none in its target."""
    return named_target(sheet) or _by_content(sheet)


def named_target(sheet: Sheet) -> Target | None:
    for row in top_rows(sheet)[:5]:
        first = cell_text(next(iter(filled(sheet.cells[row]).values())))
        if title := re.fullmatch(rf"({'|'.join(TRIANGLE_KINDS)})\.(.+)", first, re.DOTALL):
            return Target(title[1], title[2].strip())
    return target_called(sheet.name)


def target_called(name: str) -> Target | None:
    name = re.sub(r"^\d{1,2}[-._ ]+", "", cell_text(name))
    for declaration in DECLARATIONS.values():
        if is_called(declaration, name):
            return Target(declaration.name)
    # The longest beginning first, so that “Paid claims” is not the paid triangle of a segment called claims.
    for end in reversed([match.end() for match in re.finditer(r"[^\W_]+", name)]):
        start = re.sub(r"^triangles? (?:des? )?", "", fold(name[:end]))
        for kind in TRIANGLE_KINDS:
            dotted = name.lower().startswith(f"{kind}.")
            names = (kind,) if dotted else (kind, *KIND_ALIASES[kind], *in_every_language(TRIANGLE_LABELS[kind]))
            if start in map(fold, names):
                return Target(kind, name[end + 1 :].strip() if dotted else name[end:].strip(" ._-–:"))
    return None


def is_called(declaration: Declaration, name: str) -> bool:
    return fold(name) in map(fold, (declaration.name, *declaration.aliases, *in_every_language(declaration.label)))


def _by_content(sheet: Sheet) -> Target | None:
    reading = Reading({}, NOWHERE)
    if is_long(sheet, reading):
        columns = find_header(sheet, LONG_COLUMNS, reading).columns
        return Target("incurred" if "incurred" in columns and "paid" not in columns else "paid")
    scores = {}
    for declaration in DECLARATIONS.values():
        found = find_header(sheet, declaration.columns, reading).columns
        if len(found) > 1 and all(column.key in found for column in declaration.columns if column.required):
            scores[declaration.name] = len(found)
    best = [name for name, score in scores.items() if score == max(scores.values())]
    if len(best) == 1:
        return Target(best[0])
    return Target("paid") if find_blocks(sheet) else None
