"""The two calls that need no stream."""

from typing import Unpack

from numpy.typing import ArrayLike

from handsoff import _messages, _server, _values, options
from handsoff._problem import Problem
from handsoff._results import Analysis, Plan
from handsoff._server import Servers
from handsoff.v1 import solver_pb2 as wire

# Unless asked for more, a trajectory keeps within a server's default limits on a prediction.
_MOST_STEPS = 100_000
_MOST_NUMBERS = 1_000_000


def solve(
    system: options.System,
    state: ArrayLike,
    *,
    server: Servers = None,
    timeout: float | None = None,
    **keywords: Unpack[options.Solve],
) -> Plan:
    """Plans all future inputs from one state.

    The plan's states run to the arrival, to the end of the window, or else to the end of the last
    burn, which takes a second request. `predict_steps` asks for another number of them.
    `timeout` is in seconds, for each request; without it the server's own limit holds.
    """
    given = _values.keys(keywords, "", options.Solve.__annotations__)
    problem = Problem(system, given)
    request = wire.SolveRequest(problem=problem.message)
    _messages.fill(request, given | {"state": state}, "", problem.model)
    _messages.fill(request.options, given, "", problem.model)
    most = min(_MOST_STEPS, _MOST_NUMBERS // problem.model.states)
    target = request.problem.target
    span = target.window or max(target.arrival_step - request.step, 0)
    if span and "predict_steps" not in given:
        request.predict_steps = min(span + 1, most)

    with problem.refusals_by_keyword():
        reply = _server.call(server, "Solve", request, timeout)
        if reply.HasField("objective") and not span and "predict_steps" not in given:
            request.predict_steps = min(len(reply.inputs) + 1, most)
            reply = _server.call(server, "Solve", request, timeout)
        seconds = request.problem.plant.sample_period
        if not seconds and request.problem.plant.HasField("orbit"):
            asked = wire.AnalyzeRequest(problem=request.problem, step=request.step)
            seconds = _server.call(server, "Analyze", asked, timeout).plant.sample_period
    return Plan._of(reply, request.problem, problem.model, seconds)


def analyze(
    system: options.System,
    states: ArrayLike | None = None,
    *,
    server: Servers = None,
    timeout: float | None = None,
    **keywords: Unpack[options.Analyze],
) -> Analysis:
    """The discrete plant and its modes, and the reach of one state or of a row for each."""
    given = _values.keys(keywords, "", options.Analyze.__annotations__)
    problem = Problem(system, given)
    request = wire.AnalyzeRequest(problem=problem.message)
    if states is not None:
        given["states"] = _values.numbers(states, "states")
        if given["states"].shape == (problem.model.states, 1):
            given["states"] = given["states"].T
    _messages.fill(request, given, "", problem.model)
    with problem.refusals_by_keyword():
        return Analysis._of(_server.call(server, "Analyze", request, timeout), problem.model)
