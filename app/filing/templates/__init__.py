"""The supervisory templates of a closing: their layouts, their cells and their checks."""
