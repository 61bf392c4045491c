"""An equivalent circuit from a pulse test."""
