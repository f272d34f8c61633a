"""The solvers' limits. They stand apart so that a project file can load without the solvers."""

DEFAULT_NODE_LIMIT = 20_000_000
# oxidd numbers its nodes in 31 bits, and managers are given room beyond the limit.
LARGEST_NODE_LIMIT = 1_000_000_000
