"""An export as one set of files, and how it is told from her own."""
