"""The mathematics of a closing. No Qt, no files, no display text."""
