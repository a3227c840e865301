"""Margelle: the Solvency II closing of a small mutual insurer.

The public interface is the command line and `app.cli.main`; see docs/command-line.md.
"""

import os

__version__ = "0.1.0"

# Our matrices are small, and OpenBLAS's own threads slow them tenfold once a core is busy. It reads this as it loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
