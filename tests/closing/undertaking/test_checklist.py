"""What a business needs, and warnings that are accepted with a reason."""

from datetime import date
from io import BytesIO

from openpyxl import load_workbook

from app.catalogue import CATALOGUE
from app.closing.periods.calculate.rolling import rolled_forward, still_awaited
from app.closing.run import close, exhibited
from app.closing.undertaking.checklist import checklist, missing_inputs
from app.files.project import save_project
from app.model.acceptance import Acceptance, acceptance_of, ranked, without_accepted
from app.model.fingerprint import fingerprint
from app.model.journal import journalled
from app.writers.audit.workbook import audit_workbook
from tests.closings import accepting, empty, example, small_closing
from tests.reading import open_project

MESSAGES = CATALOGUE.messages
ENTERED = [{"key": "non_life.catastrophe", "value": 9.0}]


def missing(closing):
    return {".".join(filter(None, (one.declared.name, one.segment))) for one in missing_inputs(closing)}


def test_a_health_mutual_is_asked_for_its_own_files_alone():
    closing = empty().with_settings({"writes.health": True})
    assert missing(closing) == {"segments", "premiums", "head_counts", "paid", "curve", "assets", "trial_balance"}
    assert missing(example()) == set()


def test_segments_say_what_is_written_and_each_needs_its_claims():
    segments = [{"segment": "Liability", "lob": 8}, {"segment": "Arrêts", "lob": 2, "ceded_share": 0.5}]
    closing = small_closing({"own_funds": 1.0}, segments=segments)
    assert {"paid.Arrêts", "claimants", "counterparties"} <= missing(closing)
    assert not {"paid.Liability", "trial_balance"} & missing(closing)
    assert "paid.Arrêts" not in missing(closing.with_rows("cashflows", [{"segment": "Arrêts", "year": 1}]))


def test_an_input_can_be_waived_unless_nothing_runs_without_it():
    closing = accepting(empty(), *(one.notice for one in missing_inputs(empty())))
    assert missing(closing) == {"segments", "curve"}
    assert [one.notice.where[0] for one in close(closing).accepted] == ["assets", "trial_balance"]


def test_after_a_roll_forward_last_year_s_inputs_are_not_ticked():
    rolled = rolled_forward(small_closing())
    standings = {one.declared.name: one.standing for one in checklist(rolled, still_awaited(rolled))}
    assert [standings[name] for name in ("segments", "paid", "curve")] == ["given", "awaited", "awaited"]


def test_what_blocks_comes_first_then_what_is_worth_most():
    skipped = MESSAGES["rows_skipped"](source="Assets", table="assets", rows=("TOTAL",))
    plain, accepted = MESSAGES["no_tax_rate"](), MESSAGES["no_reinsurer"]()
    small, large = (MESSAGES["no_loss_ratio"](segment=str(worth), worth=worth) for worth in (0.02, -0.3))
    (stopped, *_others) = close(small_closing(assets=[{"name": "Swap", "cic": "XTD1", "value": 9.0}])).unexplained
    assert stopped.code == "stopped_by_derivative"
    order = [stopped, large, small, plain, skipped, accepted, MESSAGES["composite"]()]
    assert ranked(accepting(empty(), accepted, stopped), reversed(order)) == order


def test_a_changed_warning_is_no_longer_accepted():
    notice = MESSAGES["receivable_not_listed"](amount=1640.0).at("counterparties", 2)
    closing = accepting(empty(), notice)
    assert acceptance_of(closing, notice.about(amount=1640.0000001, worth=0.1).at("counterparties", 3))
    assert not acceptance_of(closing, notice.about(amount=1641.0))
    assert without_accepted(closing, notice) == empty()


def test_an_acceptance_is_saved_journalled_and_exported_and_ends_with_the_year(tmp_path):
    before = small_closing(capital=ENTERED)
    first, *others = close(before).unexplained
    save_project(journalled(before, accepting(before, first)), tmp_path / "closing.margelle")
    closing = open_project(tmp_path / "closing.margelle")
    results, sections = exhibited(close(closing))
    assert results.accepted == [Acceptance(first, "=Immaterial", "actuary", date(2027, 2, 1))]
    assert (results.unexplained, fingerprint(closing)) == (others, fingerprint(before))
    assert [(one.action, one.after) for one in closing.journal] == [("accepted", "=Immaterial")]
    cited = f"{CATALOGUE.describe(first)} Accepted: =Immaterial"
    assert cited in [row.cells[1] for row in sections["summary"].exhibits[1].rows]
    assert cited in [cell for row in load_workbook(BytesIO(audit_workbook(results))).active.values for cell in row]
    assert "accepted_warnings" not in rolled_forward(closing).tables
