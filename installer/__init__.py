"""Turns a checkout into programs that need no Python. docs/building.md is the guide."""

from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
