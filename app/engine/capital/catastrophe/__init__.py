"""Catastrophe risk of non-life (Articles 119 to 135) and of health (Articles 160 to 163)."""
