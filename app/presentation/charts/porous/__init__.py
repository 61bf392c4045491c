"""The charts of a porous-electrode model."""
