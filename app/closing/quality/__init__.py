"""What looks wrong in the data, and what was assumed while they were read."""

from collections.abc import Iterator

from app.closing.quality import messages, pages
from app.closing.quality.calculate import quality_results
from app.closing.quality.exhibits import data_exhibits
from app.files.claims import CLAIMS
from app.language import _
from app.model.exhibits import Section
from app.model.feature import Feature
from app.model.results import Results


def _exhibits(results: Results) -> Iterator[Section]:
    yield Section("data", _("Data"), data_exhibits(results, results.unit))


FEATURE = Feature(
    "quality",
    (),
    messages.QualityNotices,
    listings=(CLAIMS,),
    calculate=quality_results,
    exhibits=_exhibits,
    step=pages.STEP,
)
