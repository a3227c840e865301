"""The French catalogue against the texts in the source."""

from collections import Counter
from io import BytesIO
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from app.catalogue import CATALOGUE
from app.language import _, set_language, system_language
from tests.reference import ROOT

STUDIES = sorted(path.parent.name for path in ROOT.glob("app/studies/*/__init__.py"))


def source_texts():
    """Each text, with the studies that use it, and "" if anything else does. The engine holds none."""
    keywords = {"_": None, "N_": None, "information": (1,), "warning": (1,)}
    users = {}
    for file, _line, text, _comments, _context in extract_from_dir(ROOT / "app", keywords=keywords):
        top, *below = Path(file).parts
        users.setdefault(text, set()).add(below[0] if top == "studies" and below[0] in STUDIES else "")
    return users


@pytest.fixture(scope="module")
def texts():
    return source_texts()


@pytest.fixture(scope="module")
def files():
    paths = (ROOT / "resources/translations/fr").glob("*.po")
    return {path.stem: [one for one in read_po(BytesIO(path.read_bytes())) if one.id] for path in paths}


@pytest.fixture(scope="module")
def translations(files):
    return [(message.id, message.string) for messages in files.values() for message in messages]


def placeholders(text):
    return {(name, form) for _literal, name, form, _conversion in Formatter().parse(text) if name is not None}


def test_every_text_is_translated(texts, translations):
    done = {text for text, french in translations if french}
    missing = [text for text in texts if text not in done]
    assert not missing, "\n".join(missing)


def test_no_translation_is_left_over_or_repeated(texts, translations):
    counts = Counter(text for text, _french in translations)
    assert [text for text, count in counts.items() if count > 1 or text not in texts] == []


def test_the_text_of_every_notice_is_found(texts):
    assert [code for code, message in CATALOGUE.messages.items() if message.text not in texts] == []


@pytest.mark.parametrize("study", STUDIES)
def test_a_study_s_file_holds_the_texts_that_it_alone_uses(texts, files, study):
    """studies.po holds those of several studies, and may keep them once all but one have been removed."""
    shared = {message.id for message in files["studies"]}
    own = {text for text, users in texts.items() if users == {study}}
    assert {message.id for message in files[study]} == own - shared


def test_a_translation_keeps_its_placeholders(translations):
    assert [text for text, french in translations if placeholders(text) != placeholders(french)] == []


def test_the_catalogue_speaks_the_profession():
    set_language("fr")
    assert (_("Best estimate"), _("Risk margin")) == ("Meilleure estimation", "Marge de risque")


@pytest.mark.parametrize(("name", "expected"), [("fr_FR.UTF-8", "fr"), ("fr_BE", "fr"), ("de_DE", "en"), ("C", "en")])
def test_the_system_chooses_the_language(monkeypatch, name, expected):
    monkeypatch.setenv("LANGUAGE", name)
    assert system_language() == expected
