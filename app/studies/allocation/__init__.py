"""The allocation study: a dependence tree, its capital, and each risk's share of it."""
