"""Many paths at once. Each year-end starts from the plan's whole closing, and moves what the path moves.

It is an approximation. The futures measure its error on a sample; every other answer is found with it, then valued as
whole closings.
"""
