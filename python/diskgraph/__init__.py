"""Exact, near-linear algorithms for disk graphs and transmission graphs."""
