"""Calorimeter scenarios, and the stability figures that calorimetry is used for."""
