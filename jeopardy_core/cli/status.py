"""Exit statuses. Of several, the highest is the command's."""

SUCCESS = 0
FAILURE = 1
MISUSE = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


class Misuse(Exception):
    """The command cannot be carried out as given. The message is one line."""
