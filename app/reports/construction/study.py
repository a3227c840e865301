"""The sections of the construction study: one for each segment, named `construction.<segment>`."""

from collections.abc import Iterator
from dataclasses import replace

from app.closing.studies import CONSTRUCTION, Findings
from app.language import _
from app.reports.construction.provisions import provisions_exhibits
from app.reports.construction.risk import risk_exhibits
from app.reports.exhibits import Section


def construction_sections(findings: Findings, unit: str) -> Iterator[Section]:
    for segment, guarantee in findings.parts.items():
        exhibits = (*provisions_exhibits(guarantee, unit), *risk_exhibits(guarantee, unit))
        named = [replace(one, name=f"construction.{one.name}.{segment}") for one in exhibits]
        yield Section(f"construction.{segment}", f"{_(CONSTRUCTION.title)} · {segment}", named)
