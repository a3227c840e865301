"""Coverage under stresses, reverse stresses and simulated futures."""

from collections.abc import Iterator

from app.closing.rules.names import CHARGES
from app.engine.orsa.shocks import LASTING, PlanShock
from app.language import _
from app.model.display import show_number, show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, Row, Series, TableExhibit, Term, in_unit, row, series
from app.model.fan_chart import fan_chart
from app.studies.orsa.calculate.assessments import Orsa
from app.studies.orsa.calculate.futures import CONFIDENCE, Futures
from app.studies.orsa.calculate.plan import Stress
from app.studies.orsa.calculate.stresses import Course
from app.studies.orsa.figures import LEVELS, LOWEST
from app.studies.orsa.inputs.settings import TOLERANCE
from app.studies.orsa.inputs.tables import READY_MADE, SHOCKS, SIZES, STRESS_TITLES


def verdict(orsa: Orsa, coverage: float, minimum_coverage: float) -> Term:
    for key, is_lost in (("mcr", minimum_coverage < 1), ("scr", coverage < 1), ("target", coverage < orsa.target)):
        if is_lost:
            return Term(key, _(LEVELS[key]))
    return Term("met", _("Target met"))


def course_verdict(orsa: Orsa, course: Course) -> Term:
    return verdict(orsa, course.tightest.coverage, min(one.minimum_coverage for one in course.standings[1:]))


def _levels(orsa: Orsa) -> list[Series]:
    count = len(orsa.years)
    return [
        series("target_level", _("Target coverage"), [orsa.target] * count, "dashed"),
        series("required_level", _("SCR"), [1.0] * count, "dashed"),
    ]


def coverage_chart(orsa: Orsa) -> ChartExhibit:
    worst = orsa.worst_first[:3]
    courses = [("central", _("Central"), orsa.central), *((one.key, one.title, course) for one, course in worst)]
    lines = [series(key, label, (one.coverage for one in course.standings), "line") for key, label, course in courses]
    title = _("Coverage of the SCR, as planned and under the worst stresses")
    years, axes = [*map(str, orsa.years)], (_("Year"), _("SCR coverage"))
    return ChartExhibit("coverage", title, years, [*lines, *_levels(orsa)], *axes, "percent")


def stresses_table(orsa: Orsa, unit: str) -> TableExhibit:
    def line(key: str, label: str, course: Course, figure: str, **style: bool) -> Row:
        coverages, least = [one.coverage for one in course.standings[1:]], course.tightest.coverage
        figures = {rank: f"{figure}.coverage.{rank}" for rank in range(1, len(coverages) + 1)}
        cells = (*coverages, least, course.shortfall(orsa.target), course_verdict(orsa, course))
        return row(Term(key, label), *cells, figures=figures | {len(coverages) + 1: f"{figure}.lowest"}, **style)

    rows = [line("central", _("Central"), orsa.central, "orsa.central", strong=True)]
    rows += [line(one.key, one.title, course, f"orsa.stress.{one.key}") for one, course in orsa.worst_first]
    columns = [
        Column("stress", _("Stress"), "text"),
        *(Column(str(year), str(year), "percent") for year in orsa.years[1:]),
        Column("lowest", _("Lowest"), "percent"),
        Column("shortfall", in_unit(_("Short of target"), unit)),
        Column("verdict", _("Verdict"), "text"),
    ]
    note = _("No management action is assumed, except that premiums follow inflation and the asset mix is restored.")
    return TableExhibit("stresses", _("Coverage of the SCR under stress"), columns, rows, note)


def lowest_chart(orsa: Orsa) -> ChartExhibit:
    courses = {Term(one.key, one.title): course for one, course in orsa.worst_first}
    courses[Term("central", _("Central"))] = orsa.central
    bars = [series("lowest", _(LOWEST), (course.tightest.coverage for course in courses.values()))]
    title = _("Lowest coverage of the plan, by stress")
    return ChartExhibit("lowest", title, [*courses], bars, "", _("SCR coverage"), "percent", horizontal=True)


def definitions_table(orsa: Orsa) -> TableExhibit:
    segments = orsa.opening.segments

    def line(stress: Stress, shock: PlanShock) -> Row:
        first = orsa.years[shock.year]
        last = min(first + (shock.years or orsa.plan.years) - 1, orsa.years[-1]) if shock.kind in LASTING else first
        struck = {
            "catastrophe": " › ".join(_(CHARGES.get(name, name)) for name in orsa.struck["catastrophe"][1:][-2:]),
            "reinsurer": "".join(orsa.struck["reinsurer"]),
        }
        # At another size, or with another shock, another scenario or reinsurer may cost most.
        is_as_today = stress.is_ready_made and (shock.kind == "reinsurer" or shock.size == 1)
        where = struck.get(shock.kind, "") * is_as_today if shock.segment is None else segments[shock.segment].name
        when = f"{first} – {last}" if last > first else str(first)
        what = Term(stress.key, stress.title), Term(shock.kind, _(SHOCKS[shock.kind]))
        return row(*what, shock.size, when, where, _(SIZES[shock.kind]))

    columns = [
        Column("stress", _("Stress"), "text"),
        Column("shock", _("Shock"), "text"),
        Column("size", _("Size"), "percent"),
        Column("years", _("Years"), "text"),
        Column("struck", _("Strikes"), "text"),
        Column("meaning", _("Meaning of the size"), "text"),
    ]
    rows = [line(stress, shock) for stress in orsa.stresses for shock in stress.shocks]
    return TableExhibit("definitions", _("What each stress assumes"), columns, rows)


def reverse_table(orsa: Orsa) -> TableExhibit:
    rows = []
    for one in orsa.reverse:
        beyond = Term("beyond", _("over {size}").format(size=show_percent(one.largest, 0)))
        cells = [beyond if size is None else size for size in one.sizes]
        names = {column: f"orsa.reverse.{one.key}.{level}" for column, level in ((1, "target"), (2, "scr"))}
        figures = {column: name for column, name in names.items() if one.sizes[column - 1] is not None}
        meaning = _(SIZES[READY_MADE[one.key][0]])
        rows.append(row(Term(one.key, _(STRESS_TITLES[one.key])), *cells, meaning, figures=figures))
    columns = [
        Column("stress", _("Stress"), "text"),
        Column("target", _("To {level}").format(level=show_percent(orsa.target, 0)), "percent"),
        Column("scr", _("To {level}").format(level=show_percent(1.0, 0)), "percent"),
        Column("meaning", _("Meaning of the size"), "text"),
    ]
    note = _("Each shock alone, from the first year. 0 means that the plan itself already goes under that level.")
    return TableExhibit("reverse", _("The shock that brings coverage down to each level"), columns, rows, note)


def futures_exhibits(orsa: Orsa, futures: Futures, unit: str) -> Iterator[Exhibit]:
    standings, dates, year = orsa.central.standings, [*map(str, orsa.years)], _("Year")
    lines = [series("central", _("Central"), (one.coverage for one in standings), "dashed"), *_levels(orsa)]
    title = _("Simulated coverage of the SCR")
    yield fan_chart("fan", title, dates, futures.coverage, year, _("SCR coverage"), "percent", lines=lines)
    lines = [series("central", _("Central"), (one.own_funds for one in standings), "dashed")]
    funds = in_unit(_("Eligible own funds"), unit)
    yield fan_chart("funds_fan", _("Simulated own funds"), dates, futures.own_funds, year, funds, lines=lines)
    rows = []
    for key, (by_year, ever) in orsa.chances(futures).items():
        figures = {len(by_year) + 1: f"orsa.breach.{key}"}
        rows.append(row(Term(key, _(LEVELS[key])), *by_year, ever, *futures.interval(ever), figures=figures))
        if futures.managed:
            by_year, ever = orsa.chances(futures.managed)[key]
            label, figures = Term(f"{key}.managed", _("With actions")), {len(by_year) + 1: f"orsa.breach.{key}.managed"}
            rows.append(row(label, *by_year, ever, *futures.interval(ever), indent=1, figures=figures))
    columns = [
        Column("level", "", "text"),
        *(Column(str(year), str(year), "percent") for year in orsa.years[1:]),
        Column("ever", _("In any year"), "percent"),
        Column("low", _("At least"), "percent"),
        Column("high", _("At most"), "percent"),
    ]
    note = _(
        "From {count} futures. The last two columns bound the chance at {confidence}. "
        "You accept {accepted} under the target."
    ).format(
        count=futures.count, confidence=show_percent(CONFIDENCE, 0), accepted=show_percent(orsa.closing[TOLERANCE])
    )
    yield TableExhibit("breaches", _("Chance of a breach"), columns, rows, f"{note}\n{accuracy_note(futures)}")


def accuracy_note(futures: Futures) -> str:
    if (found := futures.accuracy) is None:
        return _("Each future is a whole closing at every year-end.")
    return _(
        "The futures are valued by an approximation. Against whole closings on {count} of them, the error on coverage, "
        "in points, is {mean} on average and {worst} at most."
    ).format(count=found.futures, mean=show_number(100 * found.mean, 2), worst=show_number(100 * found.worst, 2))
