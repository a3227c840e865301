"""What the report says, chapter by chapter."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from app import __version__
from app.closing.margin.inputs import METHODS, RULE_SETS
from app.closing.provisions.inputs import TABLES, TRIANGLE_LABELS
from app.closing.run import Results, Valuation
from app.filing.reports.inputs import CHAPTERS, STUDY_CHAPTERS
from app.filing.reports.method_case import method_case
from app.filing.reports.validation import validation_chapter
from app.language import _
from app.model.display import show_date
from app.model.exhibits import Column, Section, TableExhibit, in_unit, row, unit_name
from app.model.feature import STUDIES, following
from app.model.fingerprint import fingerprint, whole_fingerprint
from app.model.messages import MESSAGES, describe, is_warning
from app.model.sections import HEADLINE_TITLES, HEADLINES, figure_text, signature, summary_table
from app.reports.studies import PRESENTATIONS, by_key
from app.writers.pdf.document import Block, Chapter, Cover, Text, Tiles, Whole, as_pdf

_OF_A_SEGMENT = ("choices", "link_ratios", "reserves", "models", "histogram")
_OF_A_CLOSING = ("best_estimate", "capital", "risk_margin", "rules_2027", "comparison")
_MARKET = ("interest", "equity", "property", "spread", "currency")


def report_pdf(outcome: Results, sections: Mapping[str, Section]) -> bytes:
    report = _Report(outcome, sections)
    chosen = (key for key in CHAPTERS if outcome.closing.setting(f"report.{key}"))
    chosen = (key for key in chosen if key not in STUDY_CHAPTERS or key in outcome.studies)
    if outcome.is_study:
        chosen = (key for key in chosen if key not in _OF_A_CLOSING)
    chapters = [
        Chapter(_(CHAPTERS[key]), list(report.study(key) if key in STUDIES else getattr(report, key)()))
        for key in chosen
    ]
    return as_pdf(report.cover(), [chapter for chapter in chapters if chapter.blocks])


class _Report:
    """One method for each of the chapters."""

    def __init__(self, outcome: Results, sections: Mapping[str, Section]) -> None:
        self.outcome, self.closing, self.figures = outcome, outcome.closing, outcome.figures()
        self.exhibits = {exhibit.name: exhibit for section in sections.values() for exhibit in section.exhibits}
        self.sections = sections
        self.unit = unit_name(self.closing.setting("unit"))

    @property
    def results(self) -> Valuation:
        return self.outcome.complete()

    def cover(self) -> Cover:
        closing, proof = self.closing, fingerprint(self.closing)
        by_segment = self.outcome.reserved.by_segment.values()
        of_studies = (seed for one in self.outcome.studies.values() for seed in one.seeds)
        seeds = sorted(
            {*(bench.sampling.seed for bench in by_segment if bench.sampling and bench.simulation), *of_studies}
        )
        unused = _("{seed} (nothing was simulated)").format(seed=closing.setting("seed") or 0)
        lock, facts = closing.lock, {}
        if self.outcome.results:
            facts[_("Rules")] = _(RULE_SETS[self.results.assessment.rules.name])
            facts[_("Risk margin")] = _(METHODS[closing.setting("risk_margin_method")])
        facts |= {
            _("Unit"): self.unit,
            _("Version"): f"Margelle {__version__}",
            _("Seed"): ", ".join(map(str, seeds)) or unused,
            _("Fingerprint of the inputs"): proof,
            _("Status"): _("Locked on {day}").format(day=show_date(lock.when.date())) if lock else _("Not locked"),
            _("Warnings"): str(sum(map(is_warning, self.outcome.notices))),
        }
        signs = (f"{_('Signing actuary')}\n{closing.setting('report.author') or ''}", _("Date"), _("Signature"))
        day, title, undertaking = closing.setting("valuation_date"), _("Solvency II actuarial report"), _("Closing")
        if self.outcome.is_study:
            title, undertaking = (
                _("Actuarial study"),
                ", ".join(_(STUDIES[name].title) for name in self.outcome.studies),
            )
        subtitle = _("Closing at {day}").format(day=show_date(day)) if day else ""
        undertaking = closing.setting("undertaking") or undertaking
        footer = f"{signature(self.outcome)} · {proof}"
        return Cover(title, undertaking, subtitle, facts, signs, footer)

    def summary(self) -> Iterator[Block]:
        figures, opinion, results = self.figures, self.closing.setting("report.opinion"), self.outcome.results
        titles = zip(HEADLINES, HEADLINE_TITLES, strict=True)
        if results:
            yield Tiles(
                {_(title): figure_text(figures[name], self.unit) if name in figures else "–" for name, title in titles}
            )
        if opinion:
            yield Text(opinion, "quote")
        yield from self._shown("summary")
        later = results.compared_figures if results and results.compared.rules.name == "2027" else {}
        if names := [name for name in ("risk_margin", "scr.total", "coverage.scr") if name in later]:
            values = (
                _("{place}: {text}").format(place=later[n].label, text=figure_text(later[n], self.unit)) for n in names
            )
            yield Text(_("Under the 2027 rules, on the same data. {figures}.").format(figures=" · ".join(values)))
        if count := sum(map(is_warning, self.outcome.notices)):
            yield Text(
                _("These figures come with {count} warning(s), to be read with them.").format(count=count), "warning"
            )
        if not opinion or len(opinion) < 400:
            yield from self._shown("scr.build_up")

    def data(self) -> Iterator[Block]:
        closing = self.closing
        rows = [row(_(TABLES[name].label), len(closing.table(name).rows)) for name in TABLES if name in closing.tables]
        for (kind, segment), triangle in sorted(closing.triangles.items(), key=lambda item: item[0][::-1]):
            span = f"{segment} · {_(TRIANGLE_LABELS[kind])} · {triangle.origins[0]} – {triangle.origins[-1]}"
            rows.append(row(span, len(triangle.origins)))
        columns = [Column("table", _("Table"), "text"), Column("rows", _("Rows"), "integer")]
        yield Whole(TableExhibit("inputs", _("Inputs"), columns, rows))
        yield from self._shown("data_quality", "data_findings", "listing_reconciliation")
        yield from self._notices("data")

    def reserving(self) -> Iterator[Block]:
        for segment in self.outcome.reserved.by_segment:
            yield Text(segment, "heading")
            for block in self._shown(*(f"{name}.{segment}" for name in _OF_A_SEGMENT)):
                yield Whole(block) if isinstance(block, TableExhibit) and block.name.startswith("choices") else block
            yield from self._notices("reserving", segment)
        if any(self.outcome.reserved.chosen_volatilities.values()):
            yield Text(_("Specific volatilities"), "heading")
            yield from self._shown("volatilities")

    def validation(self) -> Iterator[Block]:
        return validation_chapter(self.sections.values(), self.unit)

    def study(self, name: str) -> Iterator[Block]:
        presentation = PRESENTATIONS[name]
        yield Text(_(presentation.introduction))
        if STUDIES[name] in following(self.closing):
            text = _("The closing does not rest on this study. Fingerprint of the inputs with the studies: {proof}.")
            yield Text(text.format(proof=whole_fingerprint(self.closing)), "note")
        for section in self.sections.values():
            study, _dot, part = section.name.partition(".")
            exhibits = by_key(section) if study == name else {}
            if shown := [exhibits[key] for key in presentation.reported if key in exhibits]:
                yield from [Text(section.title.partition(" · ")[2] or part, "heading")] * bool(part)
                yield from (Whole(one) if isinstance(one, TableExhibit) else one for one in shown)
        yield from (Text(problem.for_window(), "warning") for problem in self.outcome.studies[name].problems)
        yield from self._notices(name)

    def best_estimate(self) -> Iterator[Block]:
        yield Text(
            _(
                "The best estimate is the present value of the expected cash flows: claims already incurred, cover "
                "still to be given on recognised contracts, and life obligations (Articles 28 to 42)."
            )
        )
        yield from self._shown("best_estimate.by_segment", "best_estimate.by_line", "best_estimate.run_off")
        yield from self._shown("curve", "curve.extrapolation")
        yield from self._notices("best_estimate")

    def capital(self) -> Iterator[Block]:
        cat = "scr.non_life.catastrophe"
        parts = {
            _("SCR"): ("scr", "scr.adjustment"),
            _("Underwriting risks"): (
                *("scr.premium_reserve", "scr.geography", "scr.lapse"),
                *(cat, f"{cat}.treaties", "scr.health.catastrophe", "scr.life_shocks"),
            ),
            _("Market and default risks"): (*(f"scr.market.{risk}" for risk in _MARKET), "scr.default"),
            _("Own funds and MCR"): ("balance_sheet", "balance_sheet.revaluation", "own_funds", "mcr", "mcr.notional"),
            _("Sensitivities"): ("sensitivities.tornado", "sensitivities"),
        }
        for title, names in parts.items():
            if blocks := list(self._shown(*names)):
                yield from (Text(title, "heading"), *blocks)
        yield from self._notices("capital", warnings_only=True)

    def risk_margin(self) -> Iterator[Block]:
        if not self.results.assessment.has_margin:
            return
        yield Text(_("The reference undertaking"), "heading")
        yield from self._shown("article_38", "risk_margin.waterfall", "risk_margin.projected_modules")
        yield Text(_("Choice of method"), "heading")
        yield from method_case(self.results, self.unit)
        yield from self._shown("risk_margin.methods", "risk_margin.scr_by_method")
        yield from self._notices("article_38", warnings_only=True)
        yield Text(_("Calculation and allocation"), "heading")
        yield from self._shown("risk_margin.by_line", "projected_scr")

    def rules_2027(self) -> Iterator[Block]:
        yield from self._shown("walk_2027", "walk_2027.chart", "rules_compared", "walk_2027.unconfirmed")

    def comparison(self) -> Iterator[Block]:
        yield from self._shown(*(name for name in self.exhibits if name.startswith("comparison.")))

    def notices(self) -> Iterator[Block]:
        if entered := [figure for figure in self.figures.values() if figure.entered]:
            yield Whole(summary_table("entered", in_unit(_("Entered, not computed"), self.unit), entered))
        else:
            yield Text(_("No amount was entered in place of a computed one."))
        yield from self._shown("lock")
        if isinstance(notices := self.exhibits["notices"], TableExhibit) and notices.rows:
            yield Whole(notices)
        if isinstance(used := self.exhibits.get("parameters"), TableExhibit):
            flagged = [one for one in used.rows if str(one.cells[-1])]
            yield from [Whole(replace(used, title=_("Overridden and unconfirmed parameters"), rows=flagged))] * bool(
                flagged
            )
        yield from self._shown("settings")

    def _shown(self, *names: str) -> Iterator[Block]:
        return (self.exhibits[name] for name in names if name in self.exhibits)

    def _notices(self, step: str, segment: str | None = None, warnings_only: bool = False) -> Iterator[Text]:
        for item in self.outcome.notices:
            is_here = MESSAGES[item.code].step == step and segment in (None, item.details.get("segment"))
            if is_here and (is_warning(item) or not warnings_only):
                yield Text(describe(item), "warning" if is_warning(item) else "note")
