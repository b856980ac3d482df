"""The process in which programs run. Nothing in this package imports pygls or lsprotocol."""
