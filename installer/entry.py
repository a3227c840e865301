"""What every bundled program runs."""

import sys

from app.cli import main

sys.exit(main())
