"""A reference undertaking's modules at every year-end, from its volumes and from what each charge runs off with."""

from collections.abc import Callable, Sequence
from itertools import combinations

from app.closing.rules.risks import risk_name
from app.closing.undertaking.lines import RISK_SEGMENT_LABELS
from app.engine.capital.aggregation import BRANCHES, unrecognised
from app.engine.capital.operational import operational_terms
from app.engine.capital.premium_reserve import risk_segments
from app.engine.margin.projection import ReferenceUndertaking
from app.language import _
from app.writers.audit.capital import correlations
from app.writers.audit.page import FACTOR, PERCENT, PLAIN, AuditRow, AuditSheet, formulas


class ProjectedCharges:
    def __init__(self, page: AuditSheet, reference: ReferenceUndertaking) -> None:
        self._page, self._reference, self._rules = page, reference, reference.original.rules
        self._years = reference.original.discounting.years

    def scr(self) -> AuditRow:
        basic = self._charge("basic")
        parts = (basic, self._operational(basic), self._given("adjustment"))
        return self._along(_("SCR"), lambda t: "+".join(one.near(t) for one in parts))

    def _charge(self, risk: str) -> AuditRow:
        """Margelle's amounts stand where a charge is entered, simulated, or rests on her own volatilities."""
        reference = self._reference
        if risk in reference.volumes.charges:
            return self._run_off(risk)
        if risk in reference.original.entered and risk != "basic":
            return self._given(risk)
        if risk.endswith(".premium_reserve"):
            is_standard = not reference.simulated and not any(one.volatilities for one in reference.original.segments)
            return self._premium_and_reserve(risk) if is_standard else self._given(risk)
        children = [one for one in BRANCHES[risk] if self._is_charged(one)]
        parts = {one.rpartition(".")[2]: (risk_name(one), self._charge(one)) for one in children}
        added = self._run_off(name) if (name := unrecognised(risk)) in reference.volumes.charges else None
        root = self._root(
            risk, {key: label for key, (label, _line) in parts.items()}, [one for _label, one in parts.values()]
        )
        return self._along(risk_name(risk), lambda t: root(t) + (f"+{added.near(t)}" if added else ""))

    def _is_charged(self, risk: str) -> bool:
        charges = self._reference.requirement.charges
        return risk in charges and bool(charges[risk].any())

    def _root(self, matrix: str, labels: dict[str, str], lines: Sequence[AuditRow]) -> Callable[[int], str]:
        if len(lines) < 2:
            return lambda t: lines[0].near(t) if lines else "0"
        linked = correlations(self._page, self._rules, matrix, labels)
        self._page.header(_("Year-end"), range(self._years))

        def root(t: int) -> str:
            pairs = combinations(range(len(lines)), 2)
            crossed = "+".join(f"{linked[i].near(j)}*{lines[i].near(t)}*{lines[j].near(t)}" for i, j in pairs)
            return f"SQRT(MAX(SUMSQ({','.join(one.near(t) for one in lines)})+2*({crossed}),0))"

        return root

    def _run_off(self, risk: str) -> AuditRow:
        amounts, driver = self._reference.volumes.charges[risk].sum(axis=0), self._reference.driver(risk)
        label = risk_name(risk) if risk in self._reference.requirement.charges else _("Reinsurance not recognised")
        if not driver[0]:
            return self._page.line(label, amounts)
        today = self._page.line(_("{risk}, today").format(risk=label), amounts[:1]).near(0)
        driven = self._page.line(_("What it runs off with"), driver)
        return self._along(label, lambda t: f"{today}*MAX({driven.near(t)}/{driven.near(0)},0)")

    def _premium_and_reserve(self, risk: str) -> AuditRow:
        page, volumes, rules = self._page, self._reference.volumes, self._rules
        linked = page.line(_("Correlation of premium and reserve risk"), [rules["premium_reserve.correlation"]], PLAIN)
        multiple = page.line(_("Multiple of σ"), [rules[f"{risk}_multiple"]], PLAIN).near(0)
        labels, deviations = {}, []
        for part in risk_segments(volumes, risk.partition(".")[0], rules):
            labels[part.name] = _(RISK_SEGMENT_LABELS[part.name])
            page.header(labels[part.name], range(self._years))
            sigmas = page.line(_("Premium σ, reserve σ"), [part.premium_sigma, part.reserve_sigma], PERCENT)
            spread = page.line(_("Factor on the volume"), [volumes.volume_factors.get(part.name, 1.0)], FACTOR)
            sizes = (
                page.line(_("Premium volume"), part.premium_volume),
                page.line(_("Reserve volume"), part.reserve_volume),
            )
            deviations.append(self._deviation(sigmas, sizes, spread.near(0), linked.near(0)))
        root = self._root(risk, labels, deviations)
        return self._along(risk_name(risk), lambda t: f"{multiple}*{root(t)}")

    def _deviation(self, sigmas: AuditRow, volumes: Sequence[AuditRow], spread: str, linked: str) -> AuditRow:
        def deviation(t: int) -> str:
            premium, reserve = (f"{sigmas.near(rank)}*{one.near(t)}" for rank, one in enumerate(volumes))
            return f"{spread}*SQRT(({premium})^2+2*{linked}*{premium}*{reserve}+({reserve})^2)"

        return self._along(_("σ × volume"), deviation)

    def _operational(self, basic: AuditRow) -> AuditRow:
        page, reference = self._page, self._reference
        if "operational" in reference.original.entered or reference.volumes.unit_linked_expenses is not None:
            return self._given("operational")
        terms = operational_terms(reference.volumes, self._rules, reference.assumptions.absolute_provisions)
        labels = _("Operational risk, on premiums"), _("Operational risk, on provisions")
        first, second = (page.line(label, one.sum(axis=0)) for label, one in zip(labels, terms, strict=True))
        cap = page.line(_("Cap, on the basic SCR"), [self._rules["operational.cap"]], PERCENT).near(0)
        return self._along(
            risk_name("operational"), lambda t: f"MIN(MAX({first.near(t)},{second.near(t)}),{cap}*{basic.near(t)})"
        )

    def _given(self, risk: str) -> AuditRow:
        return self._page.line(risk_name(risk), self._reference.requirement.along_time(risk))

    def _along(self, label: str, text: Callable[[int], str]) -> AuditRow:
        return self._page.line(label, formulas(self._years, text), strong=True)
