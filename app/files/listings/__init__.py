"""Listings too long to hold in memory, and the triangles that one of claims gives."""
