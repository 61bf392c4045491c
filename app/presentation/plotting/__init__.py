"""A chart as data, and its drawing: `interactive` for pages, `static` for files."""
