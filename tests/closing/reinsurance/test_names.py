"""Cells that list names, some of which hold a separator."""

import pytest

from app.closing.reinsurance.calculate.names import listed
from tests.underwriting import closing_of, figures

KNOWN = ("Auto + MRH", "Auto", "MRH", "RC", "Santé, options; 65+")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Auto + MRH", ["Auto + MRH"]),
        ("Auto, MRH", ["Auto", "MRH"]),
        ("RC + auto+mrh", ["RC", "auto+mrh"]),
        ("Auto + MRH + MRH;", ["Auto + MRH", "MRH"]),
        ("Sante, options; 65+ + RC", ["Sante, options; 65+", "RC"]),
        ("Auto + MRH + Moto", ["Auto + MRH", "Moto"]),
        (" ", []),
    ],
)
def test_a_known_name_stays_whole(text, names):
    assert listed(text, KNOWN) == names


def test_a_treaty_covers_such_a_segment_among_others():
    closing = closing_of(
        {"Auto + MRH": 12, "RC": 12},
        catastrophe_exposures=[{"segment": "RC", "kind": "miscellaneous", "amount": 1000.0}],
        reinsurance=[{"name": "QP", "kind": "quota_share", "segments": "Auto + MRH + RC", "share": 0.25}],
    )
    # Annex XII: 40 % of the premiums of miscellaneous financial loss.
    assert figures(closing)["non_life.catastrophe"] == pytest.approx(0.75 * 0.4 * 2000)
