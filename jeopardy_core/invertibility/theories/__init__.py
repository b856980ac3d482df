"""One theory for each kind of value, and one for calls. A new rule goes into its theory's `rules`."""
