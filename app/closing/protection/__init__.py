"""Annuitants, and the mortality tables that value them."""

from app.closing.protection import inputs, messages
from app.files import Readers
from app.model.feature import Feature

FEATURE = Feature(
    "protection",
    inputs.INPUTS,
    messages.ProtectionNotices,
    shows=("annuities", "annuities.cash_flows"),
    provides=(Readers(__name__),),
)
