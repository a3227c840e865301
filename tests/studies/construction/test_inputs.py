"""Each figure of the construction study names what it rests on, and no more."""

from app.closing.run import run_closing
from tests.studies.construction.closings import paper


def test_a_segment_rests_on_its_own_triangles_and_the_total_on_all():
    closing = paper()
    for (kind, _segment), triangle in closing.triangles.items():
        closing = closing.with_triangle(kind, "DO", triangle)
    for table in ("segments", "construction_choices", "site_premiums"):
        rows = closing.table(table).rows
        closing = closing.with_rows(table, [*rows, *({**row, "segment": "DO"} for row in rows)])
    figures = run_closing(closing).figures()
    own, total = figures["construction.psnem.segment.RCD"].inputs, figures["construction.psnem"].inputs
    assert {"site_years.RCD", "incurred.RCD"} <= own
    assert not any(name.endswith(".DO") or "inflation" in name for name in own)
    assert {"site_years.RCD", "site_years.DO"} <= total
