"""Which inputs a calculation reads, recorded as it reads them."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, Generic, ParamSpec, TypeVar, cast

Given = ParamSpec("Given")
Computed = TypeVar("Computed")

_read: ContextVar[set[str] | None] = ContextVar("read", default=None)


def record(inputs: Iterable[str]) -> None:
    if (read := _read.get()) is not None:
        read.update(inputs)


def read_so_far() -> frozenset[str]:
    return frozenset(_read.get() or ())


@contextmanager
def recording(*earlier: Iterable[str]) -> Iterator[set[str]]:
    """Starts from the inputs of these earlier steps. What is read here also counts for the calculation around it."""
    read = set[str]().union(*earlier)
    outer = _read.set(read)
    try:
        yield read
    finally:
        _read.reset(outer)
        record(read)


def recorded(step: Callable[Given, Computed]) -> Callable[Given, Computed]:
    """The step starts from what its arguments rest on, and not from all that its caller has read."""

    @wraps(step)
    def alone(*arguments: Given.args, **named: Given.kwargs) -> Computed:
        with recording(*(getattr(one, "rests_on", ()) for one in arguments)):
            found = step(*arguments, **named)
            return cast(Computed, iter(list(found))) if isinstance(found, Generator) else found

    return alone


@dataclass(frozen=True, eq=False)
class Recorded:
    """A result that remembers what had been read when it was made, for the `recorded` steps that are given it."""

    rests_on: frozenset[str] = field(default_factory=read_so_far, kw_only=True, repr=False, compare=False)


class recorded_property(Generic[Computed]):
    """Computed once, like `cached_property`. Whoever uses it later rests on what it read."""

    def __init__(self, compute: Callable[[Any], Computed]) -> None:
        self._compute, self._name = compute, f"_recorded_{compute.__name__}"

    def __get__(self, owner: object, _class: type | None = None) -> Computed:
        kept: dict[str, tuple[Computed, set[str]]] = vars(owner)
        if self._name not in kept:
            with recording() as read:
                kept[self._name] = self._compute(owner), read
        value, read = kept[self._name]
        record(read)
        return value
