"""What fills each template beyond the core ones. A filler runs only if its template is in the return."""

from collections.abc import Callable, Iterable

from app.filing.templates.calculate import claim_states, fund_items, income, life_obligations, reinsurers, variation
from app.filing.templates.calculate.annuities import annuities_by_origin
from app.filing.templates.calculate.asset_list import list_of_assets
from app.filing.templates.calculate.forms import Form
from app.filing.templates.calculate.guarantees import long_term_measures
from app.filing.templates.calculate.look_through import funds_looked_through
from app.filing.templates.calculate.participations import participations
from app.filing.templates.calculate.simplifications import simplified_charges
from app.filing.templates.calculate.sources import FilingSources

# In order: a filler finds the earlier forms with `sources.find`. It yields nothing where there is no such business.
FILLERS: dict[str, Callable[[FilingSources], Iterable[Form]]] = {
    "S.06.02.01": list_of_assets,
    "S.06.03.01": funds_looked_through,
    "S.09.01.01": income.investment_income,
    "S.13.01.01": life_obligations.life_cash_flows,
    "S.14.01.01": life_obligations.life_products,
    "S.16.01.01": annuities_by_origin,
    "S.20.01.01": claim_states.claims_by_state,
    "S.21.01.01": claim_states.claims_by_size,
    "S.22.01.01": long_term_measures,
    "S.23.02.01": fund_items.detail_by_tier,
    "S.23.03.01": fund_items.movements,
    "S.23.04.01": fund_items.list_of_items,
    "S.24.01.01": participations,
    "S.26.07.01": simplified_charges,
    "S.29.02.01": income.investment_variation,
    "S.29.04.01": variation.flows_by_line,
    "S.29.03.01": variation.provisions_variation,
    "S.29.01.01": variation.excess_variation,
    "S.30.03.01": reinsurers.outgoing_programme,
    "S.30.04.01": reinsurers.outgoing_shares,
    "S.31.01.01": reinsurers.share_of_reinsurers,
}
