"""The register of large claims, which are taken out of their triangle and reserved one by one."""

from app.closing.large_claims import inputs, messages
from app.files import Readers
from app.model.feature import Feature

FEATURE = Feature(
    "large_claims",
    (inputs.REGISTER, inputs.LARGE_CLAIM_CHOICES),
    messages.LargeClaimNotices,
    provides=(Readers(__name__),),
)
