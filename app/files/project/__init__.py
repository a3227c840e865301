"""The `.margelle` project: a zip of plain tables and a manifest. docs/keeping.md describes the format."""

import csv
import io
import json
import math
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from datetime import date, datetime
from pathlib import Path
from typing import Any

from app import __version__
from app.engine.notices import Detail, Notice
from app.files.limits import check_periods, check_segments, check_table_size, check_unpacked_size
from app.files.saving import free_name, move, not_written, write_file
from app.language import _
from app.model.catalogue import Catalogue
from app.model.closing import Closing
from app.model.display import as_text, from_text
from app.model.errors import InputError, Place
from app.model.fields import Field, Number, Value
from app.model.records import Imports, JournalEntry, KeptFigure, Lock
from app.model.tables import TRIANGLE_AMOUNT, Table, TriangleTable

SUFFIX = ".margelle"
FORMAT_VERSION = 1
_MANIFEST = "manifest.json"
_KEPT = "kept/"
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    csv.Error,
    EOFError,
    OSError,
    LookupError,
    TypeError,
    AttributeError,
    OverflowError,
    ValueError,
    RuntimeError,
)


@dataclass(frozen=True)
class Project:
    closing: Closing
    notices: tuple[Notice, ...]  # of the files that it was read from


def save_project(closing: Closing, path: Path, notices: Sequence[Notice] = (), is_own: bool = False) -> None:
    """The save that this one replaces is kept beside it, and a locked closing is never lost.

    `is_own` says that the file is the one that this closing was read from, which she may have unlocked since.
    """
    held, backup, lock = _lock_in(path), previous_save(path), _stored_records(closing).get("lock")
    if held and not is_own and not _is_same_lock(held, lock):
        raise InputError(_("This file holds a locked closing. Choose another name."), Place(str(path)))
    content = project_bytes(closing, notices)
    if (last := _lock_in(backup)) and path.exists() and not any(_is_same_lock(last, one) for one in (held, lock)):
        try:
            move(backup, free_name(path.with_stem(f"{path.stem}.locked")))
        except OSError as error:
            raise not_written(backup, error) from None
    write_file(path, content, previous=backup)


def _lock_in(path: Path) -> dict[str, Any] | None:
    """From the manifest alone, so that the lock of a project that this version cannot open counts too."""
    with suppress(InputError, *_DAMAGE), zipfile.ZipFile(path) as archive:
        return dict(json.loads(_member(archive, _MANIFEST, Place(path.name)))["lock"])
    return None


def _is_same_lock(one: dict[str, Any], other: dict[str, Any] | None) -> bool:
    return other is not None and all(one.get(key) == other.get(key) for key in ("when", "fingerprint"))


def previous_save(path: Path) -> Path:
    return path.with_name(f"{path.stem}.bak{SUFFIX}")


def project_bytes(closing: Closing, notices: Sequence[Notice] = ()) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:

        def add(name: str, text: str | bytes) -> None:
            # ZipInfo's fixed date makes the same closing give the same bytes.
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)

        def stored(one: Closing, folder: str) -> dict[str, Any]:
            listed = []
            for entry, lines in _stored_tables(one):
                text = io.StringIO()
                csv.writer(text).writerows(lines)
                listed.append({**entry, "file": folder + entry["file"]})
                add(folder + entry["file"], text.getvalue())
            return {"tables": listed, **_stored_records(one)}

        manifest = {"format": "margelle", "version": FORMAT_VERSION, "written_by": __version__, **stored(closing, "")}
        for name, kept in closing.kept.items():
            add(_KEPT + name, kept)
        if closing.previous:
            manifest["previous"] = stored(closing.previous, "previous/")
        add(_MANIFEST, json.dumps({**manifest, "notices": _stored_notices(notices)}, indent=1, ensure_ascii=False))
    return content.getvalue()


def open_project(catalogue: Catalogue, path: Path) -> Closing:
    return read_project(catalogue, path).closing


def read_project(catalogue: Catalogue, path: Path) -> Project:
    """Members are read in memory and never unpacked, so a project cannot write anywhere."""
    place = Place(path.name)
    if not path.is_file():
        raise InputError(_("There is no such file. Check its name and its folder."), Place(str(path)))
    try:
        with zipfile.ZipFile(path) as archive:
            check_unpacked_size(archive, place)
            manifest = json.loads(_member(archive, _MANIFEST, place))
            _check_format(manifest, place)
            closing = _stored_closing(catalogue, archive, manifest, manifest, place)
            names = (name for name in archive.namelist() if name.startswith(_KEPT) and name != _KEPT)
            closing = replace(closing, kept={name[len(_KEPT) :]: _bytes(archive, name, place) for name in names})
            if "previous" in manifest:
                previous = _stored_closing(catalogue, archive, manifest["previous"], manifest, place)
                closing = replace(closing, previous=previous)
            return Project(closing, _restored_notices(manifest.get("notices", []), catalogue))
    except PermissionError:
        raise InputError(_("You are not allowed to read this file. Ask for access, or copy it."), place) from None
    except _DAMAGE:
        raise InputError(_("This file is damaged, or is not a Margelle project. Open another copy."), place) from None


def _stored_closing(catalogue: Catalogue, archive: zipfile.ZipFile, part: Any, manifest: Any, place: Place) -> Closing:
    if len({entry["file"] for entry in part["tables"]}) < len(part["tables"]):
        raise ValueError(_MANIFEST)
    check_segments(len({entry["segment"] for entry in part["tables"] if "segment" in entry}), place)
    closing = Closing(catalogue)
    for entry in part["tables"]:
        header, *lines = csv.reader(io.StringIO(_member(archive, entry["file"], place), newline=""))
        _check_known(_unknown(catalogue, entry["table"], header, lines), manifest, place)
        closing = _with_stored_table(closing, entry, header, lines, Place(place.file, entry["table"]))
    check_segments(len(closing.segments), place)
    return _with_records(closing, part)


def _member(archive: zipfile.ZipFile, name: str, place: Place) -> str:
    return _bytes(archive, name, place).decode()


def _bytes(archive: zipfile.ZipFile, name: str, place: Place) -> bytes:
    member = archive.getinfo(name)
    check_table_size(member.file_size, place)
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(name)
    # Asked for a size, zipfile unpacks no more than that, whatever the member really holds.
    with archive.open(member) as file:
        return file.read(member.file_size + 1)


def _unknown(catalogue: Catalogue, table: str, header: list[str], lines: list[list[str]]) -> set[str]:
    if table == "settings":
        return {line[0] for line in lines} - catalogue.settings.keys()
    if table in catalogue.tables:
        return set(header) - catalogue.tables[table].by_key.keys()
    return {table} - catalogue.triangles.keys()


def _check_known(unknown: set[str], manifest: Any, place: Place) -> None:
    """A later Margelle may add tables, columns and settings. Opening without them would lose them at the next save."""
    if unknown:
        text = _(
            "This project, written by Margelle {writer}, holds “{name}”. "
            "This Margelle does not know it: install a newer one."
        )
        raise InputError(text.format(writer=manifest.get("written_by", "?"), name=min(unknown)[:60]), place)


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
    declared = closing.catalogue.settings
    settings = [(key, _stored(declared[key], value)) for key, value in sorted(closing.settings.items())]
    yield {"file": "settings.csv", "table": "settings"}, [("key", "value"), *settings]
    for name, table in sorted(closing.tables.items()):
        fields = [field for field in table.declaration.columns if any(field.key in row for row in table.rows)]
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
        settings = closing.catalogue.settings
        return closing.with_settings({key: read(settings[key], text, i) for i, (key, text) in enumerate(lines)})
    if any(len(line) != len(header) for line in lines):
        raise ValueError(name)
    if name in closing.catalogue.triangles:
        check_periods(max(len(lines), len(header) - 1), place)
        amounts = tuple(tuple(read(TRIANGLE_AMOUNT, text, i) for text in line[1:]) for i, line in enumerate(lines))
        origins, developments = (tuple(map(from_text, texts)) for texts in ([line[0] for line in lines], header[1:]))
        return closing.with_triangle(name, str(entry["segment"]), TriangleTable(origins, developments, amounts))
    declaration = closing.catalogue.tables[name]
    rows = [
        {key: read(declaration.column(key), text, i) for key, text in zip(header, line, strict=True) if text}
        for i, line in enumerate(lines)
    ]
    return closing.with_table(Table(declaration, tuple(rows)))


def _stored_records(closing: Closing) -> dict[str, Any]:
    records = {
        "journal": [{**vars(entry), "when": entry.when.isoformat()} for entry in closing.journal],
        "lock": closing.lock and {**asdict(closing.lock), "when": closing.lock.when.isoformat()},
        "awaited": dict(closing.awaited),
        "defaults": closing.defaults,
        "imports": {key: value for key, value in asdict(closing.imports).items() if value},
    }
    return {key: value for key, value in records.items() if value}


def _with_records(closing: Closing, manifest: Any) -> Closing:
    """A record of the wrong shape raises one of the errors that mark a project as damaged."""
    journal = tuple(JournalEntry(**_dated(entry)) for entry in manifest.get("journal", ()))
    awaited = {str(item): str(digest) for item, digest in manifest.get("awaited", {}).items()}
    lock = None
    if stored := manifest.get("lock"):
        figures = {name: _figure(**one) for name, one in stored["figures"].items()}
        lock = Lock(**{**_dated(stored), "figures": figures})
    closing = replace(closing, defaults=int(manifest.get("defaults", 1)))
    return replace(closing, journal=journal, awaited=awaited, lock=lock, imports=_imports(manifest.get("imports", {})))


def _imports(stored: Any) -> Imports:
    segments = {str(name): str(segment) for name, segment in stored.get("segments", {}).items()}
    files = {str(item): tuple(map(str, paths)) for item, paths in stored.get("files", {}).items()}
    return Imports(dict(stored.get("habits", {})), segments, files)


def _dated(record: Any) -> dict[str, Any]:
    return {**{key: str(value) for key, value in record.items()}, "when": datetime.fromisoformat(record["when"])}


def _figure(value: float, labels: list[str], segment: str, is_ratio: bool) -> KeptFigure:
    if not math.isfinite(value):
        raise ValueError(value)
    return KeptFigure(float(value), tuple(map(str, labels)), str(segment), bool(is_ratio))


def _stored_notices(notices: Iterable[Notice]) -> list[dict[str, Any]]:
    return [
        {"code": item.code, "details": {key: _stored_detail(detail) for key, detail in item.details.items()}}
        for item in notices
    ]


def _restored_notices(entries: Iterable[Any], catalogue: Catalogue) -> tuple[Notice, ...]:
    """One that this version cannot put into words is dropped: no figure depends on it."""
    notices = []
    for entry in entries:
        with suppress(LookupError, TypeError, ValueError, AttributeError):
            item = Notice(entry["code"], {key: _restored_detail(detail) for key, detail in entry["details"].items()})
            catalogue.describe(item)
            notices.append(item)
    return tuple(notices)


def _stored_detail(detail: Detail) -> object:
    return {"date": detail.isoformat()} if isinstance(detail, date) else detail


def _restored_detail(detail: Any) -> Any:
    if isinstance(detail, dict):
        return date.fromisoformat(detail["date"])
    return tuple(detail) if isinstance(detail, list) else detail
