"""A list of counterparties may give ratings in place of credit quality steps."""

from app.closing.counterparties.inputs import COUNTERPARTY_LIST
from app.closing.investments.inputs.codes import credit_step
from app.engine.capital.market.portfolio import UNRATED
from app.files.messages import ReadingNotices
from app.files.reader import Reader
from app.files.reading import Reading
from app.files.sheets.cells import is_words
from app.model.errors import Place
from app.model.fields import Field
from app.model.parsing import Cell


class CounterpartyReader(Reader):
    def plain_cell(self, column: Field, cell: Cell, place: Place, reading: Reading) -> Cell:
        if column.key == "credit_step" and is_words(cell) and (step := credit_step(str(cell))) is not None:
            reading.note(ReadingNotices.ratings_as_steps, column=place.column)
            return None if step == UNRATED else step
        return cell


READERS = (CounterpartyReader(COUNTERPARTY_LIST),)
