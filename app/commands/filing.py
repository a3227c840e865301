"""The command that writes the supervisory return."""

import sys
from argparse import Namespace

from app.closing.run import close
from app.commands.closing import load_closing
from app.commands.terminal import report
from app.files.exported.writing import write_one
from app.filing.templates import exhibits
from app.filing.templates.calculate.filing import fill_templates
from app.filing.templates.calculate.returns import usual_module
from app.filing.xbrl.export import SUFFIX, obstacles, shortened, xbrl_export
from app.language import _
from app.model.errors import InputError, Place


def file(options: Namespace) -> None:
    if options.instance.suffix.lower() != SUFFIX:
        raise InputError(_("A return's name ends in .xbrl. Choose another name."), Place(str(options.instance)))
    closing, notices = load_closing(options.closing, options.set)
    results = close(closing).with_notices(notices)
    results.figures()
    filing = fill_templates(results, options.module_name or usual_module(closing.valuation_date))
    kept = write_one(options.instance, xbrl_export(filing, options.draft), [])
    print(exhibits.verdict(filing), *shortened(exhibits.in_words(exhibits.changes(filing))), sep="\n")
    report(results.notices, warnings_only=True, closing=closing)
    failed = exhibits.in_words(exhibits.failures(filing))
    warnings = [*exhibits.warnings(filing), *shortened(failed), *shortened(obstacles(filing))]
    for text in (*warnings, *filter(None, [kept])):
        print(_("{place}: {text}").format(place=_("Warning"), text=text), file=sys.stderr)
