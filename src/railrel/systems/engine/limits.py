"""The node limit, and the refusal of what does not fit in it."""

from typing import NamedTuple

from railrel.errors import InputError

# oxidd recurses once per variable on the native stack, whose overflow cannot be caught.
MOST_ENTANGLED_EVENTS = 20_000
# Rebuilding a node from Python takes about as long as oxidd needs to make ten.
_NODES_PER_STEP = 10


class TooLargeError(InputError):
    """The exact result needs more than the limit allows. Nothing approximate takes its place."""


class NodeLimit(NamedTuple):
    nodes: int
    place: str

    @property
    def steps(self) -> int:
        """How many nodes may be rebuilt one by one, each by calls from Python."""
        return self.nodes // _NODES_PER_STEP

    def refusal(self, result: str, detail: str = "") -> TooLargeError:
        return TooLargeError(
            self.place,
            f"{result} cannot be computed exactly within the limit of {self.nodes:,} "
            f"decision-diagram nodes{detail}",
            "Raise the node limit, or split the model into parts that share fewer events.",
        )
