"""The node limit, and the refusal of what does not fit in it."""

from typing import NamedTuple

from railrel.errors import InputError

DEFAULT_NODE_LIMIT = 20_000_000
# oxidd numbers its nodes in 31 bits, and managers are given room beyond the limit.
LARGEST_NODE_LIMIT = 1_000_000_000
# oxidd recurses once per variable on the native stack, whose overflow cannot be caught.
MOST_ENTANGLED_EVENTS = 20_000


class TooLargeError(InputError):
    """The exact result needs more than the limit allows. Nothing approximate takes its place."""


class NodeLimit(NamedTuple):
    nodes: int
    place: str

    def refusal(self, result: str) -> TooLargeError:
        return TooLargeError(
            self.place,
            f"{result} cannot be computed exactly within the limit of {self.nodes:,} "
            "decision-diagram nodes",
            "Raise the node limit, or split the model into parts that share fewer events.",
        )
