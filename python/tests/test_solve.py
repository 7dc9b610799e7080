import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal, sparse

import handsoff
from plants import MASS, SADDLE, SADDLE_FUEL, SADDLE_STATE, flown

A, B, C = SADDLE.A, SADDLE.B, SADDLE.C
SAMPLED = control.c2d(SADDLE, 0.01)
CONTINUOUS = {"time": "continuous", "sample_period": 0.01}


@pytest.mark.parametrize(
    ("system", "timing"),
    [
        (SADDLE, {"sample_period": 0.01}),
        (SAMPLED, {}),
        (SAMPLED, {"time": "discrete", "sample_period": 0.1 * 0.1}),
        (control.ss(SAMPLED.A, SAMPLED.B, C, 0, True), {}),
        (control.ss(A, B, C, 0, None), CONTINUOUS),
        (signal.StateSpace(A, B, C, 0), {"sample_period": 0.01}),
        (signal.StateSpace(A, B, C, 0).to_discrete(0.01), {}),
        (([[0, 1], [1, 0]], [0, 1]), CONTINUOUS),
        ((sparse.csr_array(A), B.astype(np.float32), C, 0), CONTINUOUS),
        ((np.asfortranarray(A + 0j), [Fraction(0), Fraction(1)]), CONTINUOUS),
        ((SAMPLED.A, SAMPLED.B), {"time": "discrete"}),
    ],
)
def test_every_form_of_the_papers_example_has_its_plan(system, timing):
    plan = handsoff.solve(system, np.array([[2.3], [-2.6]]), input_max=1, **timing)

    assert plan.outcome == "OPTIMAL"
    assert plan.objective == pytest.approx(SADDLE_FUEL, abs=1e-7)
    assert plan.inputs.shape == (36, 1)
    assert_allclose(plan.states, flown(SAMPLED, SADDLE_STATE, plan.inputs), atol=1e-9)


@pytest.mark.parametrize("system", [control.tf(2, [1, 0, -1]), signal.lti([], [1, -1], 2)])
def test_a_transfer_function_has_the_states_of_its_realisation(system):
    plan = handsoff.solve(system, [0.1, 0.2], sample_period=0.1, input_max=1)

    realised = system.to_ss()
    sampled = signal.StateSpace(realised.A, realised.B, realised.C, realised.D).to_discrete(0.1)
    assert len(plan.inputs) > 1
    assert_allclose(plan.states, flown(sampled, [0.1, 0.2], plan.inputs), atol=1e-9)


def test_a_flat_b_of_one_state_is_a_row():
    plan = handsoff.solve((2, [1, np.pi]), 1 / 3, time="discrete", input_max=np.inf)

    assert_allclose(plan.inputs, [[0, -2 / 3 / np.pi]], rtol=1e-15)
    assert plan.sample_period is None
    assert plan.impulse is None


def test_options_and_extras_reach_the_server():
    plan = handsoff.solve(
        SAMPLED,
        SADDLE_STATE,
        input_max=1,
        horizon_rule="fixed",
        horizon=50,
        predict_steps=100,
        want_costates=True,
    )

    assert (plan.stats.methods, plan.stats.horizon) == (("closed-form",), 50)
    assert plan.impulse == pytest.approx(SADDLE_FUEL * 0.01)
    assert_allclose(plan.states, flown(SAMPLED, SADDLE_STATE, plan.padded_inputs(99)), atol=1e-9)
    fires = np.abs(plan.costates @ SAMPLED.B).ravel() > 1 - 1e-9
    assert_array_equal(fires, plan.padded_inputs(50).ravel() != 0)


@pytest.mark.parametrize("engine", ["commons-math", "dual-simplex", "interior-point"])
def test_the_chosen_engine_answers(engine):
    target = {"state": [9, 0], "arrival_step": 10}
    plan = handsoff.solve(MASS, [0, 0], input_max=2, target=target, engine=engine)

    assert (plan.stats.engine, plan.fuel) == (engine, pytest.approx(2))


def test_a_state_out_of_reach_is_an_outcome():
    plan = handsoff.solve(SAMPLED, [2, 0], input_max=1)

    assert (plan.outcome, plan.has_plan, plan.fuel) == ("INFEASIBLE", False, None)
    assert (plan.inputs.shape, plan.states.shape) == ((0, 1), (0, 2))
    assert plan.escape_direction @ [2, 0] > 0
    with pytest.raises(ValueError, match="no plan: INFEASIBLE"):
        plan.padded_inputs(1)


def test_a_transfer_has_states_up_to_its_arrival():
    target = {"state": [1, None], "arrival_step": 10}
    limit = handsoff.Constraint(input=1, min=-np.inf, max=0.1, name="gentle")
    plan = handsoff.solve(MASS, [0, 0], input_max=1, target=target, constraints=[limit])

    assert_allclose(plan.inputs, [[0.1], [0.05 / 8.5]])
    assert_allclose(plan.states, flown(MASS, [0, 0], plan.padded_inputs(10)), atol=1e-12)
    assert [(c.name, c.step) for c in plan.contacts] == [("gentle", 0)]


def test_a_transfer_that_is_too_short_says_when_it_could_arrive():
    plan = handsoff.solve(MASS, [0, 0], input_max=1, target={"state": [25, 0], "arrival_step": 3})

    assert (plan.outcome, plan.earliest_arrival) == ("HORIZON_TOO_SHORT", 10)


def test_targets_and_limits_on_the_models_outputs():
    # In states that are neither the place nor the speed.
    mixed = control.similarity_transform(MASS, [[1, 2], [3, 5]])
    target = {"outputs": [10, None], "arrival_step": 6}
    plan = handsoff.solve(mixed, [0, 0], input_max=1, target=target, output_max=[None, 2])
    same = {"state": [10, None], "arrival_step": 6}
    plain = handsoff.solve(MASS, [0, 0], input_max=1, target=same, state_max=[np.inf, 2])

    assert_allclose(plan.inputs, [[1], [1]], atol=1e-9)
    assert_allclose(plan.outputs, plain.states, atol=1e-9)
    assert plan.outputs[-1, 0] == pytest.approx(10)
    tight = handsoff.solve(mixed, [0, 0], input_max=1, target=target, output_max=[None, 1.9])
    assert tight.outcome == "CONSTRAINTS_BROKEN"


def test_a_limit_on_an_output_counts_its_feedthrough():
    system = (MASS.A, MASS.B, [0, 1], 1)
    target = {"state": [3, None], "arrival_step": 6}
    plan = handsoff.solve(system, [0, 0], time="discrete", input_max=1, target=target, output_max=1)
    assert plan.outputs[0] == pytest.approx(plan.inputs[0])

    system = (MASS.A, MASS.B, [0, 1], 4)
    plan = handsoff.solve(system, [0, 0], time="discrete", input_max=1, target=target, output_max=1)
    assert plan.outcome == "OPTIMAL"
    assert plan.inputs[0] == pytest.approx(1 / 4)


def test_a_priced_limit_may_be_passed():
    target = {"state": [10, 0], "arrival_step": 10}
    plan = handsoff.solve(
        MASS, [0, 0], input_max=2, target=target, state_max=[None, 1], state_penalty=0.5
    )

    excess = np.maximum(plan.states[:, 1] - 1, 0).sum()
    assert (plan.outcome, excess) == ("OPTIMAL", pytest.approx(1))
    assert plan.objective == pytest.approx(plan.fuel + 0.5 * excess)


def test_forcing_and_change_limits():
    plan = handsoff.solve(
        MASS,
        [1, 0],
        forcing=[-0.5, -1],
        input_min=0,
        input_max=3,
        input_change_max=0.5,
        previous_input=2,
        time_scale=5,
    )

    assert_allclose(plan.trim, [1])
    assert plan.alpha == pytest.approx(np.exp(1 / 5))
    assert np.abs(np.diff([2, *plan.padded_inputs(100).ravel()])).max() == pytest.approx(0.5)


def test_analysis_has_the_plant_its_modes_and_the_reach():
    analysis = handsoff.analyze(SADDLE, [SADDLE_STATE, [2, 0]], sample_period=0.01, input_max=1)

    assert_allclose(analysis.plant.a, SAMPLED.A)
    assert_allclose(analysis.plant.b, SAMPLED.B)
    assert_array_equal(analysis.plant.forcing, [0, 0])
    assert_allclose(analysis.modes[analysis.anti_stable], [np.exp(0.01)])
    assert_allclose(analysis.reach, [1 / 0.3, 1 / 2], rtol=1e-3)
    assert analysis.zero_input_time is None


@pytest.mark.parametrize("state", [SADDLE_STATE, [[2.3], [-2.6]]])
def test_analysis_of_one_state_bounds_its_plan(state):
    time = handsoff.analyze(
        SAMPLED, state, input_max=1, transform=[[1, 1], [-1, 1]]
    ).zero_input_time

    assert time.steps == time.k0 + time.k1 >= time.feasible_horizon == 36


def test_threads_share_the_server_and_plans_are_plain_data():
    def solve(x):
        return handsoff.solve((2, 1), x, time="discrete", input_max=1)

    states = np.linspace(0.1, 0.5, 16)
    with ThreadPoolExecutor(4) as pool:
        plans = pickle.loads(pickle.dumps(list(pool.map(solve, states))))

    assert_allclose([plan.fuel for plan in plans], 2 * states)
