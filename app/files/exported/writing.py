"""Putting exports in her folders: no input is replaced, no file of hers is lost, and two exports never mix."""

import hashlib
import shutil
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from app.files.exported.contents import CONTENTS, UNFINISHED, contents_text, is_as_listed, is_list, listed_in
from app.files.exported.marks import UNMARKED, looks_exported
from app.files.packed import Packed, digest_of
from app.files.saving import (
    draft_in,
    file_digest,
    free_name,
    make_folder,
    move,
    not_written,
    refuse_if_protected,
    write_file,
)
from app.language import _
from app.model.errors import InputError, Place

_written_alone: set[str | None] = set()  # the digests of the single files that this run of Margelle has exported


@dataclass(frozen=True)
class KeptAside:
    """The files that stood in an export's way, and the folder in which they now are."""

    names: Sequence[str]
    folder: Path

    def __str__(self) -> str:
        text = _("Kept aside, in case you wrote or changed them: {names}. They are now in {folder}.")
        return text.format(folder=self.folder, names=", ".join(self.names))


def refuse_inputs(targets: Iterable[Path], inputs: Collection[Path]) -> None:
    for target in targets:
        if any(_holds(target, one) for one in inputs):
            text = _("The export would replace this file, which is one of the inputs. Choose another place.")
            raise InputError(_("Nothing was written.") + " " + text, Place(str(target)))


def _holds(target: Path, source: Path) -> bool:
    """Under whatever name: through a link, or in another case."""
    with suppress(OSError):
        return any(target.samefile(one) for one in (source, *source.resolve().parents))
    return False


def write_one(path: Path, content: bytes | Packed, inputs: Collection[Path] = ()) -> KeptAside | None:
    """A single file. If it takes the place of one of a set, that set no longer passes for whole."""
    refuse_inputs([path], inputs)
    folder, digest, held = path.parent, digest_of(content), file_digest(path)
    listed = {found for name, found in listed_in(folder) if name == path.name}
    kept = None if held in {None, digest, *listed, *_written_alone} else KeptAside([path.name], _aside(folder))
    if kept:
        make_folder(kept.folder)
    try:
        write_file(path, content, previous=kept.folder / path.name if kept else None)
    except InputError:
        if kept and file_digest(path) == held:
            shutil.rmtree(kept.folder, ignore_errors=True)  # it holds a copy at most
            _remove_if_empty(kept.folder.parent, folder)
        raise
    _written_alone.add(digest)
    if listed and digest not in listed and is_list(folder / CONTENTS):
        with suppress(OSError):
            move(folder / CONTENTS, folder / UNFINISHED)
    return kept


def write_set(
    folder: Path, files: Mapping[str, bytes], about: Sequence[str] = (), inputs: Collection[Path] = ()
) -> KeptAside | None:
    """Replaces the folder's export by this one. A name may lead into a folder, as `pack/journal.csv` does.

    The new files are first put on the disk, hidden. Then all the old ones leave before any new one comes, so that a
    kill leaves part of one set and never a mix. A failure puts everything back.
    """
    refuse_inputs((folder / name for name in (*files, CONTENTS, UNFINISHED)), inputs)
    make_folder(folder)
    listed, draft, aside = listed_in(folder), draft_in(folder), _aside(folder)
    new = {(name, hashlib.sha256(content).hexdigest()) for name, content in files.items()}
    earlier = {name for name, _digest in listed} | {name for name in UNMARKED if looks_exported(folder / name)}
    earlier = {name for name in earlier if not any(_holds(folder / name, one) for one in inputs)}
    leaving = [name for name in (UNFINISHED, CONTENTS, *sorted({*files, *earlier})) if _exists(folder / name)]
    hers = [name for name in leaving if not (is_list(folder / name) or is_as_listed(folder, name, listed))]

    def leave(name: str) -> tuple[Path, Path]:
        return folder / name, (aside if name in hers else draft / "old") / name

    # The mark that the set is unfinished comes first and goes last. It lists both sets, which are Margelle's alike.
    staged = {**files, CONTENTS: contents_text(about, new)}
    staged[UNFINISHED] = contents_text([_("This export is not whole."), _("Export everything again.")], listed | new)
    moves = [leave(UNFINISHED)] if UNFINISHED in leaving else []
    moves += [(draft / "new" / UNFINISHED, folder / UNFINISHED), *(leave(one) for one in leaving if one != UNFINISHED)]
    moves += [(draft / "new" / name, folder / name) for name in (*files, CONTENTS)]
    moves += [(folder / UNFINISHED, draft / UNFINISHED)]
    try:
        for name, content in staged.items():
            try:
                make_folder((draft / "new" / name).parent)
                write_file(draft / "new" / name, content)
            except InputError as error:
                raise InputError(error.text, Place(str(folder / name))) from None
        _move_all(moves, folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        for name in (*leaving, *files):
            for root in (folder, aside):
                _remove_if_empty((root / name).parent, folder)
    return KeptAside(hers, aside) if hers else None


def _move_all(moves: Sequence[tuple[Path, Path]], folder: Path) -> None:
    done: list[tuple[Path, Path]] = []
    for source, target in moves:
        try:
            refuse_if_protected(source)
            target.parent.mkdir(parents=True, exist_ok=True)
            move(source, target)
            done.append((source, target))
        except BaseException as error:
            with suppress(OSError):  # then the mark stays, and says that the set is not whole
                for origin, moved in reversed(done):
                    move(moved, origin)
            if not isinstance(error, OSError):
                raise
            is_arriving = source.relative_to(folder).parts[0].startswith(".")
            raise not_written(target if is_arriving else source, error) from None


def _aside(folder: Path) -> Path:
    """In a folder of its own, where the next reading of the inputs does not meet them."""
    return free_name(folder / _("Kept aside") / f"{datetime.now():%Y-%m-%d %Hh%M}")


def _exists(path: Path) -> bool:
    return path.exists() or path.is_symlink()


def _remove_if_empty(inner: Path, folder: Path) -> None:
    for one in (inner, *inner.parents):
        if one == folder:
            return
        with suppress(OSError):
            one.rmdir()
