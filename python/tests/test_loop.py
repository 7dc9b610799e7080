import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import handsoff
from plants import MASS, SADDLE, SADDLE_FUEL, SADDLE_STATE, flown

SAMPLED = control.c2d(SADDLE, 0.01)
SENSED = {
    "input_max": 1,
    "sensors": {"noise": 0.01, "input_noise": 1e-3},
    "estimate": {"state": [0, 0], "spread": 1},
}


def test_a_loop_spends_the_optimal_fuel():
    x, inputs = np.array(SADDLE_STATE), []
    with handsoff.Loop(SADDLE, sample_period=0.01, input_max=1, lookahead=3) as loop:
        for _ in range(100):
            inputs.append(loop.step(x))
            x = SAMPLED.A @ x + SAMPLED.B @ inputs[-1]

    assert np.abs(inputs).sum() == pytest.approx(SADDLE_FUEL)
    assert (loop.command.step, loop.command.lookahead.shape, loop.next_step) == (99, (3, 1), 100)
    with pytest.raises(handsoff.HandsoffError, match="closed"):
        loop.step(x)


def test_a_rejected_measurement_is_no_step():
    with handsoff.Loop(SAMPLED, input_max=1) as loop:
        loop.step(SADDLE_STATE, step=7)
        for state, step, field in (([1, np.nan], None, "state[1]"), ([0, 0], 7, "step")):
            with pytest.raises(handsoff.InvalidRequestError) as raised:
                loop.step(state, step=step)
            assert raised.value.field == field

        assert loop.step(SADDLE_STATE) == [1]
        assert loop.command.step == 8


def test_an_input_without_a_plan_comes_with_a_warning():
    with handsoff.Loop(SAMPLED, input_max=1) as loop:
        with pytest.warns(handsoff.LoopWarning, match="INFEASIBLE"):
            assert loop.step([2, 0]) == [-1]
        assert loop.command.cost_to_go is None


def test_a_retarget_moves_the_trim_and_a_refused_one_changes_nothing():
    with handsoff.Loop(SAMPLED, input_max=1) as loop:
        loop.retarget({"outputs": 0.2})
        with pytest.raises(handsoff.InvalidRequestError) as raised:
            loop.retarget([0.2, 1])

        assert raised.value.field == "target.state"
        assert_allclose(loop.target, [0.2, 0], atol=1e-9)
        assert_allclose([loop.step(loop.target), loop.trim], [[-0.2], [-0.2]])


def test_a_delayed_loop_plans_from_where_its_committed_inputs_lead():
    committed = [[0.5], [-0.25]]
    later = handsoff.solve(MASS, flown(MASS, [3, 0], committed)[-1], input_max=9, alpha=1.5)
    with handsoff.Loop(MASS, input_max=9, alpha=1.5) as loop:
        assert_allclose(loop.step([3, 0], committed_inputs=committed), later.inputs[0])
        assert loop.command.step == 2


def test_a_change_limit_counts_from_the_applied_input():
    with handsoff.Loop(MASS, input_max=1, input_change_max=0.1, alpha=1.5) as loop:
        assert loop.step([30, 0], applied_inputs=[0.7]) == pytest.approx(0.6)


def test_sensors_are_the_models_outputs_and_none_is_no_reading():
    with handsoff.Loop(MASS, **SENSED) as loop:
        loop.step([0.5, None])
        estimate = loop.command.estimate

    assert_allclose(estimate.state, [0.5, 0], atol=1e-3)
    assert_allclose(estimate.spread, [0.01, 1], rtol=1e-3)


def test_an_estimate_resumes_a_loop():
    with handsoff.Loop(MASS, **SENSED) as first:
        u = first.step([0.5, 0.1])
        with handsoff.Loop(MASS, **SENSED | {"estimate": first.command.estimate}) as second:
            first.step([0.6, 0.1])
            second.step([0.6, 0.1], applied_inputs=u)

    assert second.command.step == 1
    assert_allclose(second.command.estimate.state, first.command.estimate.state, rtol=1e-12)


def test_a_revision_holds_from_the_next_step_and_a_refused_one_changes_nothing():
    with handsoff.Loop(MASS, input_max=1, input_weights=3, time_scale=2) as loop:
        assert loop.step([30, 0]) == [-1]
        loop.revise(input_max=0.5, input_weights=None)
        with pytest.raises(handsoff.InvalidRequestError) as raised:
            loop.revise(input_max=[1, 1])
        assert raised.value.field == "input_max"
        assert loop.step([30, 0]) == [-0.5]

        reversed_engine = control.ss(MASS.A, -MASS.B, MASS.C, 0, 1)
        loop.revise(reversed_engine)
        assert loop.step([30, 0]) == [0.5]
        same = handsoff.solve(reversed_engine, [30, 0], input_max=0.5, time_scale=2)
        assert loop.command.cost_to_go == pytest.approx(same.objective)
