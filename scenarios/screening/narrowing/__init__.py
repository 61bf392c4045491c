"""Conditioning a cell's population on its tests, and choosing the next test."""
