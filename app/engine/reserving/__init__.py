"""Claims triangles and the models that complete them."""
