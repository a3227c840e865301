"""What this package may say, or refuse for."""

from enum import auto

from app.engine.notices import Code


class TreatyCode(Code):
    treaty_infinite_mean = auto()
