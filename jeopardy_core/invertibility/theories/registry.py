"""The theories that the prover and the planner consult."""

from jeopardy_core.invertibility.theories.calls import Calls
from jeopardy_core.invertibility.theories.constructors import Constructors
from jeopardy_core.invertibility.theories.numbers import Numbers
from jeopardy_core.invertibility.theories.sequences import Sequences
from jeopardy_core.invertibility.theories.stores import Stores

THEORIES = (Calls(), Constructors(), Stores(), Numbers(), Sequences())
RULES = sorted([rule for theory in THEORIES for rule in theory.rules], key=lambda rule: rule.effort)
