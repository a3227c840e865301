"""The `.margelle` project: a zip of plain tables and a manifest. docs/architecture.md describes the format."""

import csv
import io
import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from app import __version__
from app.closing.display import as_text, from_text
from app.closing.document import TRIANGLE_KINDS, Closing, Table, TriangleTable
from app.closing.errors import InputError, Place
from app.closing.fields import Field, Number, Value
from app.closing.settings import SETTINGS
from app.closing.tables import TABLES, TRIANGLE_AMOUNT
from app.files.limits import check_unpacked_size
from app.files.saving import write_file
from app.language import _

SUFFIX = ".margelle"
FORMAT_VERSION = 1
_MANIFEST = "manifest.json"
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    csv.Error,
    EOFError,
    OSError,
    LookupError,
    TypeError,
    ValueError,
    RuntimeError,
)


def save_project(closing: Closing, path: Path) -> None:
    """The save that this one replaces is kept beside it."""
    write_file(path, project_bytes(closing), previous=previous_save(path))


def previous_save(path: Path) -> Path:
    return path.with_name(f"{path.stem}.bak{SUFFIX}")


def project_bytes(closing: Closing) -> bytes:
    content, listed = io.BytesIO(), []
    with zipfile.ZipFile(content, "w") as archive:

        def add(name: str, text: str) -> None:
            # ZipInfo's fixed date makes the same closing give the same bytes.
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)

        for entry, lines in _stored_tables(closing):
            text = io.StringIO()
            csv.writer(text).writerows(lines)
            add(entry["file"], text.getvalue())
            listed.append(entry)
        manifest = {"format": "margelle", "version": FORMAT_VERSION, "written_by": __version__, "tables": listed}
        add(_MANIFEST, json.dumps(manifest, indent=1, ensure_ascii=False))
    return content.getvalue()


def open_project(path: Path) -> Closing:
    """Members are read in memory and never unpacked, so a project cannot write anywhere."""
    place = Place(path.name)
    if not path.is_file():
        raise InputError(_("There is no such file. Check its name and folder."), Place(str(path)))
    try:
        with zipfile.ZipFile(path) as archive:
            check_unpacked_size(archive, place)
            manifest = json.loads(archive.read(_MANIFEST))
            _check_format(manifest, place)
            closing = Closing()
            for entry in manifest["tables"]:
                header, *lines = csv.reader(io.StringIO(archive.read(entry["file"]).decode(), newline=""))
                closing = _with_stored_table(closing, entry, header, lines, Place(path.name, entry["table"]))
            return closing
    except PermissionError:
        raise InputError(_("You are not allowed to read this file. Ask for access, or copy it."), place) from None
    except _DAMAGE:
        raise InputError(_("This file is damaged, or is not a Margelle project. Open another copy."), place) from None


def _check_format(manifest: Any, place: Place) -> None:
    if manifest["format"] != "margelle" or manifest["version"] < 1:
        raise ValueError(manifest["format"])
    if manifest["version"] > FORMAT_VERSION:
        text = _(
            "This project is in format {version}, written by Margelle {writer}. "
            "This Margelle reads formats up to {known}: install a newer one."
        )
        writer = manifest.get("written_by", "?")
        raise InputError(text.format(version=manifest["version"], writer=writer, known=FORMAT_VERSION), place)


def _stored_tables(closing: Closing) -> Iterator[tuple[dict[str, str], Iterable[Sequence[str]]]]:
    settings = [(key, _stored(SETTINGS[key], value)) for key, value in sorted(closing.settings.items())]
    yield {"file": "settings.csv", "table": "settings"}, [("key", "value"), *settings]
    for name, table in sorted(closing.tables.items()):
        fields = [field for field in TABLES[name].columns if any(field.key in row for row in table.rows)]
        rows = [[_stored(field, row.get(field.key)) for field in fields] for row in table.rows]
        yield {"file": f"{name}.csv", "table": name}, [[field.key for field in fields], *rows]
    # A segment's name may hold anything, so it stands in the manifest and not in a file name.
    for number, ((kind, segment), triangle) in enumerate(sorted(closing.triangles.items()), start=1):
        rows = [
            [as_text(origin), *(_stored(TRIANGLE_AMOUNT, amount) for amount in amounts)]
            for origin, amounts in zip(triangle.origins, triangle.amounts, strict=True)
        ]
        entry = {"file": f"{kind}.{number}.csv", "table": kind, "segment": segment}
        yield entry, [["origin", *map(as_text, triangle.developments)], *rows]


def _stored(field: Field, value: Value | None) -> str:
    if value is None:
        return ""
    return field.store(value) if isinstance(field, Number) else as_text(field.store(value))


def _with_stored_table(
    closing: Closing, entry: dict[str, str], header: list[str], lines: list[list[str]], place: Place
) -> Closing:
    def read(field: Field, text: str, index: int) -> Any:
        try:
            return field.parse(from_text(text), ".")
        except InputError as error:
            raise InputError(error.text, place.at(index + 2, field.key)) from None

    name = entry["table"]
    if name == "settings":
        return closing.with_settings({key: read(SETTINGS[key], text, i) for i, (key, text) in enumerate(lines)})
    if any(len(line) != len(header) for line in lines):
        raise ValueError(name)
    if name in TRIANGLE_KINDS:
        amounts = tuple(tuple(read(TRIANGLE_AMOUNT, text, i) for text in line[1:]) for i, line in enumerate(lines))
        origins, developments = (tuple(map(from_text, texts)) for texts in ([line[0] for line in lines], header[1:]))
        return closing.with_triangle(name, str(entry["segment"]), TriangleTable(origins, developments, amounts))
    fields = {field.key: field for field in TABLES[name].columns}
    rows = [
        {key: read(fields[key], text, i) for key, text in zip(header, line, strict=True) if text}
        for i, line in enumerate(lines)
    ]
    return closing.with_table(Table(name, tuple(rows)))
