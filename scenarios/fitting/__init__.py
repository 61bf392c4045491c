"""Cells from measurements. `kinds` lists the kinds of fit."""
