"""The section of the economic scenarios."""

from collections.abc import Iterator

from app.language import _
from app.model.exhibits import Section
from app.model.results import Results
from app.studies.scenarios.calculate.study import Economy
from app.studies.scenarios.exhibits.calibration import calibration_exhibits
from app.studies.scenarios.exhibits.projections import projection_exhibits
from app.studies.scenarios.inputs.tables import TITLE


def scenario_sections(results: Results) -> Iterator[Section]:
    if economy := results.get(Economy):
        yield Section("scenarios", _(TITLE), [*calibration_exhibits(economy), *projection_exhibits(economy)])
