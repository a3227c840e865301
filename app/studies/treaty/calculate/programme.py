"""What the study takes from the closing's programme and register, and what it gives back."""

from collections.abc import Iterator, Sequence
from typing import Any

from app.closing.large_claims.register import read_register
from app.closing.reinsurance.calculate.names import listed
from app.closing.reinsurance.calculate.programme import coming_rows
from app.closing.reinsurance.inputs import PROGRAMME
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import InputError
from app.model.fields import Value
from app.model.parsing import fold
from app.model.tables import Row, Table
from app.studies.treaty.inputs.tables import CLAIMS, PORTFOLIOS, TERMS

LAYER_TERMS = ("share", "deductible", "limit", "reinstatements", "aggregate_deductible", "aggregate_limit")
_SAME = (*LAYER_TERMS, "premium", "commission", "perils")


def in_force(closing: Closing) -> dict[str, tuple[int, Row]]:
    """The programme's rows for next year, with their indices, by folded name."""
    rows = closing[PROGRAMME].rows
    if not rows or closing[VALUATION_DATE] is None:
        return {}
    try:
        return {fold(str(rows[index]["name"])): (index, rows[index]) for index in coming_rows(closing)}
    except InputError:
        return {}  # the closing reports it


def treaties_to_price(closing: Closing) -> Table:
    """One that bears the name of a treaty of the programme, and gives no terms of its own, takes that one's."""
    table = closing[TERMS]
    if all(any(key in row for key in LAYER_TERMS) for row in table.rows):
        return table
    programme, rows = in_force(closing), []
    for row in table.rows:
        _index, own = programme.get(fold(str(row.get("treaty", ""))), (0, {}))
        is_bare = bool(own) and own.get("kind") == row.get("kind") and not any(key in row for key in LAYER_TERMS)
        rows.append({**_terms(own, is_quoted="rate" in row), **row} if is_bare else row)
    return Table(TERMS, tuple(rows), table.file, table.lines)


def _terms(row: Row, is_quoted: bool) -> dict[str, Any]:
    terms: dict[str, Any] = {key: row[key] for key in _SAME if key in row}
    if is_quoted or row["kind"] == "quota_share":
        terms.pop("premium", None)
    if "reinstatement_rate" in row:
        terms["reinstatement_rates"] = f"{100 * float(str(row['reinstatement_rate'])):g} %"
    if row.get("indexation"):
        terms |= {"stability": "franchise", "stability_margin": row.get("index_margin", 0.0)}
    return terms


def index_rise(closing: Closing, names: Sequence[str]) -> Value | None:
    """That of the first of these treaties to which the programme gives an index clause."""
    programme = in_force(closing) if names else {}
    rises = (programme[key][1].get("indexation") for key in map(fold, names) if key in programme)
    return next(filter(None, rises), None)


def with_programme_to_price(closing: Closing) -> Closing:
    """With a row for each of next year's treaties that covers one segment alone, and a portfolio for that segment."""
    priced = {fold(str(row.get("treaty", ""))) for row in closing[TERMS].rows}
    names = {fold(name): name for name in closing.segments}
    for key, (_index, row) in in_force(closing).items():
        covered = listed(str(row.get("segments", "")), closing.segments)
        if key in priced or row.get("kind") in (None, "surplus") or len(covered) != 1 or row.get("perils"):
            continue
        segment = names.get(fold(covered[0]), covered[0])
        own = next((one for one in closing[PORTFOLIOS].rows if one.get("segment") == segment), None)
        portfolio = own["portfolio"] if own else segment
        closing = closing.with_row(PORTFOLIOS, {"portfolio": portfolio}, {"segment": segment})
        closing = closing.with_row(TERMS, {"treaty": row["name"]}, {"portfolio": portfolio, "kind": row["kind"]})
    return closing


def registered_claims(closing: Closing, portfolio: str, segment: str, years: set[int]) -> Table:
    """The register's claims of these years, each at its selected ultimate."""

    def rows() -> Iterator[Row]:
        if closing[VALUATION_DATE] and (register := read_register(closing, segment)):
            valued = (register.today - 1) // 12
            claims = zip(register.cells("claim"), register.occurred // 12, register.ultimates, strict=True)
            for claim, year, ultimate in (one for one in claims if one[1] in years):
                cells = {"claim": claim, "year": int(year), "valuation_year": valued, "incurred": float(ultimate)}
                yield {"portfolio": portfolio, **cells}

    return Table(CLAIMS, tuple(rows()))
