"""Scenarios of several cells, in which a runaway may propagate: stacks and modules."""
