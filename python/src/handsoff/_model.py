"""Reads a system: a model of python-control or SciPy, arrays, or an orbit."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from handsoff import _values
from handsoff._errors import InvalidRequestError
from handsoff._values import Array

_ORBIT_STATES = ("x", "y", "z", "x speed", "y speed", "z speed")
_ORBIT_INPUTS = ("radial", "along-track", "cross-track")


@dataclass(frozen=True)
class Model:
    """The fields of the contract's Plant, and what no server is told of a system."""

    plant: dict[str, Any]
    state_names: tuple[str, ...]
    input_names: tuple[str, ...]
    output_names: tuple[str, ...] = ()
    c: Array | None = None
    d: Array | None = None

    @property
    def states(self) -> int:
        return len(self.state_names)

    @property
    def inputs(self) -> int:
        return len(self.input_names)

    def outputs(self, field: str) -> tuple[Array, Array]:
        """C and D, for the field that needs them."""
        if self.c is None or self.d is None:
            raise InvalidRequestError(field, "needs outputs: give a model with a C, or (A, B, C)")
        return self.c, self.d

    def rows_of_c(self, field: str, rows: list[int] | None = None) -> Array:
        """For a field that the contract defines by the state alone."""
        c, d = self.outputs(field)
        chosen = list(range(len(c))) if rows is None else rows
        if d[chosen].any():
            raise InvalidRequestError(
                field, "cannot be the model's C, since its D is not zero: give a matrix"
            )
        return c[chosen]


def read(system: Any, options: Mapping[str, Any]) -> Model:
    plant = {key: options.get(key) for key in ("forcing", "impulsive")}
    if isinstance(system, Mapping):
        plant |= {"orbit": system} | _timing(None, options)
        return Model(
            plant,
            _names(options, "state", len(_ORBIT_STATES), _ORBIT_STATES),
            _names(options, "input", len(_ORBIT_INPUTS), _ORBIT_INPUTS),
        )
    if hasattr(system, "to_ss"):
        system = system.to_ss()
        a, b, c, d = _matrices(system.A, system.B, system.C, system.D)
    elif isinstance(system, tuple) and 2 <= len(system) <= 4:
        a, b, c, d = _matrices(*system)
    else:
        raise InvalidRequestError(
            "system",
            f"is a {type(system).__name__}: give a linear model of python-control or SciPy,"
            " a tuple (A, B) or (A, B, C, D), or an Orbit",
        )
    plant |= {"a": a, "b": b} | _timing(system, options)
    if "time" not in plant:
        raise InvalidRequestError("time", "is missing: give 'continuous' or 'discrete'")

    def labels(kind: str, letter: str, count: int) -> tuple[str, ...]:
        own = getattr(system, f"{kind}_labels", None) or [f"{letter}[{i}]" for i in range(count)]
        return _names(options, kind, count, tuple(own))

    outputs = labels("output", "y", 0 if c is None else len(c))
    return Model(
        plant, labels("state", "x", len(a)), labels("input", "u", b.shape[1]), outputs, c, d
    )


def _matrices(
    a: Any, b: Any, c: Any = None, d: Any = 0
) -> tuple[Array, Array, Array | None, Array | None]:
    """Checks the shapes, on which the shorthands rest."""
    a = _values.matrix(a, "system.a")
    n = len(a)
    if n == 0 or a.shape != (n, n):
        raise InvalidRequestError("system.a", f"has the shape {a.shape}: give a square matrix")
    b = _values.matrix(b, "system.b", flat_is_column=n > 1)
    if len(b) != n:
        raise InvalidRequestError("system.b", f"has {len(b)} rows: give {n}, one per state")
    if c is None or not (c := _values.matrix(c, "system.c")).size:
        return a, b, None, None
    if c.shape[1] != n:
        raise InvalidRequestError("system.c", f"has {c.shape[1]} columns: give {n}, one per state")
    shape = (len(c), b.shape[1])
    d = _values.matrix(d, "system.d", flat_is_column=len(c) > 1)
    if not d.any():
        d = np.zeros(shape)
    if d.shape != shape:
        raise InvalidRequestError("system.d", f"has the shape {d.shape}: give {shape}, or 0")
    return a, b, c, d


def _timing(system: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """The time domain and the sample period. Where the model has them, the keywords must agree."""
    given = {key: options[key] for key in ("time", "sample_period") if key in options}
    dt = getattr(system, "dt", None)
    # A dt of None is continuous to SciPy, and unspecified to python-control.
    if not hasattr(system, "dt") or (dt is None and hasattr(system, "isctime")):
        return given
    own: dict[str, Any] = {"time": "discrete" if dt else "continuous"}
    if str(given.get("time", own["time"])).lower() != own["time"]:
        raise InvalidRequestError("time", f"contradicts the model, which is {own['time']}")
    if dt and dt is not True:
        own["sample_period"] = dt
        if not np.isclose(
            _values.number(given.get("sample_period", dt), "sample_period"), dt, rtol=1e-12, atol=0
        ):
            raise InvalidRequestError(
                "sample_period", f"contradicts the model, which is sampled at {dt} s: resample it"
            )
    return given | own


def _names(
    options: Mapping[str, Any], kind: str, count: int, own: tuple[str, ...]
) -> tuple[str, ...]:
    field = f"{kind}_names"
    if field not in options:
        return own
    names = tuple(map(str, _values.items(options[field], field)))
    if not len(names) == len(set(names)) == count:
        raise InvalidRequestError(field, f"must be {count} distinct names")
    return names
