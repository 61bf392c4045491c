"""The commands that compute from files: screening, studies, fits and validation."""
