"""Ordinary slips, planted at random in a closing, and whether the closing then names them."""

import random
from dataclasses import dataclass, replace
from unittest.mock import patch

from app.closing.run import close
from app.model.errors import InputError
from app.model.fields import Amount, Number, Rate
from app.model.simulator import Simulator

MOVES = 0.05  # of the coverage ratio

# The warnings that name a table in their text alone.
_SPEAK_OF = {
    "accounts_do_not_balance": "balance_sheet",
    "item_partly_listed": "assets",
    "item_not_in_asset_list": "assets",
    "nominal_implausible": "assets",
    "fund_leveraged": "assets",
    "fund_not_looked_through": "assets",
    "asset_short": "assets",
    "fund_file_over": "fund_lines",
    "fund_file_short": "fund_lines",
    "unearned_exceeds_recognised": "premiums",
    "no_premiums": "premiums",
    "annuity_very_large": "annuitants",
    "treaty_exhausted": "reinsurance",
    "treaties_exceed_loss": "reinsurance",
    **dict.fromkeys(("ratios_from_zero", "latest_not_positive", "origins_skipped", "triangle_stops_early"), "paid"),
}


@dataclass(frozen=True)
class Slip:
    kind: str
    source: str  # a table or a triangle
    detail: str
    closing: object


def _cut(draw, value):
    """Its first digits, as in a file that stops short."""
    digits = str(int(abs(value)))
    return float(digits[: draw.randrange(1, len(digits))]) if len(digits) > 1 else None


# By kind: the columns that it strikes, whether it strikes all their rows, and what it does to a cell.
_OF_CELLS = {
    "cell × 1,000": (Amount, False, lambda _draw, value: value * 1000),
    "cell ÷ 1,000": (Amount, False, lambda _draw, value: value / 1000),
    "cell × 100": (Number, False, lambda _draw, value: value * 100),
    "cell ÷ 100": (Number, False, lambda _draw, value: value / 100),
    "cell cut": (Amount, False, _cut),
    "column × 1,000": (Amount, True, lambda _draw, value: value * 1000),
    "column ÷ 1,000": (Amount, True, lambda _draw, value: value / 1000),
    "rates ÷ 100": (Rate, True, lambda _draw, value: value / 100),
    "cell × 10": (Number, False, lambda _draw, value: value * 10),
    "sign": (Number, False, lambda _draw, value: -value),
}
_OF_ROWS = (
    "row twice",
    "block twice",
    "table twice",
    "table × 1,000",
    "table ÷ 1,000",
    "latest origin lost",
    "row lost",
)
HARDER = ("cell × 10", "sign", "row lost")  # they often leave nothing to tell them by, and are counted apart
KINDS = tuple(kind for kind in (*_OF_CELLS, *_OF_ROWS) if kind not in HARDER)


def slips(closing, seed, kinds=KINDS):
    """Without end. Each draws a kind, then a table or a triangle. One that an import would refuse is passed over."""
    draw, sources = random.Random(seed), [*sorted(closing.tables), *sorted(closing.triangles)]
    while True:
        kind, source = draw.choice(kinds), draw.choice(sources)
        try:
            slip = (_in_table if isinstance(source, str) else _in_triangle)(closing, draw, kind, source)
        except InputError:
            continue
        if slip and slip.closing != closing:
            yield slip


def _in_table(closing, draw, kind, name):
    table = closing.table(name)
    rows, index = [dict(row) for row in table.rows], draw.randrange(len(table.rows))
    detail = f"row {index + 1}"

    def change(columns, struck, how):
        for column, row in ((column, row) for column in columns for row in struck if row.get(column.key)):
            value = row[column.key]
            if isinstance(value, int | float) and (new := how(draw, value)) is not None:
                row[column.key] = column.parse(float(round(new)) if isinstance(value, int) else new)

    if kind in _OF_CELLS:
        field, whole, how = _OF_CELLS[kind]
        columns = [one for one in table.declaration.columns if isinstance(one, field) and rows[index].get(one.key)]
        if not (columns := [one for one in columns if one.key not in table.declaration.identity]):
            return None
        column = draw.choice(columns)
        detail = column.key if whole else f"{detail}, {column.key} {rows[index][column.key]}"
        change([column], rows if whole else [rows[index]], how)
    elif kind in ("table × 1,000", "table ÷ 1,000"):
        amounts = [one for one in table.declaration.columns if isinstance(one, Amount)]
        change(amounts, rows, _OF_CELLS[kind.replace("table", "cell")][2])
    elif kind == "row lost":
        del rows[index]
    elif kind.endswith("twice"):
        rows += {"row": rows[index : index + 1], "block": rows[index : index + draw.randint(2, 12)], "table": rows}[
            kind.split()[0]
        ]
    return Slip(kind, name, detail, closing.with_rows(name, rows))


def _in_triangle(closing, draw, kind, key):
    triangle = closing.triangles[key]
    rows = [list(row) for row in triangle.amounts]
    known = [(row, column) for row, cells in enumerate(rows) for column, cell in enumerate(cells) if cell]
    (row, column), origins = draw.choice(known), triangle.origins
    if kind in ("latest origin lost", "row lost"):
        row = row if kind == "row lost" else len(rows) - 1
        rows, origins = rows[:row] + rows[row + 1 :], origins[:row] + origins[row + 1 :]
    elif (like := kind.replace("table", "cell")) in _OF_CELLS and _OF_CELLS[like][0] is not Rate:
        _field, whole, how = _OF_CELLS[like]
        # In a triangle, a whole origin is what comes in another unit.
        struck = known if like != kind else [cell for cell in known if cell[0] == row] if whole else [(row, column)]
        for one, other in struck:
            rows[one][other] = how(draw, rows[one][other]) or rows[one][other]
    changed = replace(triangle, origins=origins, amounts=tuple(map(tuple, rows)))
    return Slip(kind, ".".join(key), f"{triangle.origins[row]}:{column + 1}", closing.with_triangle(*key, changed))


def closed(closing):
    return close(closing, simulator=Simulator({}))


def outcome(slip, sound):
    """`refused`, `harmless`, `named` by a warning on its table, `warned` of elsewhere, or `silent`; and its worth."""
    with patch("app.closing.run._MOST_VALUED", 0):  # the worth of each warning is not needed here
        results = closed(slip.closing)
    if results.problems or "coverage.scr" not in results.known_figures:
        return "refused", 0.0
    moved = results.known_figures["coverage.scr"].value - sound.known_figures["coverage.scr"].value
    if abs(moved) <= MOVES:
        return "harmless", moved
    old = {one.code for one in sound.notices}
    new = [one for one in results.notices if slip.closing.catalogue.is_warning(one) and one.code not in old]
    for one in new:
        places = (one.details.get("where", [""])[0], one.details.get("against"))
        if slip.source in places or _SPEAK_OF.get(one.code) == slip.source.partition(".")[0]:
            return "named", moved
    return "warned" if new else "silent", moved
