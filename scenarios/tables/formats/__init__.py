"""One reader for each file format. Each gives a grid of the file's cells."""
