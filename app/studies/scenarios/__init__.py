"""The study of economic scenarios."""
