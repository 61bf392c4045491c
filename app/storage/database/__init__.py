"""The database as a whole: opening, upgrading, backing up and restoring it."""
