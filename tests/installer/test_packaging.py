"""What can be checked without building. installer/prove-linux and prove-wine try the real thing."""

import json
import plistlib
import runpy
import shutil
import struct
import subprocess
import sys
from contextlib import nullcontext
from importlib import metadata
from pathlib import Path

import numpy
import pytest
import python_calamine
import typst
from PySide6 import QtCore
from PySide6.QtGui import QImageReader

from app.files.project import SUFFIX
from installer import contents, icons, licences, macos, windows
from tests.reference import ROOT


def test_modules_imported_by_name_are_bundled():
    assert {"app", "app.commands.closing", "app.ui.self_test", "app.ui.wizard"} <= set(contents.own_modules())


def test_the_resources_and_the_manual_go_where_the_program_looks():
    placed = {f"{folder}/{Path(source).name}".removeprefix("app/resources/") for source, folder in contents.own_files()}
    assert {"icon.svg", "rules/2015/general.toml", "manual/fr/first-closing.md", "manual/window.png"} <= placed
    assert [name for name in placed if name.endswith((".py", ".pyc"))] == []


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("PySide6/translations/qtbase_fr.qm", True),
        ("PySide6/translations/qtbase_de.qm", False),
        ("babel/locale-data/fr.dat", True),
        ("babel/locale-data/de.dat", False),
        ("PySide6/opengl32sw.dll", False),
        ("ucrtbase.dll", False),
        ("VCRUNTIME140.dll", True),
        ("PySide6/Qt/lib/libicuuc.so.73", True),
    ],
)
def test_only_what_serves_is_kept(name, wanted):
    assert contents.is_wanted(name) == wanted


def test_each_system_keeps_its_screen_and_the_icon():
    needed = ["platforms/qwindows.dll", "platforms/libqcocoa.dylib", "platforms/libqxcb.so", "iconengines/qsvgicon.dll"]
    others = ["platforms/libqvnc.so", "imageformats/qpdf.dll", "platformthemes/libqgtk3.so"]
    assert list(filter(contents.is_wanted_plugin, needed + others)) == needed


@pytest.mark.parametrize(
    ("suffix", "make", "sizes"),
    [("ico", icons.windows_icon, {16, 32, 48, 256}), ("icns", icons.macos_icon, {32, 128, 512, 1024})],
)
def test_qt_reads_the_icons_back(qapp, tmp_path, suffix, make, sizes):
    (path := tmp_path / f"icon.{suffix}").write_bytes(make())
    reader, images = QImageReader(str(path)), {}
    for index in range(reader.imageCount()):
        reader.jumpToImage(index)
        image = reader.read()
        images[image.width()] = image
    assert sizes <= set(images)
    # The middle square of resources/icon.svg is white, and its corner is empty.
    assert (images[256].pixelColor(128, 128).name(), images[256].pixelColor(0, 0).alpha()) == ("#ffffff", 0)


def test_the_licences_are_those_of_the_bundled_files():
    text = licences.licences_text([numpy.__file__, typst.__file__, QtCore.__file__])
    for expected in (f"numpy {numpy.__version__}", "NumPy Developers", "OpenBLAS", "Apache License", "typst-pdf"):
        assert expected in text
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in text.partition("PySide6_Essentials")[2]
    assert "openpyxl" not in text


def test_the_fonts_the_crates_and_the_code_inside_qt_come_with_their_texts():
    text = licences.licences_text([typst.__file__, python_calamine.__file__, QtCore.__file__])
    parts = ("Libertinus Project Authors", "HarfBuzz", "PCRE2", "quick-xml")
    texts = (
        "SIL OPEN FONT LICENSE",
        "GUST Font License",
        "Bitstream Vera",
        "Mozilla Public License",
        "FreeType Project",
    )
    assert [words for words in (*parts, *texts) if words not in text] == []


def test_a_part_whose_licence_has_no_text_stops_the_build():
    assert licences.Part("one", "(MIT OR Unlicense) AND Zlib", "").licences() == {"MIT", "Zlib"}
    with pytest.raises(SystemExit, match="one is under EUPL"):
        licences.Part("one", "MIT AND EUPL-1.2", "").licences()


def test_a_library_without_a_licence_stops_the_build(tmp_path, monkeypatch):
    (described := tmp_path / "bare-1.dist-info").mkdir()
    (described / "METADATA").write_text("Name: bare\nVersion: 1\n")
    (described / "RECORD").write_text("bare.py,,\n")
    (tmp_path / "bare.py").touch()
    monkeypatch.setattr(metadata, "distributions", lambda: [metadata.Distribution.at(described)])
    with pytest.raises(SystemExit, match="bare carries no licence"):
        licences.licences_text([str(tmp_path / "bare.py")])


@pytest.mark.parametrize(
    ("version", "numbers"), [("0.1.0", (0, 1, 0, 0)), ("2.1rc3", (2, 1, 0, 0)), ("3.dev1", (3, 0, 0, 0))]
)
def test_a_version_becomes_four_numbers(version, numbers):
    assert windows.version_numbers(version) == numbers


@pytest.fixture
def bundle(tmp_path):
    for name in ("margelle.exe", "margelle-window.exe", "_internal/a b/$é.csv", "_internal/a b.txt"):
        (path := tmp_path / "Margelle" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text("content")
    return tmp_path / "Margelle"


def test_the_uninstaller_names_each_file_and_never_empties_a_folder(bundle):
    assert windows.removal_script(bundle).splitlines() == [
        r'Delete "$INSTDIR\margelle.exe"',
        r'Delete "$INSTDIR\margelle-window.exe"',
        r'Delete "$INSTDIR\_internal\a b.txt"',
        r'Delete "$INSTDIR\_internal\a b\$$é.csv"',
        r'RMDir "$INSTDIR\_internal\a b"',
        r'RMDir "$INSTDIR\_internal"',
    ]
    script = (ROOT / "installer" / "margelle.nsi").read_text("utf-8")
    assert [line for line in script.splitlines() if "RMDir /r" in line or ("Delete " in line and "*" in line)] == []


@pytest.mark.skipif(not shutil.which("makensis"), reason="NSIS is not installed")
def test_the_installer_compiles_with_its_version_and_asks_for_no_rights(bundle):
    content = windows.setup_program(bundle, "1.2.3").read_bytes()
    assert struct.pack("<4H", 2, 1, 0, 3) in content  # as VS_FIXEDFILEINFO orders 1.2.3.0
    assert "Installation de Margelle".encode("utf-16-le") in content
    assert b'level="asInvoker"' in content


def windows_binary(signature=0):
    """The smallest 64-bit file that Microsoft's PE format allows. The fifth directory holds the signature."""
    directories = struct.pack("<32I", *[0] * 9, signature, *[0] * 22)
    optional = struct.pack("<H30xII68xI", 0x20B, 0x1000, 0x200, 16) + directories
    header = b"PE\0\0" + struct.pack("<HH12xHH", 0x8664, 0, len(optional), 0x2022)
    return (b"MZ".ljust(60, b"\0") + struct.pack("<I", 64) + header + optional).ljust(1024, b"\0")


def test_every_unsigned_binary_is_signed_and_a_maker_s_signature_is_kept(tmp_path):
    (bundle := tmp_path / "a b").mkdir()
    names = {"margelle.exe": 0, "core.pyd": 0, "blas.DLL": 0, "vcruntime.dll": 99}
    for name, signature in names.items():
        (bundle / name).write_bytes(windows_binary(signature))
    (bundle / "rules.toml").touch()
    with pytest.raises(SystemExit, match=r"did not sign .*blas"):
        windows.sign_binaries(bundle, f'"{sys.executable}" -S -c pass')
    (signed := tmp_path / "signed").write_bytes(windows_binary(8))
    copying = "import shutil, sys; shutil.copy(*sys.argv[1:])"
    windows.sign_binaries(bundle, f'"{sys.executable}" -S -c "{copying}" "{signed}"')
    assert [(bundle / name).read_bytes() for name in names] == [windows_binary(size) for size in (8, 8, 8, 99)]


def test_another_folder_is_not_packed(tmp_path):
    with pytest.raises(SystemExit, match="not a Windows bundle"):
        windows.setup_program(tmp_path)


def test_macos_is_told_that_projects_are_ours():
    properties = plistlib.loads(plistlib.dumps(macos.PROPERTIES))
    (declared,), (opened,) = properties["UTExportedTypeDeclarations"], properties["CFBundleDocumentTypes"]
    assert declared["UTTypeTagSpecification"]["public.filename-extension"] == [SUFFIX.lstrip(".")]
    assert opened["LSItemContentTypes"] == [declared["UTTypeIdentifier"]]


def test_the_oldest_macos_is_read_from_the_binaries(tmp_path):
    def binary(name, major, minor):
        """A Mach-O header and its LC_BUILD_VERSION, as Apple's loader.h lays them out."""
        header = struct.pack("<8I", 0xFEEDFACF, 0x0100000C, 0, 6, 1, 24, 0, 0)
        (tmp_path / name).write_bytes(header + struct.pack("<6I", 0x32, 24, 1, major << 16 | minor << 8, 26 << 16, 0))
        return str(tmp_path / name)

    files = [binary("qt", 12, 0), binary("scipy", 12, 3), __file__]
    assert macos.minimum_system(files) == "12.3"
    with pytest.raises(SystemExit, match=r"pyside needs macOS 14\.4"):
        macos.minimum_system([*files, binary("pyside", 14, 4)])


@pytest.fixture
def apple(monkeypatch):
    """Stands in for Apple's tools, so it shows what is asked of them and not what they do."""
    asked, answer = [], {"status": "Accepted", "id": "7"}

    def run(command, **_options):
        asked.append(" ".join(map(str, command[:2])))
        return subprocess.CompletedProcess(command, 0, json.dumps(answer))

    monkeypatch.setattr(subprocess, "run", run)
    monkeypatch.setattr(Path, "symlink_to", lambda *_paths: None)
    for name in (macos.IDENTITY, macos.NOTARY_PROFILE):
        monkeypatch.setenv(name, "given")
    return asked, answer


def test_the_application_is_stapled_before_it_enters_the_image(apple, tmp_path):
    macos.disk_image(tmp_path / "Margelle.app")
    notarising = ["xcrun notarytool", "xcrun stapler"]
    expected = ["codesign --verify", *notarising, "hdiutil create", "codesign --sign", *notarising]
    assert [call for call in apple[0] if not call.startswith("ditto")] == expected


def test_a_refusal_by_the_notary_stops_the_build(apple, tmp_path):
    apple[1]["status"] = "Invalid"
    with pytest.raises(SystemExit, match="notarytool log 7"):
        macos.disk_image(tmp_path / "Margelle.app")


@pytest.mark.parametrize(
    ("failures", "outcome"), [(3, nullcontext()), (4, pytest.raises(subprocess.CalledProcessError))]
)
def test_a_busy_volume_is_tried_four_times(apple, monkeypatch, tmp_path, failures, outcome):
    working = subprocess.run

    def run(command, **options):
        done = working(command, **options)
        if command[0] == "hdiutil" and apple[0].count("hdiutil create") <= failures:
            raise subprocess.CalledProcessError(1, command)
        return done

    monkeypatch.setattr(subprocess, "run", run)
    monkeypatch.setattr(macos.time, "sleep", lambda _seconds: None)
    with outcome:
        macos.disk_image(tmp_path / "Margelle.app")
    assert apple[0].count("hdiutil create") == 4


def test_a_python_that_is_too_new_is_named_as_the_cause(monkeypatch):
    script = runpy.run_path(str(ROOT / "run"))
    monkeypatch.setattr(sys, "version_info", (3, 15, 0))
    monkeypatch.setattr(shutil, "which", {"python3.13": "/usr/bin/python3.13"}.get)
    assert script["suitable_python"]() == "/usr/bin/python3.13"
    monkeypatch.setattr(shutil, "which", {}.get)
    with pytest.raises(SystemExit, match=r"This is Python 3\.15.* 3\.11 to 3\.14 only"):
        script["suitable_python"]()
