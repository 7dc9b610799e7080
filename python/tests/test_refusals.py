import pickle

import control
import numpy as np
import pytest

import handsoff
from plants import MASS, SADDLE

ARRAYS = {"time": "discrete"}
THROUGH = (MASS.A, MASS.B, [1, 0], 1)


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"input_mux": 1}, "input_mux", "did you mean input_max?"),
        ({"input_max": None}, "input_max", ""),
        ({"input_max": [1, 2]}, "input_max", ""),
        ({"input_max": "1"}, "input_max", "real numbers"),
        ({"state": [1, np.nan]}, "state[1]", "NaN"),
        ({"state": [1, None]}, "state", "real numbers"),
        ({"state": [1, 1j]}, "state", "real numbers"),
        ({"state": np.ma.array([1, 2], mask=[0, 1])}, "state", "masked"),
        ({"state": np.eye(2)}, "state", "one row or column"),
        ({"system": np.eye(2)}, "system", "tuple (A, B)"),
        ({"system": SADDLE}, "sample_period", ""),
        ({"system": (MASS.A, MASS.B)}, "time", "'continuous' or 'discrete'"),
        ({"system": control.ss(1, 1, 1, 0, None)}, "time", "is missing"),
        ({"system": (MASS.A, MASS.B), "time": "sampled"}, "time", "discrete, continuous"),
        ({"system": ([1], [1, 0, -1], 0, 0, 0)}, "system", "is a tuple"),
        ({"system": ([[1, 2], [3]], [1, 1])} | ARRAYS, "system.a", "unequal"),
        ({"system": ([[1, 2], [3, np.inf]], [1, 1])} | ARRAYS, "system.a[1][1]", ""),
        ({"system": ([1, 2], [1, 1])} | ARRAYS, "system.a", "square"),
        ({"system": (MASS.A, MASS.B.T)} | ARRAYS, "system.b", "one per state"),
        ({"system": (MASS.A, MASS.B, [1, 2, 3])} | ARRAYS, "system.c", "one per state"),
        ({"system": (MASS.A, MASS.B, [1, 2], [1, 2])} | ARRAYS, "system.d", "(1, 1)"),
        ({"system": {"semi_major": 7e6}}, "system.semi_major", "semi_major_axis?"),
        ({"time": "continuous"}, "time", "which is discrete"),
        ({"sample_period": 2}, "sample_period", "sampled at 1 s"),
        ({"horizon": -1}, "horizon", "whole number"),
        ({"horizon": 2.5}, "horizon", "whole number"),
        ({"horizon_rule": "fixed"}, "horizon", ""),
        ({"want_costates": "no"}, "want_costates", "True or False"),
        ({"engine": "glpk"}, "engine", "dual-simplex"),
        ({"state_names": ["x", "x"]}, "state_names", "2 distinct"),
        ({"target": [1, 1]}, "target.state", "equilibrium"),
        ({"target": [1, np.nan]}, "target.state[1]", "None for any"),
        ({"target": {"state": [1, 0], "outputs": 1}}, "target", "one or the other"),
        ({"target": {"outputs": 1}}, "target.outputs", "give 2"),
        ({"system": THROUGH, "target": {"outputs": 1}} | ARRAYS, "target.output_matrix", "its D"),
        ({"system": THROUGH[:2], "output_max": 1} | ARRAYS, "output_max", "needs outputs"),
        ({"state_max": [1, np.nan]}, "state_max[1]", "NaN"),
        ({"state_max": [1]}, "state_max", "give 2"),
        ({"state_penalty": 1}, "state_penalty", "give state_min or state_max"),
        ({"state_max": [None, 1], "state_penalty": -1}, "state_penalty[1]", ""),
        ({"state_max": 5, "output_max": [None, -1]}, "output_max[1]", ""),
        ({"constraints": {"state": [1, 0], "max": 1}}, "constraints", "give a list"),
        ({"constraints": [{"state": [1, 0], "most": 1}]}, "constraints[0].most", "unknown"),
        ({"constraints": [{"state": [1], "max": 1}]}, "constraints[0].state", ""),
        ({"phases": [{"input_max": 0}]}, "phases[0].steps", "is missing"),
        ({"phases": [{"steps": (1, 5)}]}, "phases[0].steps", "a range"),
        ({"phases": [{"steps": range(0, 9, 2)}]}, "phases[0].steps", "consecutive"),
        ({"waypoints": [{"step": 3}]}, "waypoints[0]", "a step and a state"),
        ({"groups": [["u[0]", "up"]]}, "groups[0]", "'up'"),
        ({"server": "http://localhost:1"}, "server", "host:port"),
        ({"timeout": 0}, "timeout", "above 0"),
    ],
)
def test_a_refusal_names_the_keyword(changes, field, words):
    with pytest.raises(handsoff.InvalidRequestError) as raised:
        handsoff.solve(**{"system": MASS, "state": [1, 0], "input_max": 1} | changes)

    assert raised.value.field == field
    assert words in raised.value.detail
    assert str(pickle.loads(pickle.dumps(raised.value))) == f"{field}: {raised.value.detail}"


GUESS = {"state": [0, 0], "spread": 1}


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"alpha": 0.5}, "alpha"),
        ({"tolerance": -1}, "tolerance[0]"),
        ({"sensors": {"noise": 0}, "estimate": GUESS}, "sensors.noise[0]"),
        ({"sensors": {"noise": 1}, "estimate": GUESS | {"spread": -1}}, "estimate.spread"),
        ({"sensors": {"noise": 1}, "estimate": {"state": [0, 0]}}, "estimate"),
        ({"sensors": {"noise": 1}, "estimate": GUESS | {"covariance": np.eye(2)}}, "estimate"),
    ],
)
def test_a_loop_that_cannot_open_names_the_keyword(changes, field):
    with pytest.raises(handsoff.InvalidRequestError) as raised:
        handsoff.Loop(MASS, input_max=1, **changes)

    assert raised.value.field == field
