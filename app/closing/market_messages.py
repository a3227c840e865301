"""The wording of the notices on assets, curves and own funds."""

INFORMATION: dict[str, str] = {}
WARNINGS: dict[str, str] = {}
REFUSALS: dict[str, str] = {}
