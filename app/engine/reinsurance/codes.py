"""What this package may say, or refuse for."""

from enum import auto

from app.engine.notices import Code


class ReinsuranceCode(Code):
    treaties_exceed_loss = auto()
