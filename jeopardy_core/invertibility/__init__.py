"""What can be proved about a function, and the plans that follow from the proofs."""
