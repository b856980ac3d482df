"""Names, types, linearity, coverage, and the translation to the core language."""
