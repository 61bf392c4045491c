"""What every input shares: errors, units, the schema, documents and paths into them."""
