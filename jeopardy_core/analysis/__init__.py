"""From a text to an immutable snapshot, and from a snapshot to verdicts and runs."""
