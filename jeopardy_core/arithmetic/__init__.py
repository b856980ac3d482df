"""Polynomials over the natural numbers, and a procedure that refutes conditions on them."""
