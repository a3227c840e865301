"""The sheets of her files, opened once however many answers she gives."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from itertools import islice
from pathlib import Path

from app.files.exported.contents import is_exported
from app.files.importing import PREVIOUS_FOLDER
from app.files.options import NO_OPTIONS
from app.files.project import SUFFIX
from app.files.reader import Part, readers
from app.files.reading import UNSTATED, Progress, Reading, collector_paused, unwatched
from app.files.recognition.folders import may_hold_tables
from app.files.recognition.hints import closing_date
from app.files.recognition.targets import named_target
from app.files.sheets.sheet import Sheet, opening, read_many
from app.language import _
from app.model.catalogue import Catalogue
from app.model.errors import InputError, Place

MOST_FILES = 2000
_MOST_CELLS_HELD = 500_000  # of fund files and the like. Those beyond are read at once, and their cells let go
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")


@dataclass(frozen=True, eq=False)
class Piece:
    """A sheet, or a file that gives none."""

    path: Path
    file: str  # its name, which no other of these files has
    sheet: Sheet
    problem: InputError | None = None
    published: str = ""  # the table, where its publisher's layout leaves no doubt
    is_held: bool = True  # if not, `sheet` has lost its cells
    day: date | None = None
    part: Part | None = None  # what was read of those cells, if they needed no option

    @property
    def sheet_name(self) -> str:
        return self.sheet.name if self.sheet.workbook else ""

    @property
    def name(self) -> str:
        return f"{self.file}/{self.sheet.name}" if len(self.sheet.workbook) > 1 else self.file

    @property
    def title(self) -> str:
        return f"{self.file} ({self.sheet.name})" if len(self.sheet.workbook) > 1 else self.file


@collector_paused()
def survey(
    catalogue: Catalogue, paths: Sequence[Path], progress: Progress = unwatched, beside: Sequence[Piece] = ()
) -> list[Piece]:
    """Of these files, and of all that these folders hold. `beside` are those that she gave before."""
    files = list(dict.fromkeys(one for path in paths for one in _files(path.absolute())))
    namesakes: dict[str, list[Path]] = {}
    for path in (*files, *(one.path for one in beside)):
        namesakes.setdefault(path.name, []).append(path)
    names = {path: _short_name(path, namesakes[path.name]) for path in files}
    chosen = {path.absolute() for path in paths}
    tables = [one for one in files if one in chosen or may_hold_tables(one)]
    pieces: list[Piece] = []
    held = 0
    for path, sheets in read_many(tables, NO_OPTIONS, progress):
        if isinstance(sheets, InputError):
            pieces.append(Piece(path, names[path], Sheet("", path.name, []), sheets))
            continue
        for piece in pieces_of(catalogue, path, sheets):
            if piece.published and readers(catalogue)[piece.published].folder:
                held += sum(map(len, piece.sheet.cells))
                piece = piece if held <= _MOST_CELLS_HELD else _released(catalogue, piece)
            pieces.append(replace(piece, file=names[path]))
    opened = {piece.path for piece in pieces}
    pieces += [Piece(one, names[one], Sheet("", one.name, [])) for one in files if one not in opened]
    return sorted(pieces, key=lambda piece: piece.file.casefold())


def pieces_of(catalogue: Catalogue, path: Path, sheets: Sequence[Sheet]) -> Iterator[Piece]:
    """The other sheets of a publisher's workbook are no tables, even if one is called Parameters."""
    sheets = [sheet for sheet in sheets if not sheet.is_empty]
    for name, reader in readers(catalogue).items():
        own = [one for one in sheets if (reader.folder or one.name == reader.usual_sheet) and reader.recognises(one)]
        if own:
            yield from (Piece(path, path.name, one, published=name, day=closing_date(one)) for one in own)
            sheets = [one for one in sheets if not reader.recognises(one)]
            sheets = [one for one in sheets if not reader.folder or named_target(catalogue, one)]
    yield from (Piece(path, path.name, one, day=closing_date(one)) for one in sheets)


def parts_of(pieces: Sequence[Piece], reading: Reading) -> Iterator[Sheet | Part | InputError]:
    """One at a time. A file whose cells were let go is opened again if it needs an option."""
    wanted = {}
    for piece in pieces:
        reading.progress(0)
        if piece.is_held:
            yield piece.sheet
        elif piece.part and not reading.options:
            yield piece.part
        else:
            wanted[piece.path, piece.sheet.name] = piece.path
    for path, sheets in read_many(list(wanted.values()), reading.options, reading.progress) if wanted else ():
        yield from [sheets] if isinstance(sheets, InputError) else (one for one in sheets if (path, one.name) in wanted)


def _released(catalogue: Catalogue, piece: Piece) -> Piece:
    part = None
    with suppress(InputError):  # it is said when the file is opened again
        part = readers(catalogue)[piece.published].part(piece.sheet, replace(UNSTATED, catalogue=catalogue))
    sheet = replace(piece.sheet, cells=[], workbook=dict.fromkeys(piece.sheet.workbook, ()))
    return replace(piece, sheet=sheet, is_held=False, part=part)


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    with opening(Place(path.name)):
        found = list(islice(_within(path), MOST_FILES + 1))
    if len(found) > MOST_FILES:
        text = _("This folder holds more than {limit} files. Choose the one that holds those of this closing.")
        raise InputError(text.format(limit=MOST_FILES), Place(path.name))
    return found


def _within(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith((".", "~$", "__MACOSX")) or path.name.lower() in _SYSTEM_FILES:
            continue
        if path.is_dir():
            yield from () if path.is_symlink() or path.name == PREVIOUS_FOLDER else _within(path)
        elif path.is_file() and SUFFIX not in path.suffixes and not is_exported(path):
            yield path


def _short_name(path: Path, namesakes: Iterable[Path]) -> str:
    """With as many of its folders as tell it from the other files of that name."""
    others = [one for one in namesakes if one != path]
    length = next((n for n in range(1, len(path.parts)) if all(one.parts[-n:] != path.parts[-n:] for one in others)), 0)
    return "/".join(path.parts[-length:])
