"""What this package may say, or refuse for."""

from enum import auto

from app.engine.notices import Code


class DependenceCode(Code):
    allocation_prior_too_wide = auto()
    allocation_too_large = auto()
    allocation_without_risk = auto()
