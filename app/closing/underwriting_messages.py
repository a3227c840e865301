"""The wording of the notices on underwriting risks and reinsurance."""

INFORMATION: dict[str, str] = {}
WARNINGS: dict[str, str] = {}
REFUSALS: dict[str, str] = {}
