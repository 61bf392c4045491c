"""Policy runs and rechecks of stored cases, for pages, jobs and commands alike."""
