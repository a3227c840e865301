"""What the mutual writes. It decides what the window shows and asks for, and moves no figure."""

from app.language import N_
from app.model.closing import Closing
from app.model.fields import Flag
from app.model.needs import Business


def _written(business: Business, label: str, text: str) -> tuple[Business, Flag]:
    return business, Flag(f"writes.{business}", label, text, default=False, in_lock=False, listed="never")


WRITES = dict(
    (
        _written("health", N_("Health cover"), N_("Medical expenses, individual or group.")),
        _written("incapacity", N_("Incapacity and invalidity"), N_("Daily allowances and invalidity annuities.")),
        _written("death", N_("Death and funeral"), N_("Yearly, term or whole-life cover.")),
        _written("savings", N_("Savings and retirement"), N_("With-profit or unit-linked contracts, and pensions.")),
        _written("casualty", N_("Property and casualty"), N_("Motor, home, liability and the other non-life lines.")),
        _written("construction", N_("Construction"), N_("The ten-year guarantees.")),
        _written("reinsured", N_("Part of it is reinsured"), N_("By quota share, excess of loss or stop loss.")),
    )
)
_LINES: dict[Business, tuple[int, ...]] = {
    "health": (1, 13, 25, 29, 35),
    "incapacity": (2, 3, 14, 15, 33),
    "death": (32, 36),
    "savings": (30, 31),
    "casualty": (*range(4, 13), *range(16, 25), 26, 27, 28, 34),
}


def in_the_data(closing: Closing) -> set[Business]:
    """What her segments and treaties show, whatever she has ticked."""
    segments = closing.table("segments").rows
    lines = {row.get("lob") for row in segments}
    found = {business for business, own in _LINES.items() if lines.intersection(own)}
    if "reinsurance" in closing.tables or any(row.get("ceded_share") for row in segments):
        found.add("reinsured")
    return found


def businesses(closing: Closing) -> set[Business]:
    return in_the_data(closing) | {business for business, flag in WRITES.items() if closing[flag]}


def is_business_known(closing: Closing) -> bool:
    return bool(businesses(closing) - {"reinsured"})


def concerns_her(closing: Closing, wanted: tuple[Business, ...]) -> bool:
    """Until she has said what she writes, everything may."""
    return not wanted or not is_business_known(closing) or not businesses(closing).isdisjoint(wanted)
