"""What a loop remembers of its inputs, for a replica that takes over and for steps without one."""

from collections.abc import Iterable, Sequence

from handsoff.v1 import solver_pb2 as wire

# The most applied inputs that a server takes by default.
_LONGEST_REPORT = 10_000


class Record:
    """The inputs by step since the last answered measurement, and the last lookahead."""

    def __init__(self) -> None:
        self._inputs: dict[int, list[float]] = {}
        self._planned: dict[int, list[float]] = {}
        self._answered: int | None = None

    def has_passed(self, step: int) -> bool:
        """A new replica would take a step that its predecessor has answered."""
        return self._answered is not None and step <= self._answered

    def answered(self, measurement: wire.Measurement, command: wire.Command) -> None:
        self._answered = measurement.step
        self._inputs = _numbered(measurement.committed_inputs, measurement.step)
        self._inputs[command.step] = command.input[:]
        self._planned = _numbered(command.lookahead, command.step + 1)

    def bridge(self, measurement: wire.Measurement) -> list[float] | None:
        """The lookahead's input for an unanswered measurement, if the plant has kept to it."""
        applied, committed = measurement.applied_inputs, measurement.committed_inputs
        told = _numbered([*applied, *committed], measurement.step - len(applied))
        expected = self._planned | self._inputs
        if any(expected.get(step, given) != given for step, given in told.items()):
            self.forget_plan()
        self._inputs |= told
        due = measurement.step + len(committed)
        planned = self._planned.get(due)
        if planned is not None:
            self._inputs[due] = planned
        return planned

    def forget_plan(self) -> None:
        self._planned = {}

    def between(self, first: int, end: int, trim: Iterable[float]) -> list[wire.Vector]:
        """As a server would take them: what is known, else what was planned, else the trim."""
        if not self._inputs:
            return []
        known = self._planned | self._inputs
        steps = range(max(first, end - _LONGEST_REPORT), end)
        return [wire.Vector(values=known.get(step, trim)) for step in steps]


def _numbered(rows: Sequence[wire.Vector], first: int) -> dict[int, list[float]]:
    return {step: row.values[:] for step, row in enumerate(rows, first)}
