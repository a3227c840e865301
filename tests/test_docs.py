"""The manual against the product."""

import re

from app.catalogue import CATALOGUE
from app.closing.run import close
from docs.write_inputs import FOLDERS, pages
from tests.closings import health
from tests.reference import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_input_reference_is_up_to_date():
    for code, folder in FOLDERS.items():
        found = {path: path.read_text("utf-8") for path in (folder / "inputs.md", *folder.glob("inputs/*.md"))}
        assert found == pages(code), "run: python -m docs.write_inputs"


def test_the_input_reference_holds_every_table_and_setting():
    text = "".join(pages("en").values())
    assert [key for key in CATALOGUE.settings if f"| `{key}` |" not in text] == []
    assert [name for name in (*CATALOGUE.tables, *CATALOGUE.listings) if f"\n`{name}`. " not in text] == []


def test_every_link_leads_to_a_file():
    links = [(path, link) for path in PAGES for link in re.findall(r"\]\(([^):#]+)[#)]", path.read_text("utf-8"))]
    assert len(links) > 10
    assert [f"{path.name}: {link}" for path, link in links if not (path.parent / link).exists()] == []


def test_the_guide_quotes_the_figures_of_the_example():
    figures = close(health()).figures()
    for page_name, point in (("first-closing.md", "."), ("fr/first-closing.md", ",")):
        guide = (ROOT / "docs" / page_name).read_text("utf-8")
        for name in ("best_estimate.gross", "risk_margin", "scr.total"):
            assert f"{figures[name].value / 1e6:.1f} M€".replace(".", point) in guide, name
