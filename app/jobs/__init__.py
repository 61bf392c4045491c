"""Background jobs: stored, resumable, and each run in a process of its own."""
