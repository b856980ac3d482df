"""Running terms: compiled plans, search, and the paper's reversible rules."""
