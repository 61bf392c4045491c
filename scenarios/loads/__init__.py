"""Electrical loads: what is drawn from the cells, and how they are wired."""
