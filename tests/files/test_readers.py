"""The importer knows no format of a feature: each brings its own."""

import subprocess
import sys
from dataclasses import replace

from app.catalogue import CATALOGUE, FEATURES
from app.files import Readers
from app.files.reader import Reader, readers, reading_options
from app.files.recognition import targets
from app.files.sheets.sheet import clipboard_sheet
from app.model.catalogue import Catalogue
from tests.reading import recognise


def test_every_table_listing_and_triangle_has_a_reader():
    assert set(readers(CATALOGUE)) == {"settings", *CATALOGUE.tables, *CATALOGUE.listings, *CATALOGUE.triangles}
    assert all(name == reader.declaration.name for name, reader in readers(CATALOGUE).items())


def test_a_reader_that_knows_its_sheets_is_ranked_and_shows_only_real_options():
    for reader in readers(CATALOGUE).values():
        assert (reader.sign is None) == (type(reader).recognises is Reader.recognises)
        assert set(reader.shown) <= set(reading_options(CATALOGUE))


def test_a_format_and_its_options_go_with_their_feature():
    brings_readers = [one for one in FEATURES if any(isinstance(given, Readers) for given in one.provides)]
    curve = next(one for one in brings_readers if one.name == "curve")
    without = Catalogue([replace(one, provides=()) if one is curve else one for one in FEATURES])
    sheet = clipboard_sheet("\tEuro\n\tEUR_31_12_2025_SWP_LLP_20_EXT_40_UFR_3.30\n1\t0.02\n")
    assert recognise(sheet) == targets.Target("curve")
    assert targets.recognise(without, sheet) is None
    assert set(reading_options(CATALOGUE)) - set(reading_options(without)) == {"currency", "volatility_adjustment"}


def test_the_catalogue_loads_no_reader_and_the_readers_no_scipy():
    program = (
        "import sys; from app.catalogue import CATALOGUE\n"
        "print([name for name in sys.modules if name.endswith(('.readers', '.reader'))])\n"
        "from app.files.reader import readers; readers(CATALOGUE); print('scipy' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["[]", "False"]
