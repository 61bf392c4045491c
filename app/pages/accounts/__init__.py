"""The pages for signing in, for accounts and for the log of who did what."""
