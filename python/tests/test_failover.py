"""Servers that drain, die, freeze, and ask for tokens and certificates."""

import subprocess

import numpy as np
import pytest
from numpy.testing import assert_allclose

import handsoff
from plants import MASS, flown

MOVE = {"input_max": 1, "input_change_max": 0.2, "target": {"state": [60, 0], "arrival_step": 30}}


def fly(loop, events):
    """Ten steps from noisy places, with a new target at step 2. Returns inputs and estimates."""
    noise, x, record = np.random.default_rng(1), np.zeros(2), []
    for step in range(10):
        if step == 2:
            loop.retarget(MOVE["target"])
        events.get(step, lambda: None)()
        u = loop.step([x[0] + noise.normal(0, 1e-4)])
        x = MASS.A @ x + MASS.B @ u
        record.append([*u, *loop.command.estimate.state])
    return np.array(record)


def test_a_loop_takes_its_estimate_target_and_clock_through_a_drain_and_a_crash(replica):
    first, second = (server.wait() for server in [replica(), replica()])
    keywords = MOVE | {
        "target": None,
        "time_scale": 5,
        "tolerance": 0,
        "sensors": {"c": [1, 0], "noise": 1e-4, "input_noise": 1e-5},
        "estimate": {"state": [0, 0], "spread": 1e-4},
    }
    with handsoff.Loop(MASS, **keywords) as loop:
        undisturbed = fly(loop, {})

    def crash():
        second.kill()
        replica(port=first.port)  # Not waited for: the step does that.

    with (
        handsoff.Server(first.address, second.address) as servers,
        handsoff.Loop(MASS, server=servers, **keywords) as loop,
    ):
        disturbed = fly(loop, {4: first.drain, 6: crash})

    assert np.abs(undisturbed[[3, 5], 0]).min() > 0.1, "both must fall within a burn"
    assert_allclose(disturbed, undisturbed, atol=1e-6)


def test_the_lookahead_bridges_a_frozen_server_and_no_late_reply_is_applied(replica):
    server = replica().wait()
    plan = handsoff.solve(MASS, [0, 0], server=server.address, **MOVE)
    with handsoff.Loop(MASS, server=server.address, timeout=2, lookahead=1, **MOVE) as loop:
        inputs = [loop.step([0, 0])]
        server.freeze()
        with pytest.warns(handsoff.LoopWarning, match="lookahead"):
            inputs.append(loop.step(plan.states[1]))
        assert loop.command is None
        assert_allclose(inputs, plan.inputs[:2])

        with pytest.raises(handsoff.DeadlineExceededError):
            loop.step(plan.states[2])
        server.thaw()

        # Step 2 had no input, so the actuator starts again from the trim.
        assert loop.step(flown(MASS, [0, 0], [*inputs, [0]])[-1]) == pytest.approx(0.2)
        assert loop.command.step == 3


@pytest.mark.parametrize("departure", ["retarget", "override"])
def test_a_lookahead_is_void_once_its_plan_is_left(replica, departure):
    server = replica().wait()
    handsoff.solve(MASS, [0, 0], server=server.address, **MOVE)
    with handsoff.Loop(MASS, server=server.address, timeout=2, lookahead=5, **MOVE) as loop:
        u = loop.step([0, 0])
        if departure == "retarget":
            loop.retarget([1, 0])
        server.kill()

        with pytest.raises(handsoff.UnavailableError, match=server.address):
            loop.step([0, 0], applied_inputs=u if departure == "retarget" else [0])
    with pytest.raises(handsoff.UnavailableError, match=server.address):
        handsoff.solve(MASS, [0, 0], server=server.address, **MOVE)


def test_tokens_and_mutual_tls(replica, tmp_path):
    for name in ("server", "client"):
        request = f"req -x509 -newkey rsa:2048 -nodes -subj /CN={name} -keyout {name}.key"
        extension = f"-addext subjectAltName=DNS:{name}.test -out {name}.crt"
        command = ["openssl", *request.split(), *extension.split()]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    (tmp_path / "token").write_text("sesame\n")
    flags = {
        "--token-file": "token",
        "--tls-cert": "server.crt",
        "--tls-key": "server.key",
        "--tls-client-ca": "client.crt",
    }
    address = replica(*(f"{flag}={tmp_path / file}" for flag, file in flags.items())).wait().address
    right = {
        "token": (tmp_path / "token").read_text,
        "tls_ca": tmp_path / "server.crt",
        "tls_server_name": "server.test",
        "tls_cert": tmp_path / "client.crt",
        "tls_key": tmp_path / "client.key",
    }

    def solve(server):
        return handsoff.solve((2, 1), 0.25, time="discrete", input_max=1, server=server).inputs[0]

    def step(server):
        with handsoff.Loop((2, 1), time="discrete", input_max=1, server=server) as loop:
            return loop.step(0.25)

    for call in (solve, step):
        with handsoff.Server(address, **right) as server:
            assert call(server) == [-0.5]
        wrong = handsoff.Server(address, **right | {"token": "guess"})
        with wrong, pytest.raises(handsoff.AuthenticationError):
            call(wrong)
    for change, error in (
        ({"tls_ca": tmp_path / "client.crt"}, handsoff.UnavailableError),
        ({"tls_server_name": "other.test"}, handsoff.UnavailableError),
        ({"tls_cert": None, "tls_key": None}, handsoff.UnavailableError),
        ({"tls_key": None}, handsoff.InvalidRequestError),
        ({"tls_ca": tmp_path / "token"}, handsoff.InvalidRequestError),
        ({"token": "two\nlines"}, handsoff.InvalidRequestError),
    ):
        with pytest.raises(error), handsoff.Server(address, **right | change) as server:
            solve(server)


def test_a_revised_window_keeps_its_box_through_a_drain(replica):
    first, second = (server.wait() for server in [replica(), replica()])
    box = {"output_min": [-1, None], "output_max": [1, None], "output_margin": [0.2, 0]}
    drift = np.array([0.0005, 0.001])
    x, places, inputs = np.zeros(2), [], []
    with (
        handsoff.Server(first.address, second.address) as servers,
        handsoff.Loop(MASS, server=servers, input_max=0.1, target=[0, 0], **box) as loop,
    ):
        loop.revise(forcing=drift, target={"window": 60})
        for step in range(300):
            if step == 20:
                first.drain()
            inputs.append(loop.step(x))
            x = MASS.A @ x + MASS.B @ inputs[-1] + drift
            places.append(x[0])

    assert np.abs(places).max() <= 1
    assert np.count_nonzero(inputs) < 30, "holding the first target would fire at every step"
    assert np.abs(inputs).sum() < 1.5 * 300 * drift[1]
