"""A cell and each of its blocks, and the library of cells."""
