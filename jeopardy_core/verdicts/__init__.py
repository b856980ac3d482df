"""The verdict on each function, with the reasons that a reader is shown."""
