"""What fills each template beyond the core ones. A filler runs only if its template is in the return."""

from collections.abc import Callable, Iterable

from app.filing.templates.calculate.forms import Form
from app.filing.templates.calculate.sources import FilingSources

# In order: a filler finds the earlier forms with `sources.find`. It yields nothing where there is no such business.
FILLERS: dict[str, Callable[[FilingSources], Iterable[Form]]] = {}
