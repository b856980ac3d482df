"""Lists used as stores."""
