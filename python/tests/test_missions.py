"""Orbits, phases, norms and windows. The long objectives are those of HiGHS or Clarabel."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import handsoff
from plants import MASS, flown

ELLIPSE = handsoff.Orbit(semi_major_axis=7.6e6, eccentricity=0.1, true_anomaly=0.5)
CIRCLE = handsoff.Orbit(semi_major_axis=6.8e6)
START = [200, -5000, 80, 0, -0.2, 0]
APPROACH = {
    "sample_period": 30,
    "input_max": 0.02,
    "target": {"state": [0, -30, 0, 0, 0, 0], "arrival_step": 330},
    "phases": [handsoff.Phase(steps=range(40, 110), input_max=0)],
    "waypoints": [handsoff.Waypoint(step=260, state=[0, -250, 0, 0, 0, 0])],
}
EAST, NORTH, UP = np.eye(6)[:3]


def test_an_approach_with_an_eclipse_a_waypoint_and_a_corridor():
    walls = [
        {"state": side * axis + 0.18 * NORTH, "max": 0, "steps": {"first": 261}}
        for side in (1, -1)
        for axis in (EAST, UP)
    ]
    plan = handsoff.solve(ELLIPSE, START, constraints=walls, **APPROACH)

    assert (plan.outcome, plan.objective) == ("OPTIMAL", pytest.approx(0.0553410028))
    assert plan.lower_bound == pytest.approx(plan.objective)
    assert not plan.inputs[40:110].any()
    assert_allclose(plan.states[260], [0, -250, 0, 0, 0, 0], atol=1e-5)
    x = np.array(START)
    plants = handsoff.analyze(ELLIPSE, plant_steps=330, **APPROACH).plants
    for plant, u in zip(plants, plan.padded_inputs(330), strict=True):
        x = plant.a @ x + plant.b @ u + plant.forcing
    assert_allclose([x, plan.states[-1]], [plan.target] * 2, atol=1e-4)

    rest = handsoff.solve(ELLIPSE, plan.states[100], step=100, constraints=walls, **APPROACH)
    assert rest.fuel == pytest.approx(np.abs(plan.inputs[100:]).sum())
    assert len(rest.states) == 231


def test_a_landing_with_one_engine_above_a_glide_slope():
    lander = (np.eye(6, k=3), 0.1 * np.eye(6, 3, -3))
    slope = handsoff.Constraint(state=-2 * UP, norm=[{"state": EAST}, {"state": NORTH}], max=0)
    plan = handsoff.solve(
        lander,
        [50, 50, 100, -10, 0, -10],
        time="continuous",
        sample_period=1,
        forcing=[0, 0, 0, 0, 0, -0.1],
        input_names=["east", "north", "up"],
        input_max=10,
        groups=[["east", 1, "up"]],
        constraints=[slope],
        target={"state": np.zeros(6), "arrival_step": 35},
        engine="interior-point",
    )

    assert (plan.outcome, plan.objective) == ("OPTIMAL", pytest.approx(192.991225))
    assert plan.fuel == pytest.approx(np.linalg.norm(plan.inputs, axis=1).sum())
    assert plan.stats.methods[-1] == plan.stats.engine == "interior-point"


def test_a_window_in_a_ball():
    ball = [{"state": EAST, "offset": -40}, {"state": NORTH}, {"state": UP}]
    plan = handsoff.solve(
        CIRCLE,
        40 * EAST,
        sample_period=40,
        input_max=0.003,
        groups=[range(3)],
        constraints=[{"norm": ball, "max": 15}],
        target={"window": 150},
    )

    assert (plan.outcome, plan.objective) == ("OPTIMAL", pytest.approx(0.0129252944))
    assert len(plan.states) == 151
    assert np.linalg.norm(plan.states[:, :3] - [40, 0, 0], axis=1).max() == pytest.approx(15)
    assert len(plan.plot().axes) == 9


def test_impulses_on_an_orbit_whose_period_sets_the_step():
    # An offset across the orbit is an oscillation, which one impulse stops as it passes zero.
    rate = np.sqrt(3.986004418e14 / 6.8e6**3)
    target = {"state": np.zeros(6), "arrival_step": 40}
    plan = handsoff.solve(CIRCLE, 100 * UP, period=100, impulsive=True, input_max=1, target=target)

    assert plan.sample_period == pytest.approx(2 * np.pi / rate / 100)
    assert plan.impulse == pytest.approx(100 * rate)
    assert plan.inputs[25, 2] == pytest.approx(100 * rate)


def test_a_price_that_repeats_moves_the_burn():
    cheap = {"steps": {"first": 2, "last": 2, "repeats": True}, "input_weights": 0.1}
    plan = handsoff.solve(
        (1.1, 1), 0.1, time="discrete", input_max=1, period=4, phases=[cheap], step=3
    )

    assert_allclose(plan.inputs.ravel(), [0, 0, 0, -0.1 * 1.1**4])


def test_a_transfer_may_end_anywhere():
    target = {"state": [None], "arrival_step": 48}
    cooler = {"time": "discrete", "forcing": 1.6, "input_min": 0, "input_max": 3, "state_max": 24}
    plan = handsoff.solve((0.95, -0.3), 22, target=target, **cooler)

    assert plan.objective == pytest.approx(58.2073, abs=1e-4)
    assert plan.states[-1] == pytest.approx(24)


def test_passive_safety_holds_for_the_coast_after_each_step():
    wall = {"state": [1, 0], "max": 10, "coast_steps": 3}
    target = {"state": [9, None], "arrival_step": 12}
    plan = handsoff.solve(MASS, [0, 0], input_max=2, target=target, constraints=[wall])

    states = flown(MASS, [0, 0], plan.padded_inputs(12))
    assert plan.outcome == "OPTIMAL"
    assert (states @ [1, 3])[:12].max() == pytest.approx(10)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"system": ELLIPSE | {"eccentricity": 2}}, "system.eccentricity"),
        ({"phases": [{"steps": 3, "forcing": [1, 2]}]}, "phases[0].forcing"),
        ({"waypoints": [{"step": 3, "state": [np.inf, *[None] * 5]}]}, "waypoints[0].state[0]"),
        ({"groups": [[0, 7]]}, "groups[0]"),
        ({"state_max": 1e5, "state_margin": -1}, "state_margin[0]"),
    ],
)
def test_a_refusal_names_the_keyword(changes, field):
    with pytest.raises(handsoff.InvalidRequestError) as raised:
        handsoff.solve(**{"system": ELLIPSE, "state": START} | APPROACH | changes)

    assert raised.value.field.startswith(field)
