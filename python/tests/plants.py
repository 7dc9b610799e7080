"""The plants that several tests share, and a plain simulation to judge plans by."""

import control
import numpy as np

# The paper's first example.
SADDLE = control.ss([[0, 1], [1, 0]], [[0], [1]], [[1, 0]], 0)
SADDLE_STATE = [2.3, -2.6]
SADDLE_FUEL = 35.6686035

MASS = control.c2d(
    control.ss([[0, 1], [0, 0]], [[0], [1]], np.eye(2), 0, outputs=["place", "speed"]), 1
)


def flown(sampled, state, inputs):
    states = [np.array(state, float)]
    for u in inputs:
        states.append(sampled.A @ states[-1] + sampled.B @ u)
    return np.array(states)
