"""What every life or trend model provides.

A class is a family, and an instance is that family with its parameters. Parameters and ages are
arrays that broadcast, so one instance can stand for many groups or many draws.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from railrel.families.likelihood import Floats, SampleSummary, Terms

Parameters = Mapping[str, ArrayLike]

_UNDERFLOW = 1e-250

quietly = np.errstate(divide="ignore", over="ignore", invalid="ignore")
"""A decorator. An age of 0 and a group without an estimate give inf or NaN, and no warning."""


class Paper(NamedTuple):
    """Probability paper: the axes on which a distribution is a straight line."""

    label: str
    height: Callable[[float], float]
    """Of a share failed."""
    has_log_time: bool = True


WEIBULL_PAPER = Paper("Weibull", lambda share: math.log(-math.log1p(-share)))


class Family(ABC):
    name: ClassVar[str]
    label: ClassVar[str]
    """The name as the report prints it."""
    parameter_names: ClassVar[tuple[str, ...]]
    signed_parameters: ClassVar[tuple[str, ...]] = ()
    """Those that may be 0 or negative."""
    parameter_limits: ClassVar[Mapping[str, tuple[float, str]]] = {}
    """The largest value that a model file may give, and why a larger one is a mistake."""
    is_process: ClassVar[bool]
    """A Poisson process, in which a repair leaves the asset as old as it was."""
    has_constant_rate: ClassVar[bool] = False
    is_candidate: ClassVar[bool] = True
    """In the automatic choice. A life distribution that is not is fitted only where forced."""
    paper: ClassVar[Paper] = WEIBULL_PAPER

    def __init__(self, **parameters: ArrayLike) -> None:
        if parameters.keys() != set(self.parameter_names):
            raise TypeError(f"{self.name} takes {self.parameter_names}, not {tuple(parameters)}")
        for name, values in parameters.items():
            setattr(self, name, np.asarray(values, dtype=float))

    @property
    def parameters(self) -> dict[str, Floats]:
        return {name: getattr(self, name) for name in self.parameter_names}

    def take(self, index: Any) -> Self:
        """The model whose parameters are these elements of this one's."""
        return type(self)(**{name: values[index] for name, values in self.parameters.items()})

    @classmethod
    def in_a_sentence(cls) -> str:
        """What follows "the" in a reason."""
        return cls.label

    @classmethod
    @abstractmethod
    def from_theta(cls, theta: Floats, centre: Floats, spread: Floats) -> Self:
        """From the working parameters of a fit; see `likelihood`."""

    @classmethod
    @abstractmethod
    def rescaled(cls, parameters: Mapping[str, Any], pace: float) -> dict[str, Any]:
        """The parameters on a clock of which one unit is `pace` of the present units."""

    @abstractmethod
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        """H(age): -ln(survival) of a distribution, or the expected failures of a process."""

    @abstractmethod
    def hazard(self, age: ArrayLike) -> Floats:
        """h(age), the derivative of H. For a process it is the intensity."""

    @abstractmethod
    def mtbf(self, age: ArrayLike) -> Floats:
        """A distribution's mean, or 1 / intensity at `age` for a process."""

    @abstractmethod
    def quantile(self, share: float) -> Floats:
        """The time by which this share of new units has failed. NaN under a trend."""

    def has_infinite_moment(self, order: int) -> np.ndarray:
        """Whether the tail is so long that this moment is infinite: 1 is the mean."""
        return np.zeros_like(self.parameters[self.parameter_names[0]], dtype=bool)

    @quietly
    def hazard_over(self, age: Floats | float, length: Floats) -> Floats:
        """H(age + length) - H(age); infinite for a unit that should be long dead."""
        gathered = self.cumulative_hazard(age + length) - self.cumulative_hazard(age)
        return np.where(np.isnan(gathered), np.inf, gathered).clip(0)

    def mission_hazard(self, age: float, elapsed: Floats) -> Floats:
        """`hazard_over` from one age, for a mission that may be very short beside that age."""
        return np.where(elapsed > 0, self.hazard_over(age, elapsed), 0)


class TwoParameterFamily(Family):
    """Fitted by Newton's method. A constant rate has a closed form instead."""

    is_fitted_on_log_time: ClassVar[bool] = True

    @classmethod
    @abstractmethod
    def failure_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        """The log-density of u, or a process's log-intensity."""

    @classmethod
    @abstractmethod
    def survival_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        """-H at u."""


class Process(Family):
    """A Poisson process, fitted to the ages at which repairable assets fail."""

    is_process = True

    @quietly
    def mtbf(self, age: ArrayLike) -> Floats:
        return 1 / self.hazard(age)


class Trend(Process, TwoParameterFamily):
    """A process whose log-intensity is linear in age, or in its logarithm."""

    def quantile(self, share: float) -> Floats:
        return np.full_like(self.parameters[self.parameter_names[0]], np.nan)

    @abstractmethod
    def is_rising(self) -> np.ndarray: ...

    @abstractmethod
    def intensified(self, log_factor: Floats) -> Self:
        """The same trend with exp(log_factor) times the intensity at every age."""

    @classmethod
    @abstractmethod
    def first_theta(cls, lean: Floats, excess: Callable[[Floats], Floats]) -> Floats:
        """Where Newton's method starts.

        `lean` places the mean age at failure between the first age observed (-1) and the last
        (1). `excess` gives ln(expected / observed failures) for a theta.
        """


class LifeDistribution(Family):
    """The distribution of a life, or of the gap between failures if a repair renews the asset.

    Means are those of a unit that works at age 0, so no life in them is negative.
    """

    is_process = False

    @abstractmethod
    def mean(self) -> Floats:
        """The area under the survival curve."""

    @abstractmethod
    def mean_and_variation(self) -> tuple[Floats, Floats]:
        """The mean and the squared coefficient of variation, which set a renewal count."""

    @abstractmethod
    def partial_means(self, time: Floats) -> tuple[Floats, Floats]:
        """The parts of the mean that come from lives below and above `time`."""

    def mtbf(self, age: ArrayLike) -> Floats:
        return self.mean()

    def mean_for_systems(self) -> Floats:
        """`mean`, without SciPy if the hazard needs none, as `railrel solve` must start fast."""
        return self.mean()

    def restricted_mean(self, time: Floats) -> Floats:
        """The area under the survival curve from 0 to `time`."""
        return self.partial_means(time)[0] + time * np.exp(-self.hazard_over(0.0, time))

    @quietly
    def in_service_hazard(self, time: Floats) -> tuple[Floats, Floats]:
        """H and h of the life left to a unit met at a random moment in a long run of renewals.

        Its reliability is the area under the survival curve from `time` on, over the mean.
        """
        survival = np.exp(-self.mission_hazard(0.0, time))
        below, above = self.partial_means(time)
        spent = below + time * survival
        left = np.maximum(above - time * survival, 0)
        life = below + above
        cumulative = np.where(spent < left, -np.log1p(-spent / life), -np.log(left / life))
        # Where the survival underflows, the mean life left is 1 / the hazard one such life later.
        far_rate = self.hazard(time + 1 / self.hazard(time))
        far = self.mission_hazard(0.0, time) + np.log(life * far_rate)
        is_far = (survival < _UNDERFLOW) & np.isfinite(far)
        return np.where(is_far, far, cumulative), np.where(is_far, far_rate, survival / left)


class TwoParameterLife(LifeDistribution, TwoParameterFamily):
    sufficient_statistics: ClassVar[Literal["mean_and_variance", "mean_and_mean_log"] | None] = None
    """What the likelihood needs of the failures, if not each one. The fit is then much faster."""

    @classmethod
    @abstractmethod
    def first_theta(cls, sample: SampleSummary) -> Floats:
        """Where Newton's method starts."""


class ShapeAndScale(Family):
    """A family in which `scale` stretches time and `shape` has no unit."""

    parameter_names = ("shape", "scale")
    shape: Floats
    scale: Floats

    @classmethod
    def rescaled(cls, parameters: Mapping[str, Any], pace: float) -> dict[str, Any]:
        return {"shape": parameters["shape"], "scale": parameters["scale"] / pace}
