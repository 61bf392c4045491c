"""Screening a case or a batch, critical searches, policies, and the result."""
