"""A dependence tree, and the joint losses that it gives by reordering samples (Cissoko, 3.3.4.1)."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from zlib import crc32

import numpy as np

from app.engine.arrays import Amounts, Indices
from app.engine.dependence.copulas import Copula
from app.engine.dependence.marginals import Marginal


@dataclass(frozen=True)
class Leaf:
    name: str
    marginal: Marginal
    scale: float = 1.0  # not negative

    def slices(self, count: int) -> Amounts:
        return self.scale * self.marginal.slices(count)


@dataclass(frozen=True)
class Group:
    """Its copula joins its members' totals. Given a member's total, what lies within it is independent of the rest."""

    name: str
    copula: Copula
    members: tuple["Group | Leaf", ...]

    def scores(self, count: int, seed: int) -> Iterator[Amounts]:
        """Seeded by its name, so that an edit elsewhere in the tree leaves its draws as they are."""
        sequence = np.random.SeedSequence(seed, spawn_key=(crc32(self.name.encode()),))
        return self.copula.scores(len(self.members), count, np.random.Generator(np.random.SFC64(sequence)))


Node = Group | Leaf


def walk(node: Node) -> Iterator[Node]:
    """Each group, then what it holds."""
    yield node
    for member in node.members if isinstance(node, Group) else ():
        yield from walk(member)


def leaves(node: Node) -> list[Leaf]:
    return [one for one in walk(node) if isinstance(one, Leaf)]


def spans(root: Node) -> dict[str, slice]:
    """Each node's leaves, which are neighbours among those of the root."""
    ranks = {leaf.name: rank for rank, leaf in enumerate(leaves(root))}
    beneath = {node.name: leaves(node) for node in walk(root)}
    return {name: slice(ranks[own[0].name], ranks[own[-1].name] + 1) for name, own in beneath.items()}


def with_copulas(group: Group, change: Callable[[Group], Copula]) -> Group:
    members = tuple(with_copulas(one, change) if isinstance(one, Group) else one for one in group.members)
    return replace(group, copula=change(group), members=members)


def reordering(losses: Amounts, scores: Amounts) -> Indices:
    """The order that gives the losses the ranks of the scores."""
    order = np.empty(len(losses), dtype=np.int64)
    order[np.argsort(scores)] = np.argsort(losses, kind="stable")
    return order


def joint_losses(root: Group, count: int, seed: int, tick: Callable[[], None] = lambda: None) -> Amounts:
    """Leaves by simulations. `tick` is called once for each node beneath the root."""
    rows = spans(root)
    losses = np.empty((rows[root.name].stop, count))

    def fill(group: Group) -> None:
        for member in group.members:
            if isinstance(member, Group):
                fill(member)
        for member, scores in zip(group.members, group.scores(count, seed), strict=True):
            own = losses[rows[member.name]]
            if isinstance(member, Leaf):
                own[0, np.argsort(scores)] = member.slices(count)
            else:
                order = reordering(own.sum(axis=0), scores)
                for row in own:
                    row[:] = row[order]
            tick()

    fill(root)
    return losses


def total_losses(group: Group, slices: Mapping[str, Amounts], seed: int, tick: Callable[[], None]) -> Amounts:
    """The sum of `joint_losses` alone, which is quicker, from each leaf's slices."""
    total = np.zeros_like(next(iter(slices.values())))
    for member, scores in zip(group.members, group.scores(len(total), seed), strict=True):
        ordered = slices[member.name] if isinstance(member, Leaf) else np.sort(total_losses(member, slices, seed, tick))
        total[np.argsort(scores)] += ordered
        tick()
    return total
