"""A budget that is imported alone gives the segments their columns, as one that is gathered does."""

from app.closing.gathering import budgets
from app.closing.provisions.inputs import PREMIUMS
from app.files.reader import Reader
from app.files.reading import Reading
from app.files.sheets.sheet import Sheet
from app.model.closing import Closing


class BudgetReader(Reader):
    def with_other_tables(self, closing: Closing, sheet: Sheet, reading: Reading) -> Closing:
        return budgets.with_segment_columns(closing, sheet, budgets.whole_layout(sheet, PREMIUMS, reading), reading)


READERS = (BudgetReader(PREMIUMS),)
