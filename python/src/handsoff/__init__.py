"""Inputs of least fuel for a linear plant, proved optimal.

    plan = handsoff.solve(system, x0, sample_period=0.01, input_max=1)
    with handsoff.Loop(system, sample_period=0.01, input_max=1) as loop:
        u = loop.step(x0)

The keywords are the fields of the wire contract, and `handsoff.options` lists them. A server does
the mathematics: the package's own, which needs Java 17 or later, or the one that `server=` names.
"""

from handsoff._calls import analyze, solve
from handsoff._errors import (
    AuthenticationError,
    DeadlineExceededError,
    HandsoffError,
    InvalidRequestError,
    JavaError,
    LoopWarning,
    ResourceExhaustedError,
    UnavailableError,
)
from handsoff._loop import Loop
from handsoff._results import (
    Analysis,
    Command,
    Contact,
    Estimate,
    Outcome,
    Plan,
    Plant,
    Stats,
    ZeroInputTime,
)
from handsoff._server import Server
from handsoff.options import Constraint, Orbit, Phase, Sensors, Steps, Target, Term, Waypoint

__all__ = [
    "Analysis",
    "AuthenticationError",
    "Command",
    "Constraint",
    "Contact",
    "DeadlineExceededError",
    "Estimate",
    "HandsoffError",
    "InvalidRequestError",
    "JavaError",
    "Loop",
    "LoopWarning",
    "Orbit",
    "Outcome",
    "Phase",
    "Plan",
    "Plant",
    "ResourceExhaustedError",
    "Sensors",
    "Server",
    "Stats",
    "Steps",
    "Target",
    "Term",
    "UnavailableError",
    "Waypoint",
    "ZeroInputTime",
    "analyze",
    "solve",
]
