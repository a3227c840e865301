"""Each figure of the ORSA names what it rests on, and no more."""

from tests.studies.orsa.closings import findings, small


def test_the_central_projection_rests_on_no_stress_and_a_stress_on_no_other():
    closing = small({"orsa.stress.claims": 0.03, "orsa.stress.reserves": 0.1, "orsa.opinion.needs": "Enough."})
    figures = findings(closing).figures
    central, stressed = (figures[f"orsa.{name}.coverage.1"].inputs for name in ("central", "stress.claims"))
    assert {"orsa.curve", "paid.Liability"} <= central
    assert not any(name.startswith(("orsa.stress.", "orsa.opinion.", "orsa.target")) for name in central)
    assert stressed - central == {"orsa.stress.claims"}
    assert "orsa.curve" not in figures["orsa.central.coverage.0"].inputs
