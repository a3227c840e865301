"""The readers of mortality tables, claimant tables, claimants, policies and head counts."""

from app.closing.protection.inputs.annuities import MORTALITY_TABLE
from app.closing.protection.inputs.tables import CONTINUANCE_TABLES
from app.closing.protection.readers.continuance import ContinuanceReader
from app.closing.protection.readers.listings import ClaimantsReader, PoliciesReader
from app.closing.protection.readers.mortality import MortalityReader

READERS = (
    MortalityReader(MORTALITY_TABLE),
    ContinuanceReader(CONTINUANCE_TABLES),
    ClaimantsReader(),
    PoliciesReader(),
)
