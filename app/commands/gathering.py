"""A project from a folder of her own files."""

from argparse import Namespace

from app.catalogue import CATALOGUE
from app.closing.gathering.exhibits import gathering_exhibits
from app.closing.gathering.gatherer import Gatherer
from app.closing.gathering.heading import SETTINGS
from app.closing.gathering.pieces import survey
from app.closing.gathering.segments import SAME_AS
from app.closing.periods.calculate.locking import refuse_if_locked
from app.commands.closing import check_project_name
from app.commands.terminal import as_lines, report, split_settings
from app.files.project import Project, read_project, save_project
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError, Place
from app.model.journal import journalled
from app.model.overrides import with_overrides
from app.writers.json import as_json


def gather(options: Namespace) -> None:
    """A project that exists is refreshed, and keeps her answers."""
    check_project_name(options.project)
    if not options.folder.exists():
        raise InputError(_("There is no such file. Check its name and its folder."), Place(str(options.folder)))
    project = read_project(CATALOGUE, options.project) if options.project.exists() else Project(Closing(CATALOGUE), ())
    pieces = survey(CATALOGUE, [options.folder])
    if not pieces:
        raise InputError(_("This folder holds no file."), Place(str(options.folder)))
    starts = tuple(f"{piece.name}." for piece in pieces)
    answers = dict(one.split("=", 1) for one in options.set if one.startswith(starts) and "=" in one)
    reading, settings = split_settings([one for one in options.set if one.partition("=")[0] not in answers])
    gathered = Gatherer(project.closing, pieces, options=reading).gather({**settings, **answers})
    later = {key: text for key, text in settings.items() if key not in SETTINGS and not key.endswith(f".{SAME_AS}")}
    closing = with_overrides(gathered.closing, later)
    refuse_if_locked(project.closing, closing)
    closing = journalled(project.closing, closing) if options.project.exists() else closing
    save_project(closing, options.project, gathered.notices_after(project.notices), is_own=True)
    files, questions, *others = exhibits = gathering_exhibits(gathered)
    if options.json:
        print(as_json(CATALOGUE, {}, exhibits, gathered.notices))
    else:
        print(as_lines(files))
        if questions.rows:
            print("", questions.title, sep="\n")
        for title, text, proposed, answer in (one.cells for one in questions.rows):
            print(f"  {title}: {text} {proposed and f'[{proposed}]'}".rstrip(), f"    {answer}", sep="\n")
        for table in (one for one in others if one.rows):
            print("", table.title, *(f"  {one.cells[0]}" for one in table.rows), sep="\n")
    report(gathered.notices, warnings_only=True)
