"""The statistics of the cell classes, from public measurements."""
