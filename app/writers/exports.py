"""The files that a closing exports, the same from the window and from the command line."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from app.filing.reports.report import actuarial_report
from app.language import _
from app.model.closing import Closing
from app.model.documents import Export
from app.model.exhibits import Exhibit, Section
from app.model.fingerprint import fingerprint
from app.model.results import Results
from app.model.summaries import signature
from app.writers.json import as_json


def all_exhibits(sections: Iterable[Section]) -> list[Exhibit]:
    return [exhibit for section in sections for exhibit in section.exhibits]


def workbook_export(results: Results, sections: Mapping[str, Section]) -> bytes:
    from app.writers.workbook.results import results_workbook

    return results_workbook(sections.values(), signature(results))


def json_export(results: Results, sections: Mapping[str, Section]) -> bytes:
    exhibits = all_exhibits(sections.values())
    return as_json(results.closing.catalogue, results.figures(), exhibits, results.notices).encode()


def report_export(results: Results, sections: Mapping[str, Section]) -> bytes:
    from app.writers.pdf.document import as_pdf

    return as_pdf(actuarial_report(results, sections))


def audit_export(results: Results, _sections: Mapping[str, Section]) -> bytes:
    from app.writers.audit.workbook import audit_workbook

    return audit_workbook(results)


def audit_notes_export(results: Results, sections: Mapping[str, Section]) -> bytes:
    from app.writers.audit.pack import audit_notes

    return audit_notes(results, sections)


def audit_inputs_export(results: Results, _sections: Mapping[str, Section]) -> bytes:
    from app.writers.audit.pack import audit_inputs

    return audit_inputs(results.closing)


def templates_export(results: Results, _sections: Mapping[str, Section]) -> bytes:
    from app.filing.templates.calculate.filing import fill_templates
    from app.writers.workbook.templates import templates_workbook

    return templates_workbook(fill_templates(results), signature(results))


def templates_csv_export(results: Results, _sections: Mapping[str, Section]) -> bytes:
    from app.filing.templates.calculate.filing import fill_templates
    from app.writers.templates_csv import templates_csv

    return templates_csv(fill_templates(results))


def inputs_export(closing: Closing) -> bytes:
    from app.writers.workbook.inputs import input_workbook

    return input_workbook(closing)


EXPORTS = {
    "results.xlsx": workbook_export,
    "results.json": json_export,
    "report.pdf": report_export,
    "audit.xlsx": audit_export,
    "audit-notes.xlsx": audit_notes_export,
    "audit-inputs.zip": audit_inputs_export,
    "templates.xlsx": templates_export,
    "templates.csv": templates_csv_export,
}
_OF_A_STUDY = ("results.xlsx", "results.json", "report.pdf")


def _provided(results: Results) -> dict[str, Export]:
    return {one.file_name: one for one in results.closing.catalogue.provided(Export) if one.is_wanted(results)}


def exports_of(results: Results) -> list[str]:
    """The audit workbook and the templates need a closing."""
    return [*(_OF_A_STUDY if results.is_study else EXPORTS), *_provided(results)]


def every_export(
    results: Results, sections: Mapping[str, Section], progress: Callable[[float], None] = lambda _fraction: None
) -> dict[str, bytes]:
    """All are made before any is written, so that a failure leaves no mix of old and new files."""
    results.figures()
    contents: dict[str, bytes] = {}
    names, provided = exports_of(results), _provided(results)

    def advance(done: int, part: float = 0.0) -> None:
        progress((done + part) / (len(names) + 1))

    def make(name: str) -> bytes:
        advance(done := len(contents) + 1)
        if name in provided:
            return provided[name].content(results.closing, partial(advance, done))
        return EXPORTS[name](results, sections)

    # These two grow with the asset list, and Typst keeps the memory that it takes: they come before it.
    for name in ("results.xlsx", "results.json"):
        contents[name] = make(name)
    # Typst sets the report outside Python, so the other files are written meanwhile.
    with ThreadPoolExecutor(1) as aside:
        report = aside.submit(EXPORTS["report.pdf"], results, sections)
        for name in (one for one in names if one not in _OF_A_STUDY):
            contents[name] = make(name)
        return contents | {"report.pdf": report.result()}


def about_export(results: Results) -> list[str]:
    """What the list of an export's files says of the closing."""
    proof = _("{place}: {text}").format(place=_("Fingerprint of the inputs"), text=fingerprint(results.closing))
    return [signature(results), proof]
