"""Which inputs a calculation reads, recorded as it reads them."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Generic, TypeVar

Computed = TypeVar("Computed")

_read: ContextVar[set[str] | None] = ContextVar("read", default=None)


def record(inputs: Iterable[str]) -> None:
    if (read := _read.get()) is not None:
        read.update(inputs)


def read_so_far() -> frozenset[str]:
    return frozenset(_read.get() or ())


@contextmanager
def recording() -> Iterator[set[str]]:
    """Starts from nothing. What is read here also counts for the calculation around it."""
    read: set[str] = set()
    outer = _read.set(read)
    try:
        yield read
    finally:
        _read.reset(outer)
        record(read)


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
