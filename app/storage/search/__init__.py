"""How stored cases are labelled and found: by filters, by words and by similarity."""
