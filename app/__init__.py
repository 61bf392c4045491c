"""Tcrit's ways in, and its storage. Nothing is imported here, so that commands start quickly."""
