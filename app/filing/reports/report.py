"""The annex: its step, its cover, its first and last chapters, and between them those that the features provide."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from app import __version__
from app.closing.margin.inputs import METHODS, RISK_MARGIN_METHOD
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.reserving.inputs.choices import SEED
from app.closing.rules.inputs import RULE_SETS
from app.closing.solvency.chapters import SIMPLIFICATION
from app.closing.solvency.figures import HEADLINE_TITLES
from app.closing.solvency.valuation import Valuation
from app.language import N_, _
from app.model.closing import UNDERTAKING, VALUATION_DATE
from app.model.display import show_date
from app.model.documents import Block, Chapter, Document, Draft, Text, Tiles, Whole
from app.model.errors import InputError
from app.model.exhibits import Section, TableExhibit, by_key, in_unit
from app.model.faults import fault
from app.model.feature import Study, following, studies_of
from app.model.fields import Field, Paragraph
from app.model.fingerprint import fingerprint, whole_fingerprint
from app.model.journal import is_exported
from app.model.pages import Step
from app.model.results import Results
from app.model.summaries import HEADLINES, figure_text, signature, summary_table

AUTHOR = Field("report.author", N_("Signing actuary"), N_("The name on the report's first page."), in_lock=False)
OPINION = Paragraph(
    "report.opinion", N_("Opinion"), N_("Your conclusion, on the summary page."), in_lock=False, on_roll="dropped"
)
WORDING_SETTINGS = (AUTHOR, OPINION, SIMPLIFICATION)
STEP = Step(
    "export",
    N_("Export"),
    N_("Are these the figures that I sign? Take them away as a report, templates and workbooks."),
    rank=7,
    needs_results=True,
    is_ready=lambda results: results.is_finished,
    is_done=lambda results: (
        is_exported(results.closing) and (results.is_study or "coverage.scr" in results.known_figures)
    ),
)


def actuarial_report(results: Results, sections: Mapping[str, Section]) -> Document:
    results.figures()
    closing, draft, studies = results.closing, Draft(results, sections), studies_of(results.closing.catalogue)
    chapters = {
        _(chapter.title): blocks
        for chapter in closing.catalogue.chapters
        if closing[chapter.setting] and (blocks := _blocks(chapter, studies.get(chapter.key), draft))
    }
    day, title, about = closing[VALUATION_DATE], _("Technical annex to the Solvency II closing"), _("Closing")
    if results.is_study:
        title, about = _("Actuarial study"), ", ".join(_(studies[name].title) for name in results.studies)
    subtitle = _("Closing at {day}").format(day=show_date(day)) if day else ""
    signs = (f"{_('Signing actuary')}\n{closing[AUTHOR] or ''}", _("Date"), _("Signature"))
    proof = fingerprint(closing)
    footer = f"{signature(results)} · {proof}"
    return Document(title, closing[UNDERTAKING] or about, subtitle, _facts(results, proof), signs, footer, chapters)


def _facts(results: Results, proof: str) -> dict[str, str]:
    closing, lock, facts = results.closing, results.closing.lock, {}
    if results.rules:
        facts[_("Rules")] = _(RULE_SETS[results.rules.name])
        facts[_("Risk margin")] = _(METHODS[closing[RISK_MARGIN_METHOD]])
    by_segment = results[ReservedSegments].by_segment.values()
    seeds = {reserved.sampling.seed for reserved in by_segment if reserved.sampling and reserved.simulation}
    seeds |= {seed for study in results.studies.values() for seed in study.seeds}
    unused = _("{seed} (nothing was simulated)").format(seed=closing[SEED] or 0)
    return facts | {
        _("Unit"): results.unit,
        _("Version"): f"Margelle {__version__}",
        _("Seed"): ", ".join(map(str, sorted(seeds))) or unused,
        _("Fingerprint of the inputs"): proof,
        _("Status"): _("Locked on {day}").format(day=show_date(lock.when.date())) if lock else _("Not locked"),
        _("Warnings"): str(sum(map(closing.catalogue.is_warning, results.notices))),
    }


def _blocks(chapter: Chapter, study: Study | None, draft: Draft) -> list[Block]:
    try:
        return list(_written(chapter, study, draft))
    except Exception as error:
        if study is None or isinstance(error, InputError):
            raise
        return [Text(_("This chapter could not be written. {reason}").format(reason=fault(error).text), "warning")]


def _written(chapter: Chapter, study: Study | None, draft: Draft) -> Iterator[Block]:
    if (study and study.name not in draft.results.studies) or (chapter.needs_closing and draft.results.is_study):
        return
    if chapter.introduction:
        yield Text(_(chapter.introduction))
    yield from _of_a_study(study, chapter.exhibits, draft) if study else draft.shown(*chapter.exhibits)
    yield from chapter.write(draft)


def _of_a_study(study: Study, keys: tuple[str, ...], draft: Draft) -> Iterator[Block]:
    if study in following(draft.results.closing):
        text = _("The closing does not rest on this study. Fingerprint of the inputs with the studies: {proof}.")
        yield Text(text.format(proof=whole_fingerprint(draft.results.closing)), "note")
    for section in draft.sections.values():
        name, _dot, part = section.name.partition(".")
        exhibits = by_key(section) if name == study.name else {}
        shown = [exhibits[key] for key in keys if key in exhibits]
        if shown and part:
            yield Text(section.title.partition(" · ")[2] or part, "heading")
        yield from (Whole(one) if isinstance(one, TableExhibit) else one for one in shown)
    yield from (Text(draft.catalogue.for_window(one), "warning") for one in draft.results.studies[study.name].problems)
    yield from draft.notices(study.name)


def _summary(draft: Draft) -> Iterator[Block]:
    results, unit = draft.results, draft.results.unit
    figures, opinion, valuation = results.figures(), results.closing[OPINION], results.get(Valuation)
    titles = zip(HEADLINES, HEADLINE_TITLES, strict=True)
    if valuation:
        yield Tiles({_(title): figure_text(figures[name], unit) if name in figures else "–" for name, title in titles})
    if opinion:
        yield Text(opinion, "quote")
    yield from draft.shown("summary")
    later = valuation.compared_figures if valuation and valuation.compared.rules.name == "2027" else {}
    if compared := [later[name] for name in ("risk_margin", "scr.total", "coverage.scr") if name in later]:
        values = (_("{place}: {text}").format(place=one.label, text=figure_text(one, unit)) for one in compared)
        yield Text(_("Under the 2027 rules, on the same data. {figures}.").format(figures=" · ".join(values)))
    if count := sum(map(draft.catalogue.is_warning, results.notices)):
        text = _("These figures come with {count} warning(s), to be read with them.")
        yield Text(text.format(count=count), "warning")
    if not opinion or len(opinion) < 400:
        yield from draft.shown("scr.build_up")


def _notices(draft: Draft) -> Iterator[Block]:
    if entered := [figure for figure in draft.results.figures().values() if figure.entered]:
        yield Whole(summary_table("entered", in_unit(_("Entered, not computed"), draft.results.unit), entered))
    else:
        yield Text(_("No amount was entered in place of a computed one."))
    yield from draft.shown("lock")
    yield from (Whole(one) for one in draft.shown("notices") if isinstance(one, TableExhibit) and one.rows)
    for used in draft.shown("parameters"):
        if isinstance(used, TableExhibit) and (flagged := [one for one in used.rows if str(one.cells[-1])]):
            yield Whole(replace(used, title=_("Overridden and unconfirmed parameters"), rows=flagged))
    yield from draft.shown("settings")


SUMMARY = Chapter("summary", N_("Summary"), _summary, leads=True)
NOTICES = Chapter("notices", N_("Entered amounts and notices"), _notices)
