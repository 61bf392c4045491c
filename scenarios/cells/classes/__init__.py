"""Classes of cells: from a datasheet to a complete cell, with the spread of its class."""
