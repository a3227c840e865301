"""The tree as it was read, and its simulation once that has been run."""

from dataclasses import dataclass, field

from app.engine.dependence.marginals import Marginal
from app.engine.dependence.portfolio import SimulatedPortfolio
from app.engine.dependence.tree import Group, Leaf
from app.model.closing import Closing
from app.studies.allocation.calculate.dependence import Dependence
from app.studies.allocation.calculate.outline import Branch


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
