"""Cases and results as plain data, which needs no schema and so serves cases of any age."""
