"""Margelle: the Solvency II closing of a small mutual insurer.

The public interface is the command line and `app.cli.main`; see docs/command-line.md.
"""

__version__ = "0.1.0"
