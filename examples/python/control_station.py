r"""Balances a simulated pendulum over a control stream.

Generate the stubs from the contract, then give the address of a server:

    protoc -I proto/src/main/protobuf --python_out=STUBS --grpc_out=STUBS \
        --plugin=protoc-gen-grpc="$(command -v grpc_python_plugin)" handsoff/v1/solver.proto
    PYTHONPATH=STUBS python3 examples/python/control_station.py localhost:50051

STUBS is any existing folder. On Debian the tools are python3-grpcio, python3-protobuf and
protobuf-compiler-grpc.
"""

import queue
import sys

import grpc
from handsoff.v1 import solver_pb2 as api
from handsoff.v1 import solver_pb2_grpc

STEPS = 200


def rows(matrix):
    return [api.Vector(values=row) for row in matrix]


def advance(plant, state, inputs):
    """Stands in for the actuator, the pendulum and the sensors."""
    return [
        sum(gain * value for gain, value in zip([*a.values, *b.values], [*state, *inputs]))
        for a, b in zip(plant.a, plant.b)
    ]


def balance(solver):
    pendulum = api.Plant(
        a=rows([[0, 1], [1, 0]]),
        b=rows([[0], [1]]),
        time=api.TIME_DOMAIN_CONTINUOUS,
        sample_period=0.01,
    )
    problem = api.Problem(plant=pendulum, input_max=[1])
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
