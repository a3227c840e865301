"""The board's questions: other plans, management actions, and the decisions that keep the target."""

from collections.abc import Iterator

from app.language import _
from app.model.display import show_amount, show_percent
from app.model.exhibits import ChartExhibit, Column, Row, TableExhibit, Term, in_unit, row, series
from app.studies.orsa.calculate.assessments import Orsa
from app.studies.orsa.calculate.board import Managed
from app.studies.orsa.calculate.plan import Stress
from app.studies.orsa.calculate.stresses import Course
from app.studies.orsa.exhibits.stresses import course_verdict
from app.studies.orsa.figures import LOWEST, SOLVED
from app.studies.orsa.inputs.tables import ALTERNATIVES, CHANGES

_Plan = tuple[Term, Course, tuple[Stress, Course] | None]


def _plans(orsa: Orsa) -> Iterator[_Plan]:
    yield Term("central", _("Central")), orsa.central, next(iter(orsa.worst_first), None)
    for one in orsa.board.plans:
        yield Term(f"plan.{one.alternative.name}", one.alternative.name), one.planned, one.worst


def plans_table(orsa: Orsa, unit: str) -> TableExhibit:
    rows, last = [], orsa.plan.years
    for name, course, worst in _plans(orsa):
        stem, is_central = f"orsa.{name.key}", course is orsa.central
        figures = {2: f"{stem}.own_funds.{last}", 3: f"{stem}.lowest"} | ({} if is_central else {1: f"{stem}.result"})
        rows.append(row(name, *_summary(orsa, course), strong=True, figures=figures))
        if worst:
            figures = {3: "orsa.stressed.lowest" if is_central else f"{stem}.stressed"}
            stress = Term(f"{name.key}.stressed", worst[0].title)
            rows.append(row(stress, *_summary(orsa, worst[1]), indent=1, figures=figures))
    columns = [
        Column("plan", _("Plan, and its worst stress"), "text"),
        Column("result", _("Total result")),
        Column("own_funds", _("Own funds in {year}").format(year=orsa.years[-1])),
        Column("lowest", _(LOWEST), "percent"),
        Column("verdict", _("Verdict"), "text"),
    ]
    return TableExhibit("plans", in_unit(_("Plans side by side"), unit), columns, rows)


def _summary(orsa: Orsa, course: Course) -> tuple[float, float, float, Term]:
    return course.result, course.standings[-1].own_funds, course.tightest.coverage, course_verdict(orsa, course)


def plans_chart(orsa: Orsa) -> ChartExhibit:
    plans = list(_plans(orsa))
    bars = [series("planned", _("As planned"), (course.tightest.coverage for _name, course, _worst in plans))]
    if stressed := [worst[1].tightest.coverage for _name, _course, worst in plans if worst]:
        bars.append(series("stressed", _("Worst stress"), stressed))
    names, title = [name for name, _course, _worst in plans], _("Coverage of the SCR under each plan")
    return ChartExhibit("plans_chart", title, names, bars, "", _(LOWEST), "percent", horizontal=True)


def plans_years_table(orsa: Orsa, unit: str) -> TableExhibit:
    """The workings of each other plan."""
    table, rows = orsa.closing[ALTERNATIVES].filled(), []
    for one in orsa.board.plans:
        name, standings = one.alternative.name, one.planned.standings[1:]
        rows.append(row(name, *[None] * len(standings), strong=True))
        rows.append(row(Term("result", _("Result")), *(year.result for year in one.planned.accounts), indent=1))
        rows.append(row(Term("own_funds", _("Eligible own funds")), *(end.own_funds for end in standings), indent=1))
        rows.append(row(Term("scr", _("SCR")), *(end.scr for end in standings), indent=1))
        courses = [(_("SCR coverage"), one.planned), *([(one.worst[0].title, one.worst[1])] if one.worst else [])]
        rows += [
            row(label, *(end.coverage for end in own.standings[1:]), indent=1, kind="percent") for label, own in courses
        ]
    notes = []
    for one in orsa.board.plans:
        decisions = []
        for cells in (table[index] for index in one.alternative.rows):
            amount = show_amount(cells["amount"]) if cells["amount"] else None
            details = (amount, show_percent(cells["size"]), cells["segment"], str(cells["year"] or orsa.years[1]))
            decisions.append(f"{_(CHANGES[cells['change']])} ({', '.join(filter(None, details))})")
        notes.append(" · ".join([one.alternative.name, *decisions]))
    columns = [Column("item", "", "text"), *(Column(str(year), str(year)) for year in orsa.years[1:])]
    return TableExhibit(
        "plans_years", in_unit(_("The other plans, year by year"), unit), columns, rows, "\n".join(notes)
    )


def actions_table(orsa: Orsa) -> TableExhibit:
    def line(one: Managed) -> Row:
        name = Term(one.stress.key, one.stress.title) if one.stress else Term("central", _("Central"))
        stem = f"orsa.stress.{name.key}" if one.stress else "orsa.central"
        taken = ", ".join(f"{action.name} ({orsa.years[year]})" for action, year in one.taken.items())
        cells = one.without.tightest.coverage, one.course.tightest.coverage, course_verdict(orsa, one.course), taken
        return row(name, *cells, strong=not one.stress, figures={1: f"{stem}.lowest", 2: f"{stem}.managed"})

    ordered = sorted(orsa.board.managed, key=lambda one: (one.stress is not None, one.without.tightest.coverage))
    columns = [
        Column("stress", _("Stress"), "text"),
        Column("without", _("Without actions"), "percent"),
        Column("with", _("With actions"), "percent"),
        Column("verdict", _("Verdict"), "text"),
        Column("taken", _("Actions taken, and from when"), "text"),
    ]
    title = _("Lowest coverage, without and with the management actions")
    return TableExhibit("actions", title, columns, [*map(line, ordered)])


def solutions_table(orsa: Orsa) -> TableExhibit:
    rows = []
    for one in orsa.solutions:
        case = Term("stressed", _("Under every stress")) if one.under_stress else Term("central", _("As planned"))
        size = Term("unreachable", _("Out of reach")) if one.size is None else one.size
        figures = {} if one.size is None else {2: f"orsa.solved.{one.decision}.{case.key}"}
        cells = case, size, one.course.tightest.coverage, one.stress.title if one.stress else None
        rows.append(row(Term(one.decision, _(SOLVED[one.decision])), *cells, figures=figures))
    columns = [
        Column("decision", _("Decision"), "text"),
        Column("case", "", "text"),
        Column("size", _("Answer"), "percent"),
        Column("lowest", _(LOWEST), "percent"),
        Column("stress", _("Worst stress"), "text"),
    ]
    note = _(
        "Each decision alone, with no management action. Rates rise once, on all yearly cover, and no member leaves "
        "for it. Where the target is out of reach, the coverage is the best that was found."
    )
    title = _("What keeps coverage above {target}").format(target=show_percent(orsa.target, 0))
    return TableExhibit("solutions", title, columns, rows, note)
