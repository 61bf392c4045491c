"""The search along one value of a case: its critical value, and its limit."""
