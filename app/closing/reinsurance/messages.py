"""The wording of the notices on the reinsurance programme."""

from app.model.messages import Notices, information, warning


class ReinsuranceNotices(Notices):
    step = "capital"
    source = "reinsurance"

    ceded_share_as_quota_share = information(
        "No treaty names these segments, so their ceded share applies to catastrophes as a quota share: {names}."
    )
    ceded_share_not_applied = information(
        "Only the programme's treaties reduce its catastrophe losses. If its ceded share is a quota share, add it."
    )
    treaty_exhausted = warning(
        "Treaty “{name}” pays {amount:amount} over all scenarios, but at most {capacity:amount} in a year. "
        "Each scenario had the whole of it: restrict its perils, or justify the credit taken."
    )
    reinstatements_unpriced = warning("Treaty “{name}” has no premium, so its reinstatements cost nothing.")
    treaties_exceed_loss = warning(
        "Treaty “{name}” and others of its order pay more than the loss. Give them different orders."
    )
