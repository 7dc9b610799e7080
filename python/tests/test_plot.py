import io
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import handsoff
from plants import MASS


@pytest.fixture
def plan():
    target = {"state": [9, 0], "arrival_step": 10}
    names = {"state_names": [r"$\bad{$", "speed"], "input_names": ["thrust"]}
    return handsoff.solve(MASS, [0, 0], input_max=1, target=target, **names)


def test_a_plot_shows_each_state_and_input_under_its_name(plan):
    figure = plan.plot()
    figure.savefig(io.BytesIO())

    place, speed, thrust = figure.axes
    assert [axes.get_ylabel() for axes in figure.axes] == [r"$\bad{$", "speed", "thrust"]
    assert_array_equal(place.lines[0].get_xydata(), np.c_[np.arange(11), plan.states[:, 0]])
    assert_array_equal(speed.lines[0].get_ydata(), plan.states[:, 1])
    assert_array_equal(thrust.patches[0].get_data().values, plan.inputs[:, 0])


def test_a_plane_marks_the_steps_that_fire(plan):
    path, fires, _ = plan.plot(plane=("speed", 0)).axes[0].lines

    assert_array_equal(path.get_xydata(), plan.states[:, ::-1])
    assert_array_equal(fires.get_xydata(), plan.states[[0, 9], ::-1])
    with pytest.raises(handsoff.InvalidRequestError, match="plane"):
        plan.plot(plane=("speed", "height"))


def test_many_states_share_a_panel():
    plan = handsoff.solve((0.5 * np.eye(8), np.ones(8)), np.ones(8), time="discrete", input_max=1)

    assert [axes.get_ylabel() for axes in plan.plot().axes] == ["states", "u[0]"]


def test_only_a_plot_needs_matplotlib_and_nothing_needs_scipy():
    program = """
import sys
sys.modules.update(matplotlib=None, scipy=None, control=None)
import handsoff
plan = handsoff.solve((2, 1), 0.25, time="discrete", input_max=1)
print(plan.fuel)
plan.plot()
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)

    assert run.stdout == "0.5\n"
    assert run.stderr.endswith("ImportError: A plot needs Matplotlib: pip install matplotlib\n")
