"""The books: a trial balance or a ledger, mapped and shared so that nothing in them is typed again."""

from app.closing.books import checks, inputs, messages
from app.closing.books.calculate.books import books_results
from app.closing.books.exhibits import books_exhibits
from app.files import Readers
from app.model.feature import Feature

FEATURE = Feature(
    "books",
    inputs.INPUTS,
    messages.BooksNotices,
    checks=checks.books_problems,
    calculate=books_results,
    exhibits=books_exhibits,
    shows=("books.accounts", "books.by_segment"),
    provides=(Readers(__name__),),
)
