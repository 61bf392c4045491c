"""The part of the screening form that asks what is done to the cell."""
