"""Reading what users bring; saving and opening projects."""

from typing import NamedTuple

READ_WORKBOOK = "--read-workbook"  # the argument with which a frozen Margelle starts itself to open a workbook


class Readers(NamedTuple):
    """A feature provides this if its package has a module `readers`, whose READERS are loaded when a file is read."""

    package: str
