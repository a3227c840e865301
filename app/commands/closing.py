"""The commands that work on a whole closing."""

import sys
from argparse import Namespace
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import cast

from app.catalogue import CATALOGUE
from app.closing.periods.calculate.comparison import comparison_figures
from app.closing.periods.calculate.locking import refuse_if_locked
from app.closing.periods.calculate.previous import compared_with_previous
from app.closing.periods.calculate.rolling import as_previous, item_name, next_closing, still_awaited, still_carried
from app.closing.periods.exhibits.comparison import comparison_exhibits
from app.closing.run import analysed, close, exhibited, run_closing
from app.closing.solvency.valuation import Valuation
from app.commands.terminal import as_lines, report, split_settings
from app.engine.notices import Notice
from app.files.examples import write_example
from app.files.exported.contents import verified
from app.files.exported.writing import write_set
from app.files.importing import import_file, read_closing
from app.files.project import SUFFIX, read_project, save_project
from app.files.reading import current_notices, located
from app.files.recognition.folders import input_files
from app.files.recognition.targets import Target
from app.files.saving import write_file
from app.filing.templates.calculate.development import with_estimates_recorded
from app.language import _
from app.model.checks import refuse_contradictions
from app.model.closing import UNIT, VALUATION_DATE, Closing
from app.model.errors import InputError, Place
from app.model.exhibits import TableExhibit, unit_name
from app.model.journal import journalled
from app.model.overrides import with_overrides
from app.model.results import Sources
from app.model.simulator import Simulator
from app.model.summaries import heading
from app.writers.exports import about_export, every_export, inputs_export, json_export
from app.writers.json import as_json
from app.writers.locking import locked_whole


def run(options: Namespace) -> None:
    closing, notices = load_closing(options.closing, options.set)
    results = run_closing(closing).with_notices(notices)
    results.figures()
    results, exhibits = exhibited(analysed(results) if options.json or options.out else results)
    kept = None
    if options.out:
        inputs = [*input_files(options.closing, CATALOGUE), *_named_files(split_settings(options.set)[1]).values()]
        kept = write_set(options.out, every_export(results, exhibits), about_export(results), inputs)
    if options.json:
        print(json_export(results, exhibits).decode())
    else:
        summary = exhibits["summary"].exhibits[0]
        assert isinstance(summary, TableExhibit)
        print(*filter(None, [heading(closing, results.rules)]), as_lines(summary), sep="\n\n")
    report(results.notices, warnings_only=not options.notes, closing=closing)
    notes = sum(not CATALOGUE.is_warning(item) for item in results.notices)
    if notes and not (options.notes or options.json):
        text = _("Notes on methods and assumptions: {count}. To read them: margelle run CLOSING --notes")
        print(text.format(count=notes), file=sys.stderr)
    if kept:
        print(_("{place}: {text}").format(place=_("Warning"), text=kept), file=sys.stderr)
    if options.out and results.get(Valuation):
        from app.filing.templates.calculate.filing import fill_templates
        from app.filing.templates.exhibits import verdict

        # Whoever files the CSV may never open the workbook that lists what is wrong or missing.
        filing = fill_templates(results)
        for text in (verdict(filing), *filing.warnings):
            print(_("{place}: {text}").format(place=_("Templates"), text=text), file=sys.stderr)


def verify(options: Namespace) -> None:
    print(*verified(options.folder), sep="\n")


def example(options: Namespace) -> None:
    write_example(options.folder, options.name)


def template(options: Namespace) -> None:
    if options.workbook.exists():
        raise InputError(_("This file exists already. Choose another name."), Place(str(options.workbook)))
    write_file(options.workbook, inputs_export(Closing(CATALOGUE)))


def pack(options: Namespace) -> None:
    check_project_name(options.project)
    closing, notices = load_closing(options.closing, options.set)
    refuse_contradictions(closing)
    save_project(closing, options.project, notices)
    report(notices)


def lock(options: Namespace) -> None:
    project = read_project(CATALOGUE, options.project)
    results = run_closing(project.closing)
    results.figures()
    results, exhibits = exhibited(analysed(results))
    save_project(locked_whole(results, exhibits), options.project, project.notices)
    report(results.notices, closing=results.closing)


def roll(options: Namespace) -> None:
    check_project_name(options.project)
    if options.project.exists():
        raise InputError(_("This file exists already. Choose another name."), Place(str(options.project)))
    closing, _notices = load_closing(options.closing, [])
    with located(Place("--to")):
        day = cast(date | None, VALUATION_DATE.parse(options.to))
    results = close(closing, simulator=None if options.carry_scr else Simulator({}))
    rolled = next_closing(results, with_estimates_recorded(results), day, options.carry_scr)
    save_project(rolled, options.project)
    print(heading(rolled))
    for title, items in ((_("To renew"), still_awaited(rolled)), (_("May be carried"), still_carried(rolled))):
        if items:
            print(title, *(f"  {item_name(CATALOGUE, item)}" for item in items), sep="\n")


def compare(options: Namespace) -> None:
    earlier, later = (load_closing(path, [])[0] for path in (options.earlier, options.later))
    results = close(replace(later, previous=as_previous(earlier)))
    results[Valuation]
    comparison = compared_with_previous(Sources(results, Simulator({}), lambda: None))
    if isinstance(comparison, Notice):
        raise InputError(CATALOGUE.describe(comparison), Place(str(options.earlier)))
    assert comparison is not None
    notices = [*comparison.notices, *filter(CATALOGUE.is_warning, results.notices)]
    exhibits = list(comparison_exhibits(comparison, unit_name(later[UNIT])))
    if options.json:
        print(as_json(CATALOGUE, comparison_figures(comparison), exhibits, notices))
    else:
        print(*(as_lines(one) for one in exhibits if isinstance(one, TableExhibit)), sep="\n\n")
    report(notices, options.json, results.closing)


def check_project_name(project: Path) -> None:
    if project.suffix.lower() != SUFFIX:
        raise InputError(_("A project's name ends in .margelle. Choose another name."), Place(str(project)))


def _named_files(settings: dict[str, str]) -> dict[str, Path]:
    return {name: Path(settings[name]) for name in ("curve", "claims") if name in settings}


def load_closing(path: Path, assignments: list[str]) -> tuple[Closing, tuple[Notice, ...]]:
    reading, others = split_settings(assignments)
    files = _named_files(others)
    others = {key: text for key, text in others.items() if key not in files}
    # A listing is cut off at the valuation date and amounts may be converted, so these are needed while reading.
    early = {key: text for key, text in others.items() if key in (VALUATION_DATE.key, UNIT.key)}
    dated = with_overrides(Closing(CATALOGUE), early)
    if path.suffix.lower() != SUFFIX:
        imported = read_closing(CATALOGUE, path, reading, files=files, start=dated)
        others.pop("amounts", None)
        return with_overrides(imported.closing, others), imported.notices
    project = read_project(CATALOGUE, path)
    closing, notices = project.closing.with_settings(dated.settings), project.notices
    for name, file in files.items():
        imported = import_file(closing, file, Target(name), reading)
        closing, notices = imported.closing, current_notices(notices, name, imported.notices)
    forms = {key: text for key, text in reading.items() if not files or key.endswith("amounts")}
    closing = with_overrides(closing, forms | others)
    refuse_if_locked(project.closing, closing)
    return journalled(project.closing, closing), notices
