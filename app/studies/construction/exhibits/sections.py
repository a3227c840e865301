"""The sections of the construction study: one for each segment, named `construction.<segment>`."""

from collections.abc import Iterator
from dataclasses import replace

from app.language import _
from app.model.exhibits import Section
from app.model.results import Results
from app.studies.construction.calculate.guarantee import guarantees_of
from app.studies.construction.exhibits.provisions import provisions_exhibits
from app.studies.construction.exhibits.risk import risk_exhibits
from app.studies.construction.inputs import TITLE


def construction_sections(results: Results) -> Iterator[Section]:
    for segment, guarantee in guarantees_of(results).by_segment.items():
        exhibits = (*provisions_exhibits(guarantee, results.unit), *risk_exhibits(guarantee, results.unit))
        named = [replace(one, name=f"construction.{one.name}.{segment}") for one in exhibits]
        yield Section(f"construction.{segment}", f"{_(TITLE)} · {segment}", named)
