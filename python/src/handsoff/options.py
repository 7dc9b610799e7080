"""The keywords of `solve`, `analyze` and `Loop`, and the dictionaries that they take.

A key without a comment is the field of that name in the wire contract, solver.proto. For a bound,
a price, a noise or a spread, one number stands for every input, state or output. None leaves a key
at its default.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, Protocol, Required, TypeAlias, TypedDict

from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from handsoff._results import Estimate

Gapped: TypeAlias = ArrayLike | Sequence[float | None]
"""Numbers, with None for each that is free."""


class Orbit(TypedDict, total=False):
    """Motion near a point on a Keplerian orbit, in place of a model."""

    semi_major_axis: Required[float]
    eccentricity: float
    true_anomaly: float
    mu: float


class LinearModel(Protocol):
    """A model of python-control or SciPy. Its states are those of `to_ss()`."""

    def to_ss(self) -> object: ...


System: TypeAlias = LinearModel | Orbit | tuple[ArrayLike, ...]
"""A model, an orbit, or the arrays (A, B), (A, B, C) or (A, B, C, D)."""


class Steps(TypedDict, total=False):
    """Steps on the problem's clock. A number or a range will do too."""

    first: int
    last: int
    repeats: bool


class Phase(TypedDict, total=False):
    """Other values for some steps."""

    steps: Required[Steps | range | int]
    a: ArrayLike
    b: ArrayLike
    forcing: ArrayLike
    input_min: ArrayLike
    input_max: ArrayLike
    input_weights: ArrayLike


class Target(TypedDict, total=False):
    """Where to steer, and by when. A state alone will do too."""

    state: Gapped
    trim: ArrayLike
    output_matrix: ArrayLike
    """The model's C, unless given."""
    outputs: Gapped
    arrival_step: int
    window: int


class Term(TypedDict, total=False):
    """One entry under a norm."""

    state: ArrayLike
    input: ArrayLike
    offset: float


class Constraint(TypedDict, total=False):
    """min <= state . x + input . u + |norm| <= max."""

    state: ArrayLike
    input: ArrayLike
    min: float
    max: float
    penalty: float
    name: str
    steps: Steps | range | int
    norm: Sequence[Term]
    margin: float
    coast_steps: int


class Waypoint(TypedDict):
    """A state to pass through at one step."""

    step: int
    state: Gapped


class Sensors(TypedDict, total=False):
    """What a loop measures, and the standard deviations of its errors."""

    c: ArrayLike
    """The model's C, unless given."""
    noise: Required[ArrayLike]
    input_noise: ArrayLike
    actuator_error: ArrayLike
    state_noise: ArrayLike
    load_drift: ArrayLike


class Guess(TypedDict, total=False):
    """Where a loop's filter starts: the contract's Estimate."""

    step: int
    state: Required[ArrayLike]
    load: ArrayLike
    covariance: ArrayLike
    spread: ArrayLike
    """Instead of the covariance: the standard deviation of each state."""
    load_spread: ArrayLike
    """With the spread: that of each load."""


class Problem(TypedDict, total=False):
    """The keywords that every call takes."""

    time: Literal["continuous", "discrete"]
    sample_period: float
    forcing: ArrayLike
    impulsive: bool
    alpha: float | None
    time_scale: float | None
    input_min: ArrayLike | None
    input_max: ArrayLike
    input_weights: ArrayLike | None
    input_change_max: ArrayLike | None
    target: Target | Gapped | None
    constraints: Sequence[Constraint]
    phases: Sequence[Phase]
    period: int
    groups: Sequence[Sequence[int | str]]
    """The inputs of each group, by name or by index from 0."""
    state_min: Gapped | None
    """With the next seven: a constraint on each state or output that has a finite bound."""
    state_max: Gapped | None
    state_penalty: Gapped | None
    state_margin: Gapped | None
    output_min: Gapped | None
    output_max: Gapped | None
    output_penalty: Gapped | None
    output_margin: Gapped | None
    waypoints: Sequence[Waypoint]
    state_names: Sequence[str]
    """With the next: for plots, contacts and groups. The model's, unless given."""
    input_names: Sequence[str]


class Method(TypedDict, total=False):
    """How to solve it: the contract's Options."""

    horizon_rule: Literal["adaptive", "zero-input-time", "fixed", "full-state"]
    horizon: int
    engine: Literal["commons-math", "dual-simplex", "interior-point"]
    transform: ArrayLike


class Solve(Problem, Method, total=False):
    """The keywords of `solve`."""

    predict_steps: int
    want_costates: bool
    previous_input: ArrayLike
    step: int


class Analyze(Problem, total=False):
    """The keywords of `analyze`."""

    transform: ArrayLike
    step: int
    plant_steps: int


class Open(Problem, Method, total=False):
    """The keywords of `Loop`."""

    tolerance: ArrayLike
    lookahead: int
    step_budget: float
    sensors: Sensors
    estimate: "Guess | Estimate"
    load_moves_trim: bool
    least_input: ArrayLike
