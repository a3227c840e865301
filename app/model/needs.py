"""When a closing needs an input, and who has it. The checklist of the Data step is made from these."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

from app.language import N_

Group = Literal["business", "claims", "investments", "accounts", "other"]
Business = Literal["health", "incapacity", "death", "savings", "casualty", "construction", "reinsured"]

GROUPS: dict[Group, str] = {
    "business": N_("Contracts and members"),
    "claims": N_("Claims and commitments"),
    "investments": N_("Investments and rates"),
    "accounts": N_("Accounts and reinsurance"),
    "other": N_("Other tables"),
}

ACTUARY = N_("You")
ACCOUNTANT = N_("Accountant")
CLAIMS_TEAM = N_("Claims team")
MEMBERSHIP = N_("Member records")
UNDERWRITERS = N_("Underwriters")
BROKER = N_("Broker")


@dataclass(frozen=True)
class Need:
    group: Group
    holder: str  # who usually has the file
    businesses: tuple[Business, ...] = ()  # any one of them calls for it; with none, every mutual does
    _: KW_ONLY
    is_optional: bool = False  # it is offered, and never missed
    can_be_waived: bool = True  # she may say, with a reason, that it does not apply
    instead: tuple[str, ...] = ()  # the tables and settings that do as well
    first_step: str = "capital"  # from this step on, none is done without it
