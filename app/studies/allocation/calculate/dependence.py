"""The tree as it was read, with each group's copula: as given, from observations, or by PrObEx."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations

from app.engine.dependence.calibration import Belief, Evidence, ObservedPair, Opinion, lowest_tau, observed_tau, probex
from app.engine.dependence.copulas import ELLIPTICAL, LARGEST_TAU, Copula
from app.engine.dependence.marginals import Marginal
from app.engine.dependence.portfolio import SimulatedPortfolio
from app.engine.dependence.tree import Group, Leaf
from app.engine.notices import Notice, Refusal
from app.engine.samples.correlations import correlation_factor
from app.language import _
from app.model.closing import Closing
from app.model.display import show_number
from app.model.errors import Incomplete, InputError
from app.studies.allocation.calculate.outline import MENTIONS, Branch, unknown
from app.studies.allocation.inputs import CORRELATIONS, EXPERTS, LOSSES, OBSERVATIONS, WITHOUT_PARAMETER
from app.studies.allocation.messages import AllocationNotices

FEWEST_PERIODS = 5
MOST_PERIODS = 2000
_ADVISED_PERIODS = 30
_CONFLICT = 3  # standard deviations between two sources


@dataclass(frozen=True, eq=False)
class Dependence:
    copula: Copula
    calibration: str = "given"
    evidence: Evidence = field(default_factory=Evidence)
    beliefs: Mapping[str, Belief] = field(default_factory=dict)  # by source, under PrObEx
    experts: tuple[str, ...] = ()  # who gave each opinion


def check_mentions(closing: Closing, root: Branch) -> Iterator[Notice]:
    """The other tables must name what the tree holds."""
    named = {one.name: one for one in root.walk()}
    text = _("The tree has no “{name}”. Correct the name, or delete the row.")
    for name, key in ((one, key) for one in (LOSSES, OBSERVATIONS, CORRELATIONS, EXPERTS) for key in MENTIONS[one]):
        table = closing[name]
        for index, row in enumerate(table.rows):
            if row[key] not in named:
                raise unknown(text, str(row[key]), named, table.place(index, key))
            if name == EXPERTS and not named[str(row[key])].is_group:
                text = _("“{name}” is a risk. An opinion is about the members of a group: name that group.")
                raise InputError(text.format(name=row[key]), table.place(index, key))
    table = closing[CORRELATIONS]
    for index, row in enumerate(table.rows):
        if named[str(row["first"])].holder is not named[str(row["second"])].holder:
            text = _("“{first}” and “{second}” are not members of one group. Correlate the groups that hold them.")
            raise InputError(text.format(**row), table.place(index, "second"))
    listed = dict.fromkeys(str(row["risk"]) for row in closing[LOSSES].rows)
    if unused := tuple(name for name in listed if dict(named[name].row).get("distribution") != "listed"):
        yield AllocationNotices.allocation_losses_unused(names=unused)


def read_dependence(closing: Closing, group: Branch, notices: list[Notice]) -> Dependence:
    row, size = group.filled, len(group.members)
    family, pairs = row["copula"], _correlations(closing, group)
    observed, members = _observations(closing, group, notices)
    answers = [one for one in closing[EXPERTS].filled() if one["group"] == group.name]
    is_fixed = family in WITHOUT_PARAMETER or size == 1
    if pairs and family not in ELLIPTICAL:
        notices.append(AllocationNotices.allocation_correlations_unused(name=group.name))
        pairs = ()
    is_complete = len(pairs) == size * (size - 1) // 2
    usual = "probex" if observed or answers else "given"
    method = "given" if is_fixed or is_complete else row["calibration"] or usual
    if (answers and method != "probex") or (observed and method == "given"):
        notices.append(AllocationNotices.allocation_evidence_unused(name=group.name))
    if "freedom" in group.row and family != "student":
        notices.append(AllocationNotices.allocation_freedom_unused(name=group.name))
    if is_fixed:
        if size > 1 and (row["tau"] is not None or row["parameter"] is not None):
            notices.append(AllocationNotices.allocation_tau_unused(name=group.name))
        return Dependence(Copula("independent" if size == 1 else family, float(family == "comonotonic" and size > 1)))

    given = _given_tau(group)
    opinions = (Opinion(1 / one["return_period"], one["probability"], one["deviation"]) for one in answers)
    evidence = Evidence(None if given is None else (given, row["prior_deviation"]), observed, members, tuple(opinions))
    copula, beliefs = Copula(family, given or 0.0, row["freedom"], pairs), {}
    if is_complete and given is not None:
        notices.append(AllocationNotices.allocation_tau_replaced(name=group.name))
    if method == "probex":
        beliefs = _beliefs(group, copula, evidence, notices)
        copula = replace(copula, tau=beliefs["posterior"].mean)
    elif method == "observed":
        copula = replace(copula, tau=_observed_tau(group, observed, notices))
    elif given is None and not is_complete:
        text = _("Give Kendall's tau between the members of “{name}”, or observations or experts' opinions.")
        raise Incomplete(text.format(name=group.name), group.place("tau"))
    if family in ELLIPTICAL:
        _check_matrix(closing, group, copula)
    return Dependence(copula, method, evidence, beliefs, tuple(one["expert"] for one in answers))


def _given_tau(group: Branch) -> float | None:
    family, tau, parameter = (group.filled[key] for key in ("copula", "tau", "parameter"))
    if parameter is None:
        if tau is not None and tau < 0 and family not in ELLIPTICAL:
            raise InputError(_("Only a Gaussian or Student copula can have a negative tau."), group.place("tau"))
        return None if tau is None else float(tau)
    if tau is not None:
        raise InputError(_("Both tau and the parameter are given. Keep one of the two."), group.place("parameter"))
    if parameter > 1 if family in ELLIPTICAL else parameter < family.endswith("gumbel"):
        text = _("A correlation lies between -1 and 1. Theta is at least 0 for Clayton and HRT, and 1 for Gumbel.")
        raise InputError(text, group.place("parameter"))
    return Copula.of_parameter(family, parameter).tau


def _correlations(closing: Closing, group: Branch) -> tuple[tuple[int, int, float], ...]:
    """A whole matrix may be given, with its diagonal and both its halves."""
    ranks, table = {one.name: rank for rank, one in enumerate(group.members)}, closing[CORRELATIONS]
    found = {(rank, rank): 1.0 for rank in ranks.values()}
    for index, row in enumerate(table.filled()):
        if row["first"] in ranks:
            first, second = sorted((ranks[row["first"]], ranks[row["second"]]))
            if abs(found.setdefault((first, second), row["correlation"]) - row["correlation"]) > 1e-9:
                text = AllocationNotices.describe(AllocationNotices.correlations_malformed())
                raise InputError(text, table.place(index, "correlation"))
    return tuple((*pair, value) for pair, value in sorted(found.items()) if pair[0] != pair[1])


def _check_matrix(closing: Closing, group: Branch, copula: Copula) -> None:
    size = len(group.members)
    try:
        correlation_factor(copula.correlations(size))
    except Refusal as refusal:
        if copula.pairs:
            text = AllocationNotices.describe(refusal.reason.about(segment=group.name))
            raise InputError(text, closing[CORRELATIONS].place(column="correlation")) from None
        text = _("{count} members cannot all be so opposed to one another. Their tau is at least {tau}.")
        lowest = show_number(lowest_tau(copula.family, size), 3)
        raise InputError(text.format(count=size, tau=lowest), group.place("tau")) from None


def _observations(closing: Closing, group: Branch, notices: list[Notice]) -> tuple[tuple[ObservedPair, ...], int]:
    """The pairs that can be compared, and how many members they hold."""
    table, series = closing[OBSERVATIONS], {one.name: dict[str, float]() for one in group.members}
    for row in table.filled():
        if row["member"] in series:
            series[row["member"]][row["period"]] = row["observation"]
    if max(map(len, series.values())) > MOST_PERIODS:
        text = _("A member of “{name}” has more than {most} observations. Keep the latest.")
        raise InputError(text.format(name=group.name, most=show_number(MOST_PERIODS)), table.place())
    pairs, used = [], set[str]()
    for names in combinations(series, 2):
        common = [period for period in series[names[0]] if period in series[names[1]]]
        values = [tuple(series[name][period] for period in common) for name in names]
        if len(common) >= FEWEST_PERIODS and all(min(own) < max(own) for own in values):
            pairs.append(ObservedPair(*values))
            used.update(names)
    if unused := tuple(name for name, own in series.items() if own and name not in used):
        notices.append(AllocationNotices.allocation_observations_unused(names=unused, fewest=FEWEST_PERIODS))
    if used and (others := tuple(name for name in series if name not in used)):
        notices.append(AllocationNotices.allocation_partly_observed(name=group.name, names=others))
    return tuple(pairs), len(used)


def _observed_tau(group: Branch, pairs: tuple[ObservedPair, ...], notices: list[Notice]) -> float:
    if not pairs:
        text = _("An observed tau needs two members of “{name}” with {fewest} periods in common. Add observations.")
        raise Incomplete(text.format(name=group.name, fewest=FEWEST_PERIODS), group.place("calibration"))
    tau, periods = observed_tau(pairs), max(len(one.first) for one in pairs)
    kept = min(max(tau, lowest_tau(group.filled["copula"], len(group.members))), LARGEST_TAU)
    if kept != tau:
        notices.append(AllocationNotices.allocation_tau_bounded(name=group.name, observed=tau, tau=kept))
    if periods < _ADVISED_PERIODS:
        notices.append(AllocationNotices.allocation_few_observations(name=group.name, count=periods))
    return kept


def _beliefs(group: Branch, copula: Copula, evidence: Evidence, notices: list[Notice]) -> dict[str, Belief]:
    if not evidence.pairs and not evidence.opinions:
        text = _("PrObEx needs observations or experts' opinions for “{name}”. Add some, or take tau as given.")
        raise Incomplete(text.format(name=group.name), group.place("calibration"))
    try:
        beliefs = probex(copula, len(group.members), evidence)
    except Refusal as refusal:
        raise InputError(AllocationNotices.describe(refusal.reason), group.place("prior_deviation")) from None
    notices += [AllocationNotices.allocation_flat_prior(name=group.name)] * (evidence.prior is None)
    pairs = combinations((one for name, one in beliefs.items() if name != "posterior"), 2)
    if any(abs(a.mean - b.mean) > _CONFLICT * (a.deviation**2 + b.deviation**2) ** 0.5 for a, b in pairs):
        notices.append(AllocationNotices.allocation_sources_disagree(name=group.name))
    return beliefs


@dataclass(eq=False)
class RiskTree:
    closing: Closing  # with its names matched
    root: Branch
    seed: int
    tree_inputs: set[str]  # what its shape and its copulas rest on
    inputs: frozenset[str] = frozenset()  # what its simulation rests on
    dependences: dict[str, Dependence] = field(default_factory=dict)  # by group
    marginals: dict[str, Marginal] = field(default_factory=dict)  # by risk; without those whose simulation is pending
    portfolio: SimulatedPortfolio | None = None

    @property
    def risks(self) -> list[Branch]:
        """In the order of the portfolio's arrays."""
        return [one for one in self.root.walk() if not one.is_group]

    def beneath(self, branch: Branch) -> slice:
        """Its risks, in those arrays."""
        own = [one for one in branch.walk() if not one.is_group]
        first = self.risks.index(own[0])
        return slice(first, first + len(own))

    def tau_of(self, branch: Branch) -> float | None:
        found = self.dependences.get(branch.name) if branch.is_group and len(branch.members) > 1 else None
        return found.copula.mean_tau(len(branch.members)) if found else None

    def tree(self, group: Branch | None = None) -> Group:
        group = group or self.root
        members = (
            self.tree(one) if one.is_group else Leaf(one.name, self.marginals[one.name], one.filled["scale"])
            for one in group.members
        )
        return Group(group.name, self.dependences[group.name].copula, tuple(members))
