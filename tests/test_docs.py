"""The manual against the product."""

import re

import pytest

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.run import close
from app.ui.manual import slug
from docs.write_inputs import FOLDERS, pages
from tests.closings import health
from tests.reference import ROOT

DOCS, FRENCH = ROOT / "docs", ROOT / "docs" / "fr"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
FOR_DEVELOPERS = {"architecture.md", "building.md", "developing.md", "performance.md"}
USER_PAGES = sorted({path.name for path in DOCS.glob("*.md")} - FOR_DEVELOPERS)


def test_the_input_reference_is_up_to_date():
    for code, folder in FOLDERS.items():
        found = {path: path.read_text("utf-8") for path in (folder / "inputs.md", *folder.glob("inputs/*.md"))}
        assert found == pages(code), "run: python -m docs.write_inputs"


def test_the_input_reference_holds_every_table_and_setting():
    text = "".join(pages("en").values())
    assert [key for key in CATALOGUE.settings if f" `{key}` |" not in text] == []
    assert [name for name in (*CATALOGUE.tables, *CATALOGUE.listings) if f"\n`{name}`. " not in text] == []


def prose(path):
    """Without code, which may differ in its names, or the targets of links."""
    return re.sub(r"```.*?```|`[^`]*`|\]\([^)]*\)", " ", path.read_text("utf-8"), flags=re.DOTALL)


def headings(path):
    return re.findall(r"^(#+) (.+)", re.sub(r"```.*?```", "", path.read_text("utf-8"), flags=re.DOTALL), re.MULTILINE)


def links(path):
    """Each as the file that it leads to, and the heading."""
    found = re.findall(r"\]\(([^):#]*)#?([^):]*)\)", path.read_text("utf-8"))
    return [((path.parent / file).resolve() if file else path, anchor) for file, anchor in found]


def outline(path):
    """Each heading's level, with the number of table rows and of code blocks under it."""
    sections = re.split(r"^(#+) ", path.read_text("utf-8"), flags=re.MULTILINE)[1:]
    pairs = zip(sections[::2], sections[1::2], strict=True)
    return [(level, text.count("\n|"), text.count("```") // 2) for level, text in pairs]


def numbers(text, thousands, point):
    joined = re.sub(rf"(?<=\d){thousands}(?=\d{{3}}\b)", "", text)
    return {one.replace(point, ".") for one in re.findall(rf"\d+(?:[.{point}]\d+)*", joined)}


def test_every_link_leads_to_a_file_and_its_heading():
    found = [(path, file, anchor) for path in PAGES for file, anchor in links(path)]
    assert len(found) > 100
    assert [f"{path}: {file.name}" for path, file, _anchor in found if not file.exists()] == []
    slugs = {file: [slug(text) for _level, text in headings(file)] for _path, file, anchor in found if anchor}
    assert [f"{path}: {anchor}" for path, file, anchor in found if anchor and anchor not in slugs[file]] == []


def test_the_contents_list_every_user_page_in_both_languages():
    english, french = ([file.name for file, _anchor in links(folder / "contents.md")] for folder in (DOCS, FRENCH))
    assert english == french
    assert sorted([*english, "contents.md"]) == USER_PAGES == sorted(path.name for path in FRENCH.glob("*.md"))


def test_a_french_page_leads_to_french_pages():
    found = [(path, file) for path in FRENCH.rglob("*.md") for file, _anchor in links(path)]
    assert [
        f"{path.name}: {file.name}" for path, file in found if file.parent == DOCS and file.name in USER_PAGES
    ] == []


@pytest.mark.parametrize("name", USER_PAGES)
def test_both_languages_have_the_same_headings_tables_and_figures(name):
    assert outline(FRENCH / name) == outline(DOCS / name)
    assert numbers(prose(FRENCH / name), "[ \u00a0\u202f]", ",") == numbers(prose(DOCS / name), ",", ".")


def test_the_command_line_page_gives_every_command_and_option(capsys):
    def help_of(*words):
        with pytest.raises(SystemExit):
            main(["--language", "en", *words, "--help"])
        return capsys.readouterr().out

    verbs = re.findall(r"^    ([a-z-]+)", help_of(), re.MULTILINE)
    assert "gather" in verbs
    for folder in (DOCS, FRENCH):
        rows = dict(
            re.findall(r"^\| `margelle ([a-z-]+)(.*)", (folder / "command-line.md").read_text("utf-8"), re.MULTILINE)
        )
        for verb in verbs:
            options = set(re.findall(r"\[(--[a-z-]+)", help_of(verb)))
            assert set(re.findall(r"--[a-z-]+", rows[verb])) == options, verb


def test_the_guide_quotes_the_figures_of_the_example():
    figures = close(health()).figures()
    for page_name, point in (("first-closing.md", "."), ("fr/first-closing.md", ",")):
        guide = (ROOT / "docs" / page_name).read_text("utf-8")
        for name in ("best_estimate.gross", "risk_margin", "scr.total"):
            assert f"{figures[name].value / 1e6:.1f} M€".replace(".", point) in guide, name
