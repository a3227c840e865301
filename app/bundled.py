"""Where the files that ship with Margelle are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent

# A wheel carries resources/ inside the package; a checkout has it beside the package.
RESOURCES = _PACKAGE / "resources" if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent / "resources"
