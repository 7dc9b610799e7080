"""Receding-horizon control over a stream."""

import copy
import warnings
from typing import Any, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from handsoff import _messages, _results, _server, _values, options
from handsoff._errors import (
    DeadlineExceededError,
    HandsoffError,
    InvalidRequestError,
    LoopWarning,
    ResourceExhaustedError,
    UnavailableError,
)
from handsoff._link import Link
from handsoff._problem import Problem
from handsoff._record import Record
from handsoff._results import Command
from handsoff._values import Array
from handsoff.v1 import solver_pb2 as wire

# Twice the time that a server gives a step by default.
_TIMEOUT = 60.0
# The share of a timeout that the server may solve for. The rest is for the network.
_BUDGET = 0.8


class Loop:
    """Trades a measurement for an input, once in each period. For one thread to use.

    `timeout` is the seconds that a step may take, reconnecting included. If the server drains or
    dies, the loop goes on with any replica, and hands it the estimate and the inputs since.
    """

    command: Command | None
    """The reply to the last step, with its outcome and estimate. None if no server gave one."""

    next_step: int
    """The number of the next measurement, on the problem's clock."""

    def __init__(
        self,
        system: options.System,
        *,
        server: _server.Servers = None,
        timeout: float | None = None,
        **keywords: Unpack[options.Open],
    ) -> None:
        given = _values.keys(keywords, "", options.Open.__annotations__)
        self._timeout = _TIMEOUT if timeout is None else _server.seconds(timeout)
        if timeout is not None:
            given.setdefault("step_budget", _BUDGET * self._timeout)
        self._problem = Problem(system, given)
        # For `revise`, which must not see what the caller does to these in the meantime.
        self._system = copy.deepcopy(system)
        self._given = copy.deepcopy(given)
        self._open = wire.Open(problem=self._problem.message)
        _messages.fill(self._open, given, "", self._problem.model)
        _messages.fill(self._open.options, given, "", self._problem.model)
        with self._problem.refusals_by_keyword():
            self._link: Link | None = Link(server, self._open, max(self._timeout, _TIMEOUT))
        self._ready = self._link.first_ready
        self._record = Record()
        self.command = None
        estimate = self._open.estimate
        self.next_step = estimate.step + 1 if estimate.HasField("step") else 0

    @property
    def alpha(self) -> float:
        return self._ready.alpha

    @property
    def trim(self) -> Array:
        return _results.vector(self._ready.trim)

    @property
    def target(self) -> Array:
        """The state that the loop steers to."""
        return _results.vector(self._ready.target)

    def step(
        self,
        measured: options.Gapped,
        *,
        step: int | None = None,
        applied_inputs: ArrayLike | None = None,
        committed_inputs: ArrayLike | None = None,
    ) -> Array:
        """The input for a state or, with sensors, for outputs, with None for no reading.

        `step` numbers the measurement, after a gap. `applied_inputs` are the rows that really
        acted just before it. `committed_inputs` are those already fixed from it on, in a loop with
        a delay; the input is then for the step after them.

        Warns with `LoopWarning` unless the input is from a plan that keeps the constraints. When no
        server answers in time, the last `lookahead` gives the input, or else the error is raised;
        the step counts either way. A rejected measurement does not.
        """
        sent = wire.Measurement()
        fields = self._reading(measured) | {
            "step": self.next_step if step is None else step,
            "applied_inputs": applied_inputs,
            "committed_inputs": committed_inputs,
        }
        _messages.fill(sent, fields, "", self._problem.model)
        if self._record.has_passed(sent.step):
            raise InvalidRequestError("step", f"is {sent.step}, which is over: give a later one")
        due = sent.step + len(sent.committed_inputs)
        try:
            reply = self._exchange(self._problem, lambda new: self._measurement(sent, new))
        except (UnavailableError, ResourceExhaustedError, DeadlineExceededError):
            self.command, self.next_step = None, sent.step + 1
            planned = self._record.bridge(sent)
            if planned is None:
                raise
            warnings.warn("no server answered; the input is the lookahead's", LoopWarning, 2)
            return _results.vector(planned)
        command = Command._of(reply.command)
        if command.step != due or len(command.input) != self._problem.model.inputs:
            raise HandsoffError(f"the server's reply is no command for step {due}")
        self._record.answered(sent, reply.command)
        if command.estimate is not None:
            self._open.estimate.CopyFrom(reply.command.estimate)
        self.command, self.next_step = command, sent.step + 1
        if command.outcome not in ("OPTIMAL", "FEASIBLE"):
            warnings.warn(f"{command.outcome}; Loop.command.detail says why", LoopWarning, 2)
        return command.input.copy()

    def retarget(self, target: options.Target | options.Gapped) -> None:
        """Steers to another target from the next step on. After an error nothing has changed."""
        given = self._given | {"target": target}
        problem = Problem(self._system, given)
        request = wire.ControlRequest(retarget=problem.message.target)
        self._change(self._system, given, problem, request)

    def revise(
        self, system: options.System | None = None, **changes: Unpack[options.Problem]
    ) -> None:
        """Replaces the model or some keywords from the next step on. None removes a keyword.

        The estimate carries over. After an error nothing has changed.
        """
        _values.keys(changes, "", options.Problem.__annotations__)
        given = {k: v for k, v in (self._given | dict(changes)).items() if v is not None}
        system = self._system if system is None else system
        problem = Problem(system, given)
        self._change(system, given, problem, wire.ControlRequest(revise=problem.message))

    def close(self) -> None:
        if self._link is not None:
            self._link.close()
            self._link = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _change(
        self, system: Any, given: dict[str, Any], problem: Problem, request: wire.ControlRequest
    ) -> None:
        self._ready = self._exchange(problem, lambda _: request).ready
        self._system, self._given = copy.deepcopy((system, given))
        self._problem = problem
        self._record.forget_plan()

    def _exchange(self, problem: Problem, request: Any) -> wire.ControlResponse:
        if self._link is None:
            raise HandsoffError("the loop is closed")
        with problem.refusals_by_keyword():
            reply = self._link.exchange(self._resumption, request, self._timeout)
            if reply.HasField("rejected"):
                raise InvalidRequestError(reply.rejected.field, reply.rejected.detail)
        return reply

    def _reading(self, measured: Any) -> dict[str, Any]:
        if not self._open.HasField("sensors"):
            return {"state": measured}
        outputs = _values.gapped(measured, "outputs", len(self._open.sensors.c), each=False)
        return {
            "outputs": [0 if output is None else output for output in outputs],
            "missing_outputs": np.flatnonzero([output is None for output in outputs]),
        }

    def _measurement(self, sent: wire.Measurement, is_new: bool) -> wire.ControlRequest:
        """A new stream needs the inputs since its estimate, or else the last one."""
        request = wire.ControlRequest(measurement=sent)
        if is_new:
            estimate = self._open.estimate
            since = estimate.step if estimate.HasField("step") else sent.step - 1
            earlier = self._record.between(since, sent.step - len(sent.applied_inputs), self.trim)
            del request.measurement.applied_inputs[:]
            request.measurement.applied_inputs.extend([*earlier, *sent.applied_inputs])
        return request

    def _resumption(self) -> wire.Open:
        """States the alpha and the trim in force, so that another replica cannot choose others."""
        problem = self._open.problem
        problem.CopyFrom(self._problem.message)
        target = problem.target
        # A transfer has one alpha and trim before its arrival and others after, and a target on
        # outputs leaves its trim free. To state those would pose another problem.
        if not target.window and not target.HasField("arrival_step"):
            if not problem.HasField("time_scale"):
                problem.alpha = self._ready.alpha
            if target.state:
                target.trim[:] = self._ready.trim
        return self._open
