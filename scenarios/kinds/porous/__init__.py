"""Scenarios that solve a porous-electrode model: a cell, an electrode sheet and a pack."""
