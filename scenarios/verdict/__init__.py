"""Checks, doubts with their thresholds, and the 1 % rule. Nothing else judges a case."""
