"""The server's answers as arrays. A field without a comment is the contract's of that name."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from handsoff._model import Model
from handsoff._values import Array
from handsoff.v1 import solver_pb2 as wire

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Outcome: TypeAlias = Literal[
    "OPTIMAL",
    "FEASIBLE",
    "INFEASIBLE",
    "HORIZON_TOO_SHORT",
    "ILL_CONDITIONED",
    "OUT_OF_TIME",
    "CONSTRAINTS_BROKEN",
]
_WITH_PLAN = ("OPTIMAL", "FEASIBLE", "CONSTRAINTS_BROKEN")


def vector(values: Iterable[float]) -> Array:
    return np.array(list(values), dtype=np.float64)


def _matrix(rows: Sequence[wire.Vector], columns: int) -> Array:
    return np.array([row.values[:] for row in rows], np.float64).reshape(len(rows), columns)


def _optional(message: Any, name: str) -> Any:
    return getattr(message, name) if message.HasField(name) else None


def _outcome(number: int) -> Outcome:
    return cast(Outcome, wire.Outcome.Name(number).removeprefix("OUTCOME_"))


@dataclass(frozen=True)
class Stats:
    """How an answer was found."""

    horizon: int
    engine: str | None
    iterations: int
    solve_seconds: float
    methods: tuple[str, ...]

    @classmethod
    def _of(cls, stats: wire.Stats) -> Self:
        name = wire.Engine.Name(stats.engine).removeprefix("ENGINE_").lower().replace("_", "-")
        engine = name if stats.engine else None
        methods = tuple(stats.methods)
        return cls(stats.horizon, engine, stats.iterations, stats.solve_seconds, methods)


@dataclass(frozen=True)
class Contact:
    """A step at which a constraint shapes the plan, or is broken."""

    constraint: int
    """An index into `constraints`, followed by the limits on states and outputs, and waypoints."""
    name: str
    step: int
    multiplier: float
    excess: float


@dataclass(frozen=True, eq=False)
class Plan:
    """The answer of `solve`. Read the outcome first: without a plan the arrays have no rows."""

    outcome: Outcome
    detail: str
    objective: float | None
    lower_bound: float | None
    fuel: float | None
    inputs: Array = field(repr=False)
    """A row for each step, up to the last that differs from `trim`."""
    states: Array = field(repr=False)
    """A row for each step, from the given state on."""
    costates: Array = field(repr=False)
    trim: Array
    target: Array
    alpha: float
    escape_direction: Array = field(repr=False)
    contacts: tuple[Contact, ...] = field(repr=False)
    violation: float
    earliest_arrival: int | None
    stats: Stats = field(repr=False)
    sample_period: float | None
    """Seconds, where the plant has them."""
    _model: Model = field(repr=False)

    @property
    def has_plan(self) -> bool:
        return self.outcome in _WITH_PLAN

    @property
    def impulse(self) -> float | None:
        """The fuel times the sample period, or the fuel itself where inputs are impulses."""
        if self._model.plant.get("impulsive"):
            return self.fuel
        if self.fuel is None or self.sample_period is None:
            return None
        return self.fuel * self.sample_period

    @property
    def outputs(self) -> Array:
        """C x + D u of the model, with a row for each of `states`."""
        c, d = self._model.outputs("outputs")
        return self.states @ c.T + self.padded_inputs(len(self.states)) @ d.T

    def padded_inputs(self, steps: int) -> Array:
        """The inputs of exactly that many steps, with `trim` after the last burn."""
        if steps and not self.has_plan:
            raise ValueError(f"there is no plan: {self.outcome}, {self.detail}")
        inputs = np.empty((steps, self._model.inputs))
        inputs[: len(self.inputs)] = self.inputs[:steps]
        if steps > len(self.inputs):
            inputs[len(self.inputs) :] = self.trim
        return inputs

    def plot(self, plane: tuple[int | str, int | str] | None = None) -> "Figure":
        """Draws the states and inputs over time, or the path in the plane of two states."""
        from handsoff import _plot  # Matplotlib is optional, and slow to load.

        return _plot.over_time(self) if plane is None else _plot.in_plane(self, plane)

    @classmethod
    def _of(
        cls, reply: wire.SolveResponse, problem: wire.Problem, model: Model, seconds: float
    ) -> Self:
        return cls(
            outcome=_outcome(reply.outcome),
            detail=reply.detail,
            objective=_optional(reply, "objective"),
            lower_bound=_optional(reply, "lower_bound"),
            fuel=_optional(reply, "fuel"),
            inputs=_matrix(reply.inputs, model.inputs),
            states=_matrix(reply.states, model.states),
            costates=_matrix(reply.costates, model.states),
            trim=vector(reply.trim),
            target=vector(reply.target),
            alpha=reply.alpha,
            escape_direction=vector(reply.escape_direction),
            contacts=tuple(
                Contact(
                    c.constraint,
                    problem.constraints[c.constraint].name,
                    c.step,
                    c.multiplier,
                    c.excess,
                )
                for c in reply.contacts
            ),
            violation=reply.violation,
            earliest_arrival=_optional(reply, "earliest_arrival"),
            stats=Stats._of(reply.stats),
            sample_period=seconds or None,
            _model=model,
        )


@dataclass(frozen=True, eq=False)
class Estimate:
    """All that a loop's filter remembers. As the `estimate` of a new loop, it resumes this one."""

    step: int | None
    state: Array
    load: Array
    covariance: Array = field(repr=False)

    @property
    def spread(self) -> Array:
        """The standard deviation of each state, and then of each load."""
        return np.sqrt(self.covariance.diagonal())

    @classmethod
    def _of(cls, estimate: wire.Estimate) -> Self:
        covariance = _matrix(estimate.covariance, len(estimate.covariance))
        step = _optional(estimate, "step")
        return cls(step, vector(estimate.state), vector(estimate.load), covariance)


@dataclass(frozen=True, eq=False)
class Command:
    """A server's reply to one measurement."""

    step: int
    input: Array
    outcome: Outcome
    detail: str
    lookahead: Array = field(repr=False)
    cost_to_go: float | None
    replanned: bool
    stats: Stats = field(repr=False)
    estimate: Estimate | None

    @classmethod
    def _of(cls, command: wire.Command) -> Self:
        return cls(
            step=command.step,
            input=vector(command.input),
            outcome=_outcome(command.outcome),
            detail=command.detail,
            lookahead=_matrix(command.lookahead, len(command.input)),
            cost_to_go=_optional(command, "cost_to_go"),
            replanned=command.replanned,
            stats=Stats._of(command.stats),
            estimate=Estimate._of(command.estimate) if command.HasField("estimate") else None,
        )


@dataclass(frozen=True, eq=False)
class Plant:
    """One step of the discrete plant: x(k+1) = a @ x(k) + b @ u(k) + forcing."""

    a: Array
    b: Array
    forcing: Array
    sample_period: float | None

    @classmethod
    def _of(cls, plant: wire.Plant, model: Model) -> Self:
        forcing = vector(plant.forcing) if plant.forcing else np.zeros(model.states)
        a, b = _matrix(plant.a, model.states), _matrix(plant.b, model.inputs)
        return cls(a, b, forcing, plant.sample_period or None)


@dataclass(frozen=True)
class ZeroInputTime:
    """From this step on the optimal input is idle, for every state among those given."""

    steps: int
    k0: int
    k1: int
    feasible_horizon: int
    cost_bound: float

    @classmethod
    def _of(cls, time: wire.ZeroInputTime) -> Self:
        return cls(time.steps, time.k0, time.k1, time.feasible_horizon, time.cost_bound)


@dataclass(frozen=True, eq=False)
class Analysis:
    """The answer of `analyze`."""

    plant: Plant = field(repr=False)
    plants: tuple[Plant, ...] = field(repr=False)
    alpha: float
    time_scale: float
    modes: NDArray[np.complex128]
    anti_stable: NDArray[np.bool_]
    """For each mode, whether the inputs must cancel it."""
    reach: Array
    zero_input_time: ZeroInputTime | None
    transform: Array = field(repr=False)
    contraction: float
    norm: int
    detail: str

    @classmethod
    def _of(cls, reply: wire.AnalyzeResponse, model: Model) -> Self:
        time = _optional(reply, "zero_input_time")
        return cls(
            plant=Plant._of(reply.plant, model),
            plants=tuple(Plant._of(plant, model) for plant in reply.plants),
            alpha=reply.alpha,
            time_scale=reply.time_scale,
            modes=np.array([complex(m.real, m.imaginary) for m in reply.modes], np.complex128),
            anti_stable=np.array([mode.anti_stable for mode in reply.modes], np.bool_),
            reach=vector(reply.reach),
            zero_input_time=None if time is None else ZeroInputTime._of(time),
            transform=_matrix(reply.transform, model.states),
            contraction=reply.contraction,
            norm=reply.norm,
            detail=reply.detail,
        )
