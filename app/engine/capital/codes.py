"""What this package may say, or refuse for."""

from enum import auto

from app.engine.notices import Code


class CapitalCode(Code):
    region_without_factor = auto()
