"""What each study shows. Its exhibits are imported only when the input holds it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from app.closing.studies import Findings
from app.reports.exhibits import Section


@dataclass(frozen=True)
class Presentation:
    sections: Callable[[Findings, str], Iterable[Section]]
    headlines: tuple[str, ...]  # the names of the figures of its summary


def _construction(findings: Findings, unit: str) -> Iterable[Section]:
    from app.reports.construction.study import construction_sections

    return construction_sections(findings, unit)


_CONSTRUCTION = (
    *("psap", "psap.ibnr", "psnem", "psnem.chain_ladder", "psnem.regulatory"),
    *("total", "total.sd", "total.one_year_sd", "scr"),
)
PRESENTATIONS = {"construction": Presentation(_construction, tuple(f"construction.{key}" for key in _CONSTRUCTION))}


def study_sections(studies: Mapping[str, Findings], unit: str) -> list[Section]:
    return [section for name, one in studies.items() for section in PRESENTATIONS[name].sections(one, unit)]


def study_headlines(studies: Iterable[str]) -> list[str]:
    return [figure for name in studies for figure in PRESENTATIONS[name].headlines]
