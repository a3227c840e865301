"""The section of the economic scenarios."""

from collections.abc import Iterator

from app.language import _
from app.model.exhibits import Section
from app.model.feature import SCENARIOS, FeatureResults
from app.studies.scenarios.exhibits.calibration import calibration_exhibits
from app.studies.scenarios.exhibits.projections import projection_exhibits


def scenario_sections(findings: FeatureResults) -> Iterator[Section]:
    for economy in findings.parts.values():
        yield Section(
            SCENARIOS.name, _(SCENARIOS.title), [*calibration_exhibits(economy), *projection_exhibits(economy)]
        )
