"""A misspelt exhibit is refused wherever it is named, and one that a closing merely lacks is passed over."""

from dataclasses import replace

import pytest

from app.catalogue import CATALOGUE, FEATURES
from app.model.catalogue import Catalogue
from app.model.closing import Closing
from app.model.documents import Chapter, Draft
from app.model.exhibits import Section, TableExhibit
from app.model.feature import Feature
from app.model.figures import Figure
from app.model.pages import Page, Step
from app.model.results import Results
from app.model.sections import sections

EMPTY = Results(Closing(CATALOGUE))


def on_a_page(name):
    return {"step": Step("trial", "Trial", "", groups={"": {"Page": Page((name,))}})}


def in_a_chapter(name):
    return {"provides": (Chapter("trial", "Trial", exhibits=(name,)),)}


@pytest.mark.parametrize("naming", [on_a_page, in_a_chapter])
@pytest.mark.parametrize(
    ("is_keyed", "right", "wrong"),
    [(False, "scr.lapse", "scr.lapes"), (True, "price", "prise"), (True, "price", "mcr")],
)
def test_the_catalogue_refuses_a_page_or_a_chapter(naming, is_keyed, right, wrong):
    def catalogue(name):
        return Catalogue([*FEATURES, Feature("trial", shows=("price",), is_keyed=is_keyed, **naming(name))])

    assert catalogue(right).features[-1].exhibits_asked()
    with pytest.raises(KeyError, match=wrong):
        catalogue(wrong)


def test_sections_refuse_an_exhibit_that_is_not_declared():
    def giving(name):
        return [Feature("trial", exhibits=lambda _results: [Section("trial", "", [TableExhibit(name, "", [], [])])])]

    assert list(sections(EMPTY, giving("reserves.Motor. Fleet"))) == ["trial"]
    with pytest.raises(KeyError, match="reservs"):
        sections(EMPTY, giving("reservs.Motor"))


def test_sections_refuse_the_workings_of_a_figure():
    def worked_in(name):
        return replace(EMPTY, known_figures={"one": Figure("one", 1.0, (), workings=(name,))})

    assert sections(worked_in("scr.lapse"), []) == {}
    with pytest.raises(KeyError, match="lapes"):
        sections(worked_in("scr.lapes"), [])


def test_a_chapter_passes_over_what_is_lacking_and_not_what_is_misspelt():
    table = TableExhibit("scr", "", [], [])
    draft = Draft(EMPTY, {"capital": Section("capital", "", [table])})
    assert draft.shown("scr", "scr.lapse") == [table]
    with pytest.raises(KeyError, match="lapes"):
        draft.shown("scr", "scr.lapes")
