"""A construction segment in a closing. Expected values are worked by hand from tests/construction.py."""

import json
import subprocess
import sys
from dataclasses import replace
from datetime import date
from io import BytesIO

import numpy as np
import pytest
from pypdf import PdfReader

from app.catalogue import CATALOGUE
from app.closing.periods.calculate.comparison import Comparison
from app.closing.periods.calculate.locking import locked
from app.closing.periods.calculate.previous import NoComparison
from app.closing.periods.calculate.rolling import rolled_forward, still_awaited
from app.closing.run import analysed, run_closing
from app.closing.solvency.valuation import Valuation
from app.files.project import save_project
from app.filing.templates.calculate.filing import fill_templates
from app.model.errors import InputError
from app.model.fingerprint import fingerprint
from app.model.journal import journalled
from app.model.sections import sections
from app.model.simulator import Simulator
from app.studies.validation.calculate import Validations
from app.writers.exports import EXPORTS
from tests.closings import figures, triangle_of
from tests.reading import open_project
from tests.reference import ROOT
from tests.studies.construction.closings import (
    CHAIN_LADDER,
    PSAP,
    in_a_closing,
    mutual_with_construction,
    paper,
    study,
    with_choices,
)

PATTERN = [0.4, 0.4, 0.2]
OCCURRENCES = [200 / 3 + 62.5, 87.5 * 2 / 3]
DISCOUNT = 1.02 ** -(np.arange(6) + 0.5)
PREMIUMS = {"segment": "RCD", "previous": 150.0, "last": 200.0, "next": 200.0, "loss_ratio": 0.6}


def without_psnem(closing):
    bare = closing.with_triangle("site_years", "RCD", None)
    return bare.with_rows("site_premiums", []).with_rows("construction_choices", [])


def test_the_psap_is_the_claims_provision_and_the_psnem_the_premium_provision():
    found = figures(in_a_closing(segment={"claims_expense_ratio": 0.1, "ceded_share": 0.25}))
    claims, cover = np.array([75, 30]) @ DISCOUNT[:2], np.convolve(OCCURRENCES, PATTERN) @ DISCOUNT[:4]
    assert (found["construction.psap"], found["construction.psnem"]) == pytest.approx((PSAP, CHAIN_LADDER))
    assert (found["best_estimate.claims"], found["best_estimate.premiums"]) == pytest.approx(
        (1.1 * claims, 1.1 * cover)
    )
    assert found["best_estimate.ceded"] == pytest.approx(0.25 * (claims + cover))


@pytest.mark.parametrize("at_risk", [True, False])
def test_the_psnem_bears_reserve_risk_from_today_or_once_its_claims_occur(at_risk):
    """At no interest. Line 8 has a reserve charge of 3 × 11 %, and operational risk takes 3 % of the provisions."""
    closing = with_choices(in_a_closing(curve=[{"maturity": 1.0, "rate": 0.0}]), psnem_at_risk=at_risk)
    first, second = OCCURRENCES
    occurred = np.array([105, 30 + 0.6 * first, 0.2 * first + 0.6 * second, 0.2 * second])
    provisions = occurred + np.array([first + second, second, 0, 0])
    charge = 0.33 * (provisions if at_risk else occurred)
    scr, found = charge + np.minimum(0.3 * charge, 0.03 * provisions), figures(closing)
    assert (found["scr.total"], found["risk_margin"]) == pytest.approx((scr[0], 0.06 * scr.sum()))


def test_the_reserve_volume_holds_the_psnem_discounted_with_expenses_and_net():
    found = figures(in_a_closing(segment={"claims_expense_ratio": 0.1, "ceded_share": 0.25}))
    (name,) = (name for name in found if name.endswith("reserve_volume.psnem"))
    psnem = 0.85 * np.convolve(OCCURRENCES, PATTERN) @ DISCOUNT[:4]
    assert found[name] == pytest.approx(psnem)
    assert found[name.removesuffix(".psnem")] == pytest.approx(psnem + 0.85 * np.array([75, 30]) @ DISCOUNT[:2], 1e-3)


def test_the_study_alone_exports_the_tests_of_both_triangles():
    """The paper's calendar-year test rejects the triangle by occurrence; its printed amounts give Z = 35."""
    results = analysed(run_closing(paper()))
    tables = json.loads(EXPORTS["results.json"](results, sections(results)))["tables"]
    assert {"validation.verdicts.RCD", "validation.verdicts.RCD (PSNEM)", "validation.calendar.RCD"} <= tables.keys()
    found = results[Validations]["RCD"]
    assert (found.assumptions.calendar.z, found.verdicts["independence"].verdict) == (35, "rejected")


def test_a_warning_sizes_the_charge_that_todays_scr_lacks():
    """Article 115 and Annex II: three times the 11 % of general liability."""
    closing = with_choices(in_a_closing(), psnem_at_risk=False)
    (warning,) = (item for item in run_closing(closing).notices if item.code == "psnem_outside_scr")
    assert CATALOGUE.is_warning(warning)
    assert warning.details["amount"] == pytest.approx(3 * 0.11 * CHAIN_LADDER)


def test_new_sites_follow_the_site_year_pattern_and_alone_can_lapse():
    closing = in_a_closing(premiums=[PREMIUMS])
    shares = np.diff([0, 1, 3.5, 3.5 * 5 / 3]) / (3.5 * 5 / 3)
    profit = 200 * DISCOUNT[0] - 120 * np.convolve(shares, PATTERN) @ DISCOUNT[:5]
    found = figures(closing)
    assert figures(in_a_closing())["best_estimate.premiums"] - found["best_estimate.premiums"] == pytest.approx(profit)
    assert found["scr.non_life.lapse"] == pytest.approx(0.4 * profit)
    form = next(one for one in fill_templates(run_closing(closing)).forms if one.layout.code == "S.17.01.01")
    assert form.entries["R0060", "C0180"].value == pytest.approx(found["best_estimate.premiums"])
    assert form.entries["R0500", "C0180"].value == pytest.approx(profit)


def test_a_fault_in_the_study_stops_the_closing():
    results = run_closing(in_a_closing().with_triangle("site_years", "RCD", triangle_of((25, 40), (20,), last=2025)))
    assert not results.is_closed
    assert "end in 2025" in str(results.problems[0])


def test_the_templates_and_the_report_of_a_mutual_with_construction():
    results = analysed(run_closing(mutual_with_construction()))
    filing = fill_templates(results)
    assert len(filing.checks) > 20
    assert [check for check in filing.checks if check.status == "failed"] == []
    report = PdfReader(BytesIO(EXPORTS["report.pdf"](results, sections(results))))
    assert any("Construction" in one.title for one in report.outline if not isinstance(one, list))


def test_it_is_saved_journalled_and_fingerprinted(tmp_path):
    closing = in_a_closing().with_triangle("recoveries", "RCD", triangle_of((0, 0, 2), (0, 0), (0,)))
    save_project(closing, tmp_path / "a.margelle")
    assert open_project(tmp_path / "a.margelle") == closing
    edited = with_choices(closing, target_years=2).with_triangle(
        "site_years", "RCD", triangle_of((25, 40, 21), (20, 30), (10,))
    )
    entries = [(one.table, one.row, one.column, one.after) for one in journalled(closing, edited).journal]
    assert entries == [("construction_choices", "RCD", "target_years", "2"), ("site_years.RCD", "2024", "3", "21")]
    assert len({fingerprint(one) for one in (closing, edited, without_psnem(closing))}) == 3
    renamed = closing.with_segment_renamed("RCD", "DO")
    assert figures(renamed)["technical_provisions"] == figures(closing)["technical_provisions"]


def test_a_lock_keeps_its_figures_while_the_simulation_waits():
    closing = in_a_closing({"simulations": 200})
    kept = run_closing(closing).figures()
    waiting = run_closing(locked(closing, kept), simulator=Simulator({}))[Valuation]
    assert not waiting.differences
    assert waiting.figures["construction.total.sd"].value == kept["construction.total.sd"].value
    with pytest.raises(InputError, match="only a study"):
        run_closing(study())[Valuation]


def test_rolling_forward_keeps_the_choices_and_the_comparison_adds_up():
    earlier = with_choices(in_a_closing(), booked=300.0)
    rolled = rolled_forward(earlier)
    assert set(still_awaited(rolled)) == {"paid.RCD", "site_years.RCD", "site_premiums", "curve"}
    assert rolled.table("construction_choices").rows == ({"segment": "RCD", "last_from_premium": False},)
    later = (
        replace(rolled, awaited={})
        .with_triangle("paid", "RCD", triangle_of((10, 20, 25, 25), (30, 60, 75), (60, 120), (70,), last=2027))
        .with_triangle("site_years", "RCD", triangle_of((25, 50, 40, 5), (25, 60, 25), (20, 28), (12,), last=2027))
    )
    results = analysed(run_closing(later))
    movement = (results.get(Comparison) or results.get(NoComparison)).movements["RCD"]
    assert movement.opening == pytest.approx(figures(earlier)["best_estimate.gross"])
    assert movement.closing == pytest.approx(results.figures()["best_estimate.gross"].value)
    assert rolled_forward(paper()).setting("valuation_date") == date(2020, 12, 31)


def test_a_plain_closing_loads_none_of_the_study():
    script = (
        "import sys; from app.cli import main; main(['run', 'resources/examples/mutual']);"
        "late = ('app.engine.construction', 'app.reports.construction', 'scipy');"
        "sys.exit(any(one.startswith(late) for one in sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=False).returncode == 0
