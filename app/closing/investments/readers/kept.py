"""What she typed in the asset list, carried into the next inventory."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from app.closing.investments.inputs import codes
from app.closing.investments.inputs.tables import ASSET_LIST, RATINGS
from app.closing.investments.messages import InvestmentNotices
from app.files.reading import Reading
from app.language import _
from app.model.parsing import fold
from app.model.tables import Row, Table

# What does not change while an asset is held.
_LASTING = (
    *("treatment", "own_group", "issuer_status", "issuer", "group", "country", "currency"),
    *("coupon", "frequency", "maturity", "floating", "issuer_code", "group_code", "sector"),
    *("custodian", "custodian_code", "custody_country", "valuation_method", "rating_agency"),
    *("pledged", "bail_in", "property_type", "property_location"),
)
_QUALITY = (*RATINGS, "credit_step", "solvency_ratio")


def identity(row: Row) -> tuple[str, str]:
    """Its code, else its name. A line that she typed for a fund goes with that fund."""
    own = codes.asset_code(str(row["code"])) if "code" in row else fold(str(row.get("name", "")))
    return fold(str(row.get("fund", ""))), own


class EarlierRows:
    """The cells on which all the earlier rows of one asset agree."""

    def __init__(self, table: Table) -> None:
        self._rows: dict[tuple[str, str], list[Row]] = defaultdict(list)
        self._by_name: dict[tuple[str, str], list[Row]] = defaultdict(list)
        for row in table.rows:
            self._rows[identity(row)].append(row)
            self._by_name[identity(row)[0], fold(str(row.get("name", "")))].append(row)

    def cells(self, row: Row) -> Row:
        named = self._by_name.get((identity(row)[0], fold(str(row.get("name", "")))), [])
        # Two codes under one name are two assets.
        rows = self._rows.get(identity(row)) or [one for one in named if "code" not in one or "code" not in row]
        return (
            {key: value for key, value in rows[0].items() if all(one.get(key) == value for one in rows)} if rows else {}
        )


def with_earlier_cells(rows: Iterable[Row], earlier: Table, given: Collection[str], reading: Reading) -> Iterator[Row]:
    """`given` are the columns of the new file. A file that has treatments says all there is to say about them."""
    before, keys, rated, treated = EarlierRows(earlier), set[str](), [], set[str]()
    for row in rows:
        old = before.cells(row)
        cells = {key: old[key] for key in _LASTING if key in old and key not in row}
        if "treatment" in given:
            cells = {key: value for key, value in cells.items() if key not in given}
        # A blank under a column of ratings says that there is none.
        quality = {key: old[key] for key in _QUALITY if key in old and key not in given}
        if quality and not any(key in row for key in _QUALITY):
            cells |= quality
            rated.append(str(row.get("name", "")))
        keys |= cells.keys()
        treated |= {fold(str(old.get("name", "")))} if "treatment" in cells else set()
        yield {**row, **cells}
    if keys:
        columns = tuple(_(column.label) for column in ASSET_LIST.columns if column.key in keys)
        reading.note(InvestmentNotices.earlier_cells_kept, columns=columns)
    if rated:
        reading.note(InvestmentNotices.earlier_ratings_kept, names=tuple(rated))
    chosen = (str(row.get("name", "")) for row in earlier.rows if "treatment" in row and "treatment" not in given)
    if lost := tuple(name for name in chosen if fold(name) not in treated):
        reading.note(InvestmentNotices.earlier_treatments_lost, names=lost)
