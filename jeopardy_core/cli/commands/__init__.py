"""A module for each subcommand, with its name. `execute(options, console)` returns the exit status."""
