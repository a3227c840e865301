"""One segment's choices: at the side of the Reserving step, and in a line above the grid of methods."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from app.closing.reserving.calculate.segments import inputs_of
from app.closing.reserving.editing import with_choice
from app.closing.reserving.inputs.choices import (
    BASES,
    CHOICES,
    HIGHEST_TAIL,
    LOWEST_TAIL,
    OWN_CHOICES,
    SEED,
    SIMULATIONS,
    TAILS,
    THREADS,
    Factor,
    applicable,
    read_exclusions,
)
from app.closing.reserving.inputs.tables import SELECTIONS
from app.language import N_, _
from app.model.closing import Closing
from app.model.fields import Choice, Value
from app.model.periods import origin_period
from app.ui.session import Session
from app.ui.steps.reserving.comment import CommentBox
from app.ui.widgets.basics import column, holder, label, line, scrolling
from app.ui.widgets.forms import ComboBox, FieldsForm, SettingsForm

# The tail is one choice, shown as a list and, for a given factor, a number.
_TAIL = Choice("tail", N_("Tail"), CHOICES["tail"].help, default="none", options={**TAILS, "given": N_("Given factor")})
_TAIL_FACTOR = Factor("tail_factor", N_("Tail factor"), CHOICES["tail"].help, minimum=LOWEST_TAIL, maximum=HIGHEST_TAIL)
_APART = {
    "simulation": ("simulations", "seed", "process", "scaling"),
    "volatility": ("premium_volatility", "reserve_volatility"),
}
_OF_THE_METHOD = ("model", "basis", "loss_ratio", "decay", "recent_periods", "seasonality")
_FIRST = ("average", "latest_years", "latest_months", "tail", "tail_factor")


def _offered(closing: Closing, segment: str, kind: str) -> tuple[dict[str, Value], list[str]]:
    """The choices that were made for this triangle, and the keys of those that she can use."""
    inputs = inputs_of(closing, segment)
    row, stated = inputs.choices_of(kind), closing.segment(segment)
    given = {key: row[key] for key in OWN_CHOICES if row[key] != CHOICES[key].default}
    given |= {key: stated[key] for key in CHOICES if key in stated and key not in OWN_CHOICES}
    paid = inputs.triangles.get("paid")
    is_monthly = bool(paid and paid.origins and (origin_period(paid.origins[0]) or (0, 12))[1] < 12)
    # A segment's own number and seed are rare, and would be mistaken for the closing's.
    rare = {"simulations", "seed", "exclude", "latest_years" if is_monthly else "latest_months"}
    rare |= set() if is_monthly else {"seasonality"}
    rare |= set() if "incurred" in inputs.triangles else {"basis"}
    keys = applicable(row, {one["model"] for one in inputs.rows(SELECTIONS)})
    return given, [key for key in keys if key in given or key not in rare]


class ChoicesPanel(QWidget):
    triangle_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._segment: str | None = None
        self.triangle = ComboBox(name=_("Triangle on show"), chosen=lambda: self.triangle_changed.emit())
        fields = {**CHOICES, "tail": _TAIL, "tail_factor": _TAIL_FACTOR}
        order = [*_FIRST, *(key for key in fields if key.startswith("tail")), *OWN_CHOICES, *fields]
        self.form = FieldsForm((fields[key] for key in dict.fromkeys(order)), stacked=True)
        self.form.changed.connect(self._changed)
        self.comment = CommentBox(session)
        settings = SettingsForm(session, [SIMULATIONS, SEED, THREADS], stacked=True)
        self._shared = holder(
            column(label(_("Every segment"), "strong"), settings, label(_("This segment"), "strong"), spacing=2)
        )
        self._which = holder(column(label(_("Triangle on show"), "strong"), self.triangle, margin=2, spacing=3))
        self._choices = scrolling(holder(column(self._shared, self.form, None, margin=2)))
        column(self._which, (self._choices, 1), self.comment, parent=self)

    @property
    def kind(self) -> str:
        """The triangle on show."""
        return str(self.triangle.value or "paid")

    def show_segment(self, segment: str | None, topic: str) -> None:
        """`topic` is development, simulation or volatility."""
        closing, is_another, self._segment = self._session.closing, segment != self._segment, segment
        has_triangle = any(name == segment for _kind, name in closing.triangles)
        for part in (self._choices, self.comment):
            part.setVisible(segment is not None and (has_triangle or topic == "volatility"))
        kinds = [kind for kind in BASES if (kind, segment) in closing.triangles]
        self._which.setVisible(len(kinds) > 1 and topic not in _APART)
        if segment is None:
            return
        modelled = inputs_of(closing, segment).modelled
        names = {kind: _(BASES[kind]) for kind in kinds}
        self.triangle.offer(names | {modelled: _("{triangle} (modelled)").format(triangle=_(BASES[modelled]))})
        if is_another:
            self.triangle.choose(modelled)
        given, keys = _offered(closing, segment, self.kind)
        elsewhere = {key for apart in (*_APART.values(), _OF_THE_METHOD) for key in apart}
        shown = [key for key in keys if (key in _APART[topic] if topic in _APART else key not in elsewhere)]
        is_factor = isinstance(given.get("tail"), float)
        self.form.show_only([*shown, "tail_factor"] if is_factor and "tail" in shown else shown)
        self.form.show_values({**given, "tail": "given", "tail_factor": given["tail"]} if is_factor else given)
        self._shared.setVisible(topic == "simulation")
        excluded = (f"{origin}:{step}" for origin, step in read_exclusions(str(given.get("exclude", ""))))
        self.comment.show_segment(
            segment, self.kind, [*(key for key in _FIRST if key in shown), *shown, *keys, *excluded]
        )

    def choose(self, key: str, value: Value | None) -> None:
        if self._segment is not None:
            self._session.edit(with_choice(self._session.closing, self._segment, self.kind, key, value))

    def _changed(self, key: str, value: Value | None) -> None:
        if key == "tail" and value == "given":
            current = inputs_of(self._session.closing, str(self._segment)).choices_of(self.kind)["tail"]
            value = current if isinstance(current, float) else 1.0
        elif key == "tail" and value == "none":
            value = None
        key = "tail" if key == "tail_factor" else key
        self.choose(key, value)
        self.comment.turn_to(key)


class MethodLine(QWidget):
    """The model and what it needs. It stays in sight while that model is refused."""

    changed = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.forms = {key: FieldsForm([CHOICES[key]], stacked=True) for key in _OF_THE_METHOD}
        for key, form in self.forms.items():
            form.changed.connect(self.changed)
            form.setFixedWidth(260 if key == "model" else 185)
        layout = line(*self.forms.values(), None, parent=self)
        layout.setAlignment(self.forms["seasonality"], Qt.AlignmentFlag.AlignBottom)

    def show_segment(self, closing: Closing, segment: str) -> Iterable[str]:
        """Gives the keys on show."""
        given, keys = _offered(closing, segment, inputs_of(closing, segment).modelled)
        for key, form in self.forms.items():
            form.setVisible(key in keys)
            form.show_values(given)
        return [key for key in self.forms if key in keys]
