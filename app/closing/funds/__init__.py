"""Looking through funds (Article 84), from their managers' files in FinDatEx's tripartite template (TPT)."""

from collections.abc import Iterator

from app.closing.funds import inputs, messages
from app.closing.funds.calculate.opening import with_funds_opened
from app.closing.funds.calculate.review import review_funds
from app.closing.funds.calculate.standing import FundCosts, Standing, fund_costs
from app.closing.funds.exhibits import fund_exhibits
from app.closing.investments.inputs.asset_list import Underlyings
from app.files import Readers
from app.language import _
from app.model.exhibits import Section
from app.model.feature import Feature
from app.model.results import Results, Sources


def _analyse(sources: Sources) -> FundCosts | None:
    found = sources.results.get(Standing)
    return fund_costs(found, sources.checkpoint) if found else None


def _exhibits(results: Results) -> Iterator[Section]:
    if found := results.get(Standing):
        yield Section("funds", _("Funds"), list(fund_exhibits(found, results.get(FundCosts), results.unit)))


FEATURE = Feature(
    "funds",
    inputs.INPUTS,
    messages.FundNotices,
    calculate=review_funds,
    values_closing=True,
    analyse=_analyse,
    exhibits=_exhibits,
    shows=("funds.standing", "funds.contributions"),
    provides=(Readers(__name__), Underlyings(with_funds_opened)),
)
