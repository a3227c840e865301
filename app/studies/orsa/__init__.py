"""The own risk and solvency assessment: the closing projected over a business plan."""
