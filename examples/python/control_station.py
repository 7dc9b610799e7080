"""Balances a simulated pendulum over a control stream.

It takes the address of a server. docs/matlab-python.md has the commands that generate the stubs
and run it.
"""

import queue
import sys

import grpc
from handsoff.v1 import solver_pb2 as api
from handsoff.v1 import solver_pb2_grpc
from scipy import signal

STEPS = 200


def rows(matrix):
    return [api.Vector(values=row) for row in matrix]


def plant_of(model, sample_period=0):
    """Converts a state-space model of SciPy or python-control. A continuous one needs a period."""
    # dt is None or 0 for a continuous model, and True for a discrete one without a period.
    if model.dt and model.dt is not True:
        if sample_period not in (0, model.dt):
            raise ValueError(f"the model is sampled at {model.dt} s, not {sample_period} s")
        sample_period = model.dt
    return api.Plant(
        a=rows(model.A.tolist()),
        b=rows(model.B.tolist()),
        time=api.TIME_DOMAIN_DISCRETE if model.dt else api.TIME_DOMAIN_CONTINUOUS,
        sample_period=sample_period,
    )


def advance(plant, state, inputs):
    """Stands in for the actuator, the pendulum and the sensors."""
    return [
        sum(gain * value for gain, value in zip([*a.values, *b.values], [*state, *inputs]))
        for a, b in zip(plant.a, plant.b)
    ]


def balance(solver):
    # control.ss takes the same arguments, and serves as well.
    pendulum = signal.StateSpace([[0, 1], [1, 0]], [[0], [1]], [[1, 0]], 0)
    problem = api.Problem(plant=plant_of(pendulum, sample_period=0.01), input_max=[1])
    sampled = solver.Analyze(api.AnalyzeRequest(problem=problem), timeout=30).plant

    # Each request gets exactly one reply, in order. None in the queue ends the stream.
    requests = queue.SimpleQueue()
    replies = solver.Control(iter(requests.get, None))

    def ask(**request):
        requests.put(api.ControlRequest(**request))
        reply = next(replies)
        if reply.HasField("rejected"):
            sys.exit(f"rejected: {reply.rejected.detail}")
        return reply

    try:
        ask(open=api.Open(problem=problem))
        state, fuel, active = [2.3, -2.6], 0, 0
        for step in range(STEPS):
            command = ask(measurement=api.Measurement(step=step, state=state)).command
            if command.outcome != api.OUTCOME_OPTIMAL:
                print(f"step {step}: {command.detail}", file=sys.stderr)
            state = advance(sampled, state, command.input)
            fuel += abs(command.input[0])
            active += command.input[0] != 0
        print(f"spent {fuel:.2f} in {active} of {STEPS} steps")
    finally:
        requests.put(None)


def main(address="localhost:50051"):
    # The server's replies may take 16 MiB, where gRPC stops at 4 MiB unless told otherwise.
    options = [("grpc.max_receive_message_length", 16 << 20)]
    with grpc.insecure_channel(address, options) as channel:
        try:
            balance(solver_pb2_grpc.SolverServiceStub(channel))
        except grpc.RpcError as error:
            sys.exit(f"{address}: {error.code().name}: {error.details()}")


if __name__ == "__main__":
    main(*sys.argv[1:])
