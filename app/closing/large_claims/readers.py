"""A list of large claims, or a listing of payments. Either keeps what the actuary selected for them."""

from dataclasses import replace

from app.closing.large_claims.inputs import REGISTER
from app.closing.large_claims.listing import CLAIMS_OF, with_listed_claims
from app.closing.large_claims.messages import LargeClaimNotices
from app.files.listings.columns import claims_layout
from app.files.reader import Reader, prepared
from app.files.reading import Reading
from app.files.sheets.sheet import Sheet, within_range
from app.files.tables.columns import Layout
from app.files.tables.rows import is_listing
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.parsing import fold
from app.model.tables import Row

_HERS = {"ultimate", "reason", "settled_in"}  # while the claim is open
_LASTING = {"event", "peril", "written", "surplus_share"}
_OF_A_LISTING = ("large_claims", "payments", "case_reserves", "empty_reserves")


class RegisterReader(Reader):
    options = (CLAIMS_OF,)

    def grid(self, sheet: Sheet, reading: Reading) -> Layout | None:
        return claims_layout(sheet, reading) if is_listing(sheet, reading) else None

    def offered(self, sheet: Sheet, layout: Layout) -> list[str]:
        return [*super().offered(sheet, layout), *(_OF_A_LISTING if "payment_date" in layout.columns else ())]

    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        with_triangles = reading.option("large_claims_to") == "register" and reading.place.table != REGISTER.name
        if not (with_triangles or is_listing(within_range(sheet, reading), reading)):
            return super().read(closing, sheet, segment, reading)
        # A file is remembered as one table, so the next refresh would leave the triangles behind.
        if not with_triangles and any(one.file == sheet.file for one in closing.triangles.values()):
            text = _(
                "This listing gives your triangles too. Import it as “Claims listing”, and send its large claims to "
                "the register, so that both are refreshed together."
            )
            raise InputError(text, reading.place)
        return with_listed_claims(closing, prepared(sheet, reading, streamed=True), segment, reading)

    def merged(self, before: Closing, after: Closing, reading: Reading) -> Closing:
        """The file's own columns prevail. Her cells go to each claim's last row."""
        table, earlier = after[REGISTER], set(map(id, before[REGISTER].rows))
        new = {index: row for index, row in enumerate(table.rows) if id(row) not in earlier}
        absent = (_HERS | _LASTING).difference(*new.values())
        typed = {_claim(row): row for row in _in_order(dict(enumerate(before[REGISTER].rows))).values()}
        rows, names = list(table.rows), []
        for claim, index in {_claim(row): index for index, row in _in_order(new).items()}.items():
            keys = absent if _is_open(rows[index]) else absent - _HERS
            kept = {key: cell for key, cell in typed.get(claim, {}).items() if key in keys}
            rows[index] = {**rows[index], **kept}
            names += [claim[1]] if kept.keys() & _HERS else []
        if names:
            reading.note(LargeClaimNotices.large_selections_kept, names=tuple(names))
        return after.with_table(replace(table, rows=tuple(rows)))


def _in_order(rows: dict[int, Row]) -> dict[int, Row]:
    """By their dates, or their years. A row with none is this closing's."""
    return dict(sorted(rows.items(), key=lambda item: ("valued" not in item[1], str(item[1].get("valued")))))


def _claim(row: Row) -> tuple[str, str]:
    return fold(str(row.get("segment", ""))), str(row.get("claim", ""))


def _is_open(row: Row) -> bool:
    return bool(row.get("case_reserve")) or row.get("incurred") not in (None, row.get("paid"))


READERS = (RegisterReader(REGISTER),)
