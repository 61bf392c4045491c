"""A cell from accelerating rate calorimetry (ARC)."""
