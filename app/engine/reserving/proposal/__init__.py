"""Margelle's own estimate: factors, and weights on the chain ladder and Cape Cod, on paid and on incurred claims."""
