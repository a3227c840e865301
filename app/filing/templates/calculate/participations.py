"""S.24.01: the participations, which are the lines that she treats as strategic."""

import re
from collections import defaultdict
from collections.abc import Iterator

from app.closing.investments.inputs.tables import ASSET_LIST
from app.filing.templates.calculate.forms import NOT_APPLIED, Form, LineValue, known, unknown
from app.filing.templates.calculate.holdings import Held, held_directly
from app.filing.templates.calculate.sources import FilingSources
from app.language import N_

# The table, then its columns: code, name, total, type 1, type 2, subordinated.
_FINANCIAL = ("06", "C0310", "C0300", "C0330", "C0340", "C0350", "C0360")
_OTHER = ("08", "C0450", "C0440", "C0470", "C0480", "C0490", "C0500")
_TOTALS = ("C0580", "C0590", "C0600", "C0610")
_HOW = N_("The lines treated as strategic, by type of equity. A bank, or NACE 64.1, counts as a credit institution.")


def participations(sources: FilingSources) -> Iterator[Form]:
    assets, by_code = sources.assessment.market.assets, defaultdict[str, list[Held]](list)
    for one in held_directly(assets):
        if one.cells["treatment"] == "strategic":
            by_code[one.code].append(one)
    if assets is None or not by_code:
        return
    form, types = sources.form("S.24.01.01"), {line.row: line.treated.holding.equity for line in assets.lines}
    totals = {_FINANCIAL: [0.0] * 4, _OTHER: [0.0] * 4}
    for code, positions in by_code.items():
        cells = positions[0].cells
        is_bank = cells["issuer_status"] == "bank" or re.match(r"[KL]\.?64\.?1", cells["sector"] or "")
        table, key, name, *columns = kind = _FINANCIAL if is_bank else _OTHER
        whole = float(sum(one.value for one in positions))
        debt = float(sum(one.value for one in positions if one.category.startswith("2")))
        first = float(sum(one.value for one in positions if types.get(one.row) == "type1"))
        amounts = (whole, first, whole - first - debt, debt)
        totals[kind] = [total + amount for total, amount in zip(totals[kind], amounts, strict=True)]
        values: dict[str, LineValue] = {key: code, name: cells["issuer"] or cells["name"]}
        values.update(zip(columns, amounts, strict=True))
        form.add_line(table, values, rows={ASSET_LIST.name: tuple(one.row for one in positions)})
        form.explain(table, " ".join(values), _HOW)
    rows = {ASSET_LIST.name: tuple(one.row for positions in by_code.values() for one in positions)}
    for kind, own, others in ((_FINANCIAL, "R0040 R0050", "R0060"), (_OTHER, "R0070 R0080", "R0090")):
        for column, amount in zip(_TOTALS, totals[kind], strict=True):
            form.fill(own, column, known(amount, _HOW, rows=rows))
            form.fill(others, column, known(0, N_("Margelle knows of no participation that is not strategic.")))
    why = N_("Margelle does not apply Article 68 to a participation in a credit institution. Type the deduction.")
    form.fill("R0001 R0010..R0030", "C0150..C0220", unknown(why) if totals[_FINANCIAL][0] else known(0, NOT_APPLIED))
    form.put("R0100", "C0620", known(totals[_FINANCIAL][0] + totals[_OTHER][0], _HOW, rows=rows))
    yield form
