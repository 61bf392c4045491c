"""The charts and tables of a study's summary."""
