"""The recipes of the heater rigs' presets, and of the two cases that repeat NIST's tests."""
