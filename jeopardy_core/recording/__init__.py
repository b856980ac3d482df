"""The record of a run, in the source's own terms, worked out only as far as someone looks at it."""
