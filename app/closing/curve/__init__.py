"""The risk-free curve."""

from app.closing.curve import checks, inputs, messages
from app.files import Readers
from app.model.feature import Feature

FEATURE = Feature(
    "curve", inputs.INPUTS, messages.CurveNotices, checks=checks.rate_problems, provides=(Readers(__name__),)
)
