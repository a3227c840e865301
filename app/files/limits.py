"""How much Margelle agrees to read."""

from zipfile import ZipFile

from app.language import _
from app.model.errors import InputError, Place

MEGABYTE = 1024**2
GIGABYTE = 1024**3

LARGEST_CSV = 2 * GIGABYTE
LARGEST_UNPACKED = GIGABYTE
LARGEST_TABLE = 64 * MEGABYTE  # of text; only a listing or a ledger, which are streamed, may be longer
MOST_PERIODS = 600
MOST_SEGMENTS = 200


def check_size(size: int, largest: int, place: Place) -> None:
    if size > largest:
        text = _("The file is larger than the {limit} GB that Margelle reads. Remove what is not needed, or split it.")
        raise InputError(text.format(limit=largest // GIGABYTE), place)


def check_table_size(size: int, place: Place) -> None:
    if size > LARGEST_TABLE:
        text = _("The table is larger than {limit} MB, which only a listing or a ledger may be. Shorten it.")
        raise InputError(text.format(limit=LARGEST_TABLE // MEGABYTE), place)


def check_unpacked_size(archive: ZipFile, place: Place) -> None:
    """Trusts the declared sizes, because `zipfile` never returns more of a member than it declares."""
    if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
        text = _("The file unpacks to more than {limit} GB. Remove what is not needed, or give the tables as CSV.")
        raise InputError(text.format(limit=LARGEST_UNPACKED // GIGABYTE), place)


def check_periods(count: int, place: Place) -> None:
    if count > MOST_PERIODS:
        text = _("The triangle has {count} periods on a side, and the limit is {limit}. Use longer periods.")
        raise InputError(text.format(count=count, limit=MOST_PERIODS), place)


def check_segments(count: int, place: Place) -> None:
    if count > MOST_SEGMENTS:
        text = _("There are more than {limit} segments. Group them, or check which column holds the segment.")
        raise InputError(text.format(limit=MOST_SEGMENTS), place)
