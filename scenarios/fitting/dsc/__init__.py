"""Reactions from differential scanning calorimetry (DSC)."""
