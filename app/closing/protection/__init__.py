"""Annuitants, claimants, death and funeral policies, and the tables that value them."""

from app.closing.protection import messages
from app.closing.protection.inputs import annuities, claimants, policies
from app.files import Readers
from app.model.feature import Feature

FEATURE = Feature(
    "protection",
    (*annuities.INPUTS, *claimants.INPUTS, *policies.INPUTS),
    messages.ProtectionNotices,
    shows=(
        "annuities",
        "annuities.cash_flows",
        "claimants",
        "claimants.cash_flows",
        "policies",
        "policies.cash_flows",
        "scr.health.proposed",
    ),
    provides=(Readers(__name__),),
)
