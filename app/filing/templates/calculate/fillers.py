"""What fills each template beyond the core ones. A filler runs only if its template is in the return."""

from collections.abc import Callable, Iterable

from app.filing.templates.calculate import reinsurers
from app.filing.templates.calculate.asset_list import list_of_assets
from app.filing.templates.calculate.forms import Form
from app.filing.templates.calculate.look_through import funds_looked_through
from app.filing.templates.calculate.participations import participations
from app.filing.templates.calculate.sources import FilingSources

# In order: a filler finds the earlier forms with `sources.find`. It yields nothing where there is no such business.
FILLERS: dict[str, Callable[[FilingSources], Iterable[Form]]] = {
    "S.06.02.01": list_of_assets,
    "S.06.03.01": funds_looked_through,
    "S.24.01.01": participations,
    "S.30.03.01": reinsurers.outgoing_programme,
    "S.30.04.01": reinsurers.outgoing_shares,
    "S.31.01.01": reinsurers.share_of_reinsurers,
}
