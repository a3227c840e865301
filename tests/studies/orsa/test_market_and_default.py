"""The special cases of market and default risk hold in every projected year."""

import pytest

from tests.studies.orsa.closings import orsa, small


def charges(risk, **tables):
    return [one.charges[risk] for one in orsa(small(**tables)).central.standings]


def test_a_reinsurer_that_is_not_eligible_saves_nothing_in_any_year():
    reinsurer = {"name": "Re", "kind": "reinsurer", "credit_step": 2, "share": 1.0}
    ceding = [{"segment": "Liability", "lob": 8, "ceded_share": 0.4}]
    gross = charges("non_life", segments=[{"segment": "Liability", "lob": 8}])
    sound = charges("non_life", segments=ceding, counterparties=[reinsurer])
    weak = charges("non_life", segments=ceding, counterparties=[{**reinsurer, "status": "ineligible"}])
    assert weak == pytest.approx(gross)
    assert all(one < 0.7 * other for one, other in zip(sound, gross, strict=True))


def test_an_unrated_insurer_above_196_percent_stays_at_step_1():
    bond = {"name": "TSR", "cic": "FR28", "value": 1500.0, "modified_duration": 4.0}
    by_ratio = charges("market", assets=[{**bond, "solvency_ratio": 2.0}])
    assert by_ratio == pytest.approx(charges("market", assets=[{**bond, "credit_step": 1}]))
    assert by_ratio[-1] < 0.5 * charges("market", assets=[bond])[-1]
