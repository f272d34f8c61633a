"""Block diagrams and fault trees with common cause, from a model to its reliability.

A `model` is checked (`checks`), given the fitted groups of a log (`binding`) and rewritten as gates
over independent variables (`structure`). `quantification` gives those variables probabilities,
`engine` combines them exactly, and `results` holds the figures that follow.
"""
