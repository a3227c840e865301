"""The validation study of reserved triangles. Nothing in it changes a figure of the closing."""
