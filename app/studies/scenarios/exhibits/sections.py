"""The section of the economic scenarios."""

from collections.abc import Iterator

from app.language import _
from app.model.exhibits import Section
from app.model.results import FeatureResults
from app.studies.scenarios.exhibits.calibration import calibration_exhibits
from app.studies.scenarios.exhibits.projections import projection_exhibits
from app.studies.scenarios.inputs.tables import TITLE


def scenario_sections(findings: FeatureResults) -> Iterator[Section]:
    for economy in findings.parts.values():
        yield Section("scenarios", _(TITLE), [*calibration_exhibits(economy), *projection_exhibits(economy)])
