"""`margelle report`: one of the five documents."""

import sys
from argparse import Namespace

from app.catalogue import CATALOGUE
from app.closing.run import analysed, exhibited, run_closing
from app.commands.closing import load_closing
from app.commands.terminal import report as report_notices
from app.files.exported.writing import write_one
from app.files.recognition.folders import input_files
from app.filing.documents.compose import Drafts
from app.filing.documents.facts import Facts
from app.filing.documents.inputs import KINDS
from app.filing.documents.texts import own_texts
from app.language import _
from app.model.errors import InputError, Place
from app.writers.documents import SUFFIXES, document_file, house_files


def report(options: Namespace) -> None:
    kind, target = str(options.kind), options.document
    if kind not in KINDS:
        raise InputError(
            _("There is no report “{name}”. Choose one of: {names}.").format(name=kind, names=", ".join(KINDS))
        )
    if (suffix := target.suffix.lower()) not in SUFFIXES:
        raise InputError(_("A report's name ends in .docx or .pdf. Choose another name."), Place(str(target)))
    closing, notices = load_closing(options.closing, options.set)
    results = run_closing(closing).with_notices(notices)
    results.figures()
    drafts = Drafts(Facts(*exhibited(analysed(results))))
    content = document_file(drafts.described(kind), suffix, closing)
    kept = write_one(target, content, [*input_files(options.closing, CATALOGUE), *house_files(closing)])
    report_notices(results.notices, warnings_only=True)
    if kept:
        print(_("{place}: {text}").format(place=_("Warning"), text=kept), file=sys.stderr)
    if gaps := drafts.gaps(kind, own_texts(closing)):
        print(_("The document is marked as a draft, because of these gaps."), file=sys.stderr)
        for gap in gaps:
            print(f"  {gap}" + (f" [{gap.entry.topic.key}]" if gap.entry else ""), file=sys.stderr)
