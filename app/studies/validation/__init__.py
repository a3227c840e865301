"""The validation study of reserved triangles. Nothing in it changes a figure of the closing."""

from collections.abc import Iterator

from app.closing.reserving.calculate.reserved import ReservedTriangle
from app.closing.reserving.triangle_study import TriangleFindings, TriangleStudy
from app.language import N_
from app.model.documents import Block, Chapter, Draft
from app.model.exhibits import Section
from app.model.feature import Feature
from app.model.results import Results, Sources
from app.model.simulator import Simulator
from app.studies.validation import inputs, messages, pages


def _analyse(sources: Sources) -> object:
    from app.studies.validation.calculate import validate_segments

    return validate_segments(sources)


def _exhibits(results: Results) -> Iterator[Section]:
    if results.analyses:
        from app.studies.validation.calculate import Validations
        from app.studies.validation.exhibits.sections import validation_sections

        yield from validation_sections(results.get(Validations) or {}, results.unit)


def _chapter(draft: Draft) -> Iterator[Block]:
    from app.studies.validation.chapter import validation_chapter

    return validation_chapter(draft)


def _of_one_triangle(reserved: ReservedTriangle) -> TriangleFindings:
    from app.studies.validation.calculate import validate_triangle
    from app.studies.validation.exhibits.sections import every_exhibit, terminal_tables
    from app.studies.validation.figures import validation_figures

    found = validate_triangle(reserved, reserved.inputs.row, Simulator({}, lambda _fraction: None))
    return TriangleFindings(validation_figures(found), every_exhibit(found), terminal_tables(found), found.notices)


FEATURE = Feature(
    "validation",
    inputs.VALIDATION_SETTINGS,
    messages.ValidationNotices,
    analyse=_analyse,
    exhibits=_exhibits,
    step=pages.STEP,
    shows=(
        *("verdicts", "notices", "ranges", "back_test", "influence", "influence_chart", "calendar", "linearity"),
        *("regressions", "successive", "spread", "trend", "kolmogorov", "residuals_by_amount", "residuals_by_origin"),
        *("residuals_by_development", "residuals_by_calendar", "process", "scaling", "convergence", "seed"),
    ),
    is_keyed=True,
    provides=(
        Chapter("validation", N_("Validation of the reserves"), _chapter),
        TriangleStudy(inputs.UNPREFIXED, _of_one_triangle),
    ),
)
