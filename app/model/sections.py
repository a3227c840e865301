"""Every exhibit of a run: those of each feature, between the summary and the lists of settings and figures."""

from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase

from app.language import _
from app.model.exhibits import Section, in_unit
from app.model.feature import Feature, Study, features_of, studies_of
from app.model.fields import Field
from app.model.results import Results
from app.model.summaries import figures_table, notices_table, settings_table, summary_table

_LAST = ("assumptions", "figures", "records")


def sections(results: Results, only: Iterable[Feature] | None = None) -> dict[str, Section]:
    """Of every feature, or `only` of these. Those that the features give under one name are joined."""
    closing, unit = results.closing, results.unit
    features = features_of(closing) if only is None else only
    computed = (one for one in features if not isinstance(one, Study) or one.name in results.studies)
    found = [section for feature in computed for section in feature.exhibits(results)]
    closing.catalogue.check_exhibits(one.name for section in found for one in section.exhibits)
    closing.catalogue.check_exhibits(name for figure in results.known_figures.values() for name in figure.workings)
    if results.is_finished:
        figures = figures_table(results.figures(), unit)
        found = [_summary(results), *found, Section("figures", _("Figures"), [figures])]
    if results.is_finished and only is None:
        found.append(Section("assumptions", _("Assumptions"), [settings_table(closing, _assumptions(results))]))
    joined: dict[str, Section] = {}
    for one in sorted(found, key=lambda one: _LAST.index(one.name) if one.name in _LAST else -1):
        earlier = joined.get(one.name)
        joined[one.name] = Section(one.name, one.title, [*earlier.exhibits, *one.exhibits]) if earlier else one
    return {name: section for name, section in joined.items() if section.exhibits}


def _assumptions(results: Results) -> Iterator[Field]:
    closing, studies = results.closing, studies_of(results.closing.catalogue)
    for key, field in sorted(closing.catalogue.settings.items(), key=lambda one: one[0].partition(".")[0] in studies):
        # A study's settings concern only the closings that set them.
        always = results.is_closed and key.partition(".")[0] not in studies and field.listed == "always"
        if field.in_lock and (always or (key in closing.settings and field.listed != "never")):
            yield field


def _summary(results: Results) -> Section:
    known, features = results.figures(), features_of(results.closing)
    patterns = (name for one in sorted(features, key=lambda one: isinstance(one, Study)) for name in one.headlines)
    names = (name for one in patterns for name in (known if "*" in one else [one]) if fnmatchcase(name, one))
    table = summary_table("summary", in_unit(_("Summary"), results.unit), (known[one] for one in names if one in known))
    return Section("summary", _("Summary"), [table, notices_table(results.closing, results.notices)])
