"""Forms: built from a JSON schema, drawn from what was typed, and read back as documents."""
