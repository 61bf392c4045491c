"""Choosing the solver and the mesh for a case."""
