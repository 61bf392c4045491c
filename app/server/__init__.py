"""Builds the web application from its pages and its API, and serves it."""
