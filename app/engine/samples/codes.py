"""What this package may say, or refuse for."""

from enum import auto

from app.engine.notices import Code


class SampleCode(Code):
    correlations_malformed = auto()
    correlations_impossible = auto()
