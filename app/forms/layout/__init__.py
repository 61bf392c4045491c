"""How the controls that a schema gives are arranged as questions."""
