"""The form for a study, and how a study is started from it."""
