"""Stepping through a recorded run, and looking into its frames."""
