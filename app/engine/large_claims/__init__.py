"""Large claims, known one by one or not yet reported, beside the triangle of the others."""
