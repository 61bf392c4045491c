"""Users, their passwords, their browser sessions and their API tokens."""
