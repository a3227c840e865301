"""The reinsurance programme, and what it takes of each segment's premiums and claims."""

from app.closing.reinsurance import inputs, messages
from app.files import Readers
from app.model.feature import Feature

FEATURE = Feature("reinsurance", inputs.INPUTS, messages.ReinsuranceNotices, provides=(Readers(__name__),))
