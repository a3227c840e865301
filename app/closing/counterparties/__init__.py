"""Counterparty default risk."""

from app.closing.counterparties import inputs, messages
from app.files import Readers
from app.model.feature import Feature

FEATURE = Feature(
    "counterparties",
    (inputs.COUNTERPARTY_LIST,),
    messages.CounterpartyNotices,
    shows=("scr.default", "scr.default.mitigation"),
    provides=(Readers(__name__),),
)
