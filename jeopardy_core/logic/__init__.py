"""Functions as relations: terms with unknowns, paths, and the search that solves them."""
