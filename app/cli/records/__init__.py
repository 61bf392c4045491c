"""The commands over stored work: cases, the team's cells, policies and reviews."""
