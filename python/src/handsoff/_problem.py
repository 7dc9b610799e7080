"""Turns a system and its keywords into the contract's Problem, and refusals back into keywords."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from handsoff import _messages, _model, _values, options
from handsoff._errors import InvalidRequestError
from handsoff._values import Array
from handsoff.v1 import solver_pb2 as wire

# The start of a path in a request, and what stands for it among the keywords.
_PREFIXES = (
    (r"^(open|measurement)\.|^revise\.(?=.)", ""),
    (r"^(problem|options)\.", ""),
    (r"^plant\.orbit\b", "system"),
    (r"^plant(?=$|\.[ab]\b)", "system"),
    (r"^plant\.", ""),
    (r"^retarget\b", "target"),
)


class Problem:
    """The message, with the origin of each constraint that stands for a shorthand."""

    def __init__(self, system: Any, given: Mapping[str, Any]) -> None:
        self.model = _model.read(system, given)
        self.message = wire.Problem()
        self._origins: dict[str, str] = {}
        plant = dict(self.model.plant)
        if "orbit" in plant:
            _messages.nested(self.message.plant.orbit, plant.pop("orbit"), "system", self.model)
        _messages.fill(self.message.plant, plant, "", self.model)
        _messages.fill(self.message, given, "", self.model)
        self._add_box("state", given)
        self._add_box("output", given)
        for i, waypoint in enumerate(_values.items(given.get("waypoints", ()), "waypoints")):
            self._add_waypoint(waypoint, f"waypoints[{i}]")

    @contextmanager
    def refusals_by_keyword(self) -> Iterator[None]:
        """Renames the field of a server's refusal to what the caller wrote."""
        try:
            yield
        except InvalidRequestError as refusal:
            field = refusal.field
            for prefix, keyword in _PREFIXES:
                field = re.sub(prefix, keyword, field)
            field = self._origins.get(field) or self._origins.get(field.split(".")[0], field)
            raise InvalidRequestError(field, refusal.detail) from None

    def _add_box(self, kind: str, given: Mapping[str, Any]) -> None:
        parts = [p for p in ("min", "max", "penalty", "margin") if f"{kind}_{p}" in given]
        if not parts:
            return
        first = f"{kind}_{parts[0]}"
        if parts[0] not in ("min", "max"):
            raise InvalidRequestError(first, f"has no bound: give {kind}_min or {kind}_max too")
        model = self.model
        c, d = model.outputs(first) if kind == "output" else (np.eye(model.states), None)
        names = model.output_names if kind == "output" else model.state_names
        columns = {
            part: _values.gapped(given[f"{kind}_{part}"], f"{kind}_{part}", len(c), each=True)
            for part in parts
        }
        absent = {"min": -np.inf, "max": np.inf, "penalty": np.inf, "margin": 0}
        for i, row in enumerate(c):
            keys = {p: v[i] for p, v in columns.items() if v[i] not in (None, absent[p])}
            if keys.keys() & {"min", "max"}:
                origins = {part: f"{kind}_{part}[{i}]" for part in keys}
                direct = d[i] if d is not None and d[i].any() else None
                self._add(row, {"input": direct, "name": names[i]} | keys, origins)

    def _add_waypoint(self, waypoint: Any, path: str) -> None:
        given = _values.keys(waypoint, path, options.Waypoint.__annotations__)
        if len(given) < 2:
            raise InvalidRequestError(path, "needs a step and a state")
        step = _values.whole(given["step"], f"{path}.step")
        state = _values.gapped(given["state"], f"{path}.state", self.model.states, each=False)
        for i, (row, value) in enumerate(zip(np.eye(len(state)), state, strict=True)):
            if value is not None:
                name = f"{self.model.state_names[i]} at step {step}"
                keys = {"min": value, "max": value, "steps": step, "name": name}
                self._add(row, keys, {"min": f"{path}.state[{i}]", "steps": f"{path}.step"})

    def _add(self, row: Array, keys: dict[str, Any], origins: dict[str, str]) -> None:
        """The first origin also stands for the constraint as a whole."""
        path = f"constraints[{len(self.message.constraints)}]"
        self._origins[path] = next(iter(origins.values()))
        self._origins |= {f"{path}.{part}": origin for part, origin in origins.items()}
        _messages.fill(self.message.constraints.add(), {"state": row} | keys, path, self.model)
