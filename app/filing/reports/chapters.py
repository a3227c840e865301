"""What the report says, chapter by chapter."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from app import __version__
from app.closing.margin.inputs import METHODS, RISK_MARGIN_METHOD
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.reserving.inputs.choices import SEED
from app.closing.rules.inputs import RULE_SETS
from app.closing.solvency.figures.closing import HEADLINE_TITLES
from app.closing.solvency.valuation import Valuation
from app.filing.reports.inputs import AUTHOR, CHAPTERS, OPINION, STUDY_CHAPTERS
from app.filing.reports.method_case import method_case
from app.filing.reports.validation import validation_chapter
from app.language import _
from app.model.closing import UNDERTAKING, UNIT, VALUATION_DATE
from app.model.display import show_date
from app.model.exhibits import Column, Section, TableExhibit, by_key, in_unit, row, unit_name
from app.model.feature import following, studies_of
from app.model.fingerprint import fingerprint, whole_fingerprint
from app.model.results import Results
from app.model.summaries import HEADLINES, figure_text, signature, summary_table
from app.writers.pdf.document import Block, Chapter, Cover, Text, Tiles, Whole, as_pdf

_OF_A_SEGMENT = ("choices", "link_ratios", "reserves", "models", "histogram")
_OF_A_CLOSING = ("best_estimate", "capital", "risk_margin", "rules_2027", "comparison")
_MARKET = ("interest", "equity", "property", "spread", "currency")


def report_pdf(results: Results, sections: Mapping[str, Section]) -> bytes:
    report = _Report(results, sections)
    chosen = (key for key in CHAPTERS if results.closing.setting(f"report.{key}"))
    chosen = (key for key in chosen if key not in STUDY_CHAPTERS or key in results.studies)
    if results.is_study:
        chosen = (key for key in chosen if key not in _OF_A_CLOSING)
    chapters = [
        Chapter(
            _(CHAPTERS[key]),
            list(report.study(key) if key in studies_of(results.closing.catalogue) else getattr(report, key)()),
        )
        for key in chosen
    ]
    return as_pdf(report.cover(), [chapter for chapter in chapters if chapter.blocks])


class _Report:
    """One method for each of the chapters."""

    def __init__(self, results: Results, sections: Mapping[str, Section]) -> None:
        self.results, self.closing, self.figures = results, results.closing, results.figures()
        self.exhibits = {exhibit.name: exhibit for section in sections.values() for exhibit in section.exhibits}
        self.sections = sections
        self.unit = unit_name(self.closing[UNIT])

    @property
    def valuation(self) -> Valuation:
        return self.results[Valuation]

    def cover(self) -> Cover:
        closing, proof = self.closing, fingerprint(self.closing)
        by_segment = self.results[ReservedSegments].by_segment.values()
        of_studies = (seed for one in self.results.studies.values() for seed in one.seeds)
        seeds = sorted(
            {
                *(reserved.sampling.seed for reserved in by_segment if reserved.sampling and reserved.simulation),
                *of_studies,
            }
        )
        unused = _("{seed} (nothing was simulated)").format(seed=closing[SEED] or 0)
        lock, facts = closing.lock, {}
        if self.results.get(Valuation):
            facts[_("Rules")] = _(RULE_SETS[self.valuation.assessment.rules.name])
            facts[_("Risk margin")] = _(METHODS[closing[RISK_MARGIN_METHOD]])
        facts |= {
            _("Unit"): self.unit,
            _("Version"): f"Margelle {__version__}",
            _("Seed"): ", ".join(map(str, seeds)) or unused,
            _("Fingerprint of the inputs"): proof,
            _("Status"): _("Locked on {day}").format(day=show_date(lock.when.date())) if lock else _("Not locked"),
            _("Warnings"): str(sum(map(closing.catalogue.is_warning, self.results.notices))),
        }
        signs = (f"{_('Signing actuary')}\n{closing[AUTHOR] or ''}", _("Date"), _("Signature"))
        day, title, undertaking = closing[VALUATION_DATE], _("Solvency II actuarial report"), _("Closing")
        if self.results.is_study:
            title, undertaking = (
                _("Actuarial study"),
                ", ".join(_(studies_of(closing.catalogue)[name].title) for name in self.results.studies),
            )
        subtitle = _("Closing at {day}").format(day=show_date(day)) if day else ""
        undertaking = closing[UNDERTAKING] or undertaking
        footer = f"{signature(self.results)} · {proof}"
        return Cover(title, undertaking, subtitle, facts, signs, footer)

    def summary(self) -> Iterator[Block]:
        figures, opinion, valuation = self.figures, self.closing[OPINION], self.results.get(Valuation)
        titles = zip(HEADLINES, HEADLINE_TITLES, strict=True)
        if valuation:
            yield Tiles(
                {_(title): figure_text(figures[name], self.unit) if name in figures else "–" for name, title in titles}
            )
        if opinion:
            yield Text(opinion, "quote")
        yield from self._shown("summary")
        later = valuation.compared_figures if valuation and valuation.compared.rules.name == "2027" else {}
        if names := [name for name in ("risk_margin", "scr.total", "coverage.scr") if name in later]:
            values = (
                _("{place}: {text}").format(place=later[n].label, text=figure_text(later[n], self.unit)) for n in names
            )
            yield Text(_("Under the 2027 rules, on the same data. {figures}.").format(figures=" · ".join(values)))
        if count := sum(map(self.closing.catalogue.is_warning, self.results.notices)):
            yield Text(
                _("These figures come with {count} warning(s), to be read with them.").format(count=count), "warning"
            )
        if not opinion or len(opinion) < 400:
            yield from self._shown("scr.build_up")

    def data(self) -> Iterator[Block]:
        closing = self.closing
        rows = [
            row(_(closing.catalogue.tables[name].label), len(closing.table(name).rows))
            for name in closing.catalogue.tables
            if name in closing.tables
        ]
        for (kind, segment), triangle in sorted(closing.triangles.items(), key=lambda item: item[0][::-1]):
            label = _(closing.catalogue.triangles[kind].label)
            span = f"{segment} · {label} · {triangle.origins[0]} – {triangle.origins[-1]}"
            rows.append(row(span, len(triangle.origins)))
        columns = [Column("table", _("Table"), "text"), Column("rows", _("Rows"), "integer")]
        yield Whole(TableExhibit("inputs", _("Inputs"), columns, rows))
        yield from self._shown("data_quality", "data_findings", "listing_reconciliation")
        yield from self._notices("data")

    def reserving(self) -> Iterator[Block]:
        for segment in self.results[ReservedSegments].by_segment:
            yield Text(segment, "heading")
            for block in self._shown(*(f"{name}.{segment}" for name in _OF_A_SEGMENT)):
                yield Whole(block) if isinstance(block, TableExhibit) and block.name.startswith("choices") else block
            yield from self._notices("reserving", segment)
        if any(self.results[ReservedSegments].chosen_volatilities.values()):
            yield Text(_("Specific volatilities"), "heading")
            yield from self._shown("volatilities")

    def validation(self) -> Iterator[Block]:
        return validation_chapter(self.sections.values(), self.unit)

    def study(self, name: str) -> Iterator[Block]:
        presentation = studies_of(self.closing.catalogue)[name]
        yield Text(_(presentation.introduction))
        if studies_of(self.closing.catalogue)[name] in following(self.closing):
            text = _("The closing does not rest on this study. Fingerprint of the inputs with the studies: {proof}.")
            yield Text(text.format(proof=whole_fingerprint(self.closing)), "note")
        for section in self.sections.values():
            study, _dot, part = section.name.partition(".")
            exhibits = by_key(section) if study == name else {}
            if shown := [exhibits[key] for key in presentation.reported if key in exhibits]:
                yield from [Text(section.title.partition(" · ")[2] or part, "heading")] * bool(part)
                yield from (Whole(one) if isinstance(one, TableExhibit) else one for one in shown)
        yield from (
            Text(self.closing.catalogue.for_window(problem), "warning")
            for problem in self.results.studies[name].problems
        )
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
        if not self.valuation.assessment.has_margin:
            return
        yield Text(_("The reference undertaking"), "heading")
        yield from self._shown("article_38", "risk_margin.waterfall", "risk_margin.projected_modules")
        yield Text(_("Choice of method"), "heading")
        yield from method_case(self.valuation, self.unit)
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
        for item in self.results.notices:
            is_here = self.closing.catalogue.messages[item.code].step == step and segment in (
                None,
                item.details.get("segment"),
            )
            if is_here and (self.closing.catalogue.is_warning(item) or not warnings_only):
                yield Text(
                    self.closing.catalogue.describe(item),
                    "warning" if self.closing.catalogue.is_warning(item) else "note",
                )
