"""A member listing. What reads its lines is loaded only when there is one."""

from app.closing.protection.inputs.annuities import MORTALITY_TABLE
from app.files.reader import ListingReader, Sign, prepared, sheet_options
from app.files.reading import UNSTATED, Reading
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout, find_header
from app.model.closing import Closing
from app.model.exhibits import Exhibit
from app.studies.mortality.inputs import ACCOUNT, EXPOSURES, MEMBERS, OBSERVED_FROM


class MembersReader(ListingReader):
    sign, namesake, fills = Sign.OTHER_DATES, MORTALITY_TABLE, EXPOSURES.name
    options, shown = (OBSERVED_FROM,), (OBSERVED_FROM.key, "cut_off")
    is_confidential = True

    def recognises(self, sheet: Sheet) -> bool:
        """Annuitants have dates too, but their list does not say who died."""
        layout = find_header(sheet, MEMBERS.columns, UNSTATED)
        return layout.is_complete and not layout.columns.keys().isdisjoint(("exit_reason", "death_date"))

    def offered(self, sheet: Sheet, layout: Layout) -> list[str]:
        return ["range", *self.shown, "date_order", *sheet_options(sheet)]

    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        from app.studies.mortality.readers.members import with_members

        return with_members(closing, prepared(sheet, reading, streamed=True), reading)

    def preview(self, closing: Closing) -> list[Exhibit]:
        from app.studies.mortality.exhibits.account import account_table

        return [account_table(closing[ACCOUNT])]


READERS = (MembersReader(MEMBERS),)
