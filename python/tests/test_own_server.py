"""The server that the package starts, seen from outside its interpreter."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")

SOLVE = """
import os, sys, time, handsoff
def solve():
    print(handsoff.solve((2, 1), 0.25, time="discrete", input_max=1).fuel, flush=True)
solve()
"""


@contextmanager
def interpreter(rest):
    """Yields a Python that has solved once, and the id of its server."""
    with subprocess.Popen(
        [sys.executable, "-c", SOLVE + rest],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        bufsize=1,
        start_new_session=True,
    ) as python:
        try:
            assert python.stdout.readline() == "0.5\n"
            yield python, server_of(python.pid)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(python.pid, signal.SIGKILL)


def status(pid):
    """The name, the state and the parent of a process, if it is there."""
    with suppress(FileNotFoundError, ProcessLookupError):
        name, rest = Path(f"/proc/{pid}/stat").read_text().split("(", 1)[1].rsplit(")", 1)
        return name, rest.split()[0], int(rest.split()[1])
    return None, None, None


def server_of(parent):
    pids = [int(path.name) for path in Path("/proc").glob("[0-9]*")]
    (server,) = [pid for pid in pids if status(pid)[::2] == ("java", parent)]
    return server


def await_end(pid):
    deadline = time.monotonic() + 30
    while status(pid)[1] not in (None, "Z"):
        assert time.monotonic() < deadline, "the server lives on"
        time.sleep(0.02)


def listening_addresses(pid):
    sockets = {str(link.readlink()) for link in Path(f"/proc/{pid}/fd").iterdir()}
    tables = Path(f"/proc/{pid}/net").glob("tcp*")
    rows = [line.split() for table in tables for line in table.read_text().splitlines()[1:]]
    return [r[1].split(":")[0] for r in rows if r[3] == "0A" and f"socket:[{r[9]}]" in sockets]


def test_it_listens_on_loopback_alone_and_is_gone_before_a_quiet_exit():
    rest = "loop = handsoff.Loop((2, 1), time='discrete', input_max=1); print(flush=True); input()"
    with interpreter(rest) as (python, server):
        python.stdout.readline()
        (address,) = listening_addresses(server)
        assert address.endswith("0100007F")

        assert python.communicate("\n", timeout=30) == ("", "")
        assert python.returncode == 0
        assert status(server)[1] is None


def test_it_ends_with_a_killed_interpreter_though_a_fork_lives_on():
    rest = """
input()
if os.fork() == 0:
    try:
        solve()
    except handsoff.HandsoffError as error:
        print(error, flush=True)
time.sleep(60)
"""
    with interpreter(rest) as (python, server):
        python.stdin.write("\n")
        assert "forked after a call" in python.stdout.readline()
        python.kill()

        await_end(server)


def test_it_survives_a_ctrl_c_and_is_replaced_if_it_dies():
    # A job in a shell's background inherits an ignored SIGINT.
    rest = """
import signal; signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    print(flush=True); time.sleep(60)
except KeyboardInterrupt:
    solve()
input(); solve(); input()
"""
    with interpreter(rest) as (python, server):
        python.stdout.readline()
        os.killpg(python.pid, signal.SIGINT)
        assert python.stdout.readline() == "0.5\n"
        assert server_of(python.pid) == server

        os.kill(server, signal.SIGKILL)
        python.stdin.write("\n")
        assert python.stdout.readline() == "0.5\n"
        assert server_of(python.pid) != server


def run_without_java(arguments, **variables):
    environment = {k: v for k, v in os.environ.items() if k != "JAVA_HOME"} | variables
    return subprocess.run(
        [sys.executable, *arguments], env=environment, capture_output=True, text=True
    )


@pytest.mark.parametrize("variable", ["PATH", "JAVA_HOME"])
@pytest.mark.parametrize(("arguments", "code"), [(["-c", SOLVE], 1), (["-m", "handsoff"], 70)])
def test_a_missing_java_is_named(tmp_path, variable, arguments, code):
    run = run_without_java(arguments, **{variable: str(tmp_path)})

    assert run.returncode == code
    assert variable in run.stderr.splitlines()[-1].split(". ")[0]
    assert "Install Java 17 or later" in run.stderr.splitlines()[-1]


def test_a_java_that_cannot_run_the_server_is_quoted(tmp_path):
    java = tmp_path / "java"
    java.write_text("#!/bin/sh\necho UnsupportedClassVersionError >&2; exit 1\n")
    java.chmod(0o755)

    run = run_without_java(["-c", SOLVE], PATH=str(tmp_path))

    assert "JavaError: handsoff's server did not start. Install Java 17" in run.stderr
    assert run.stderr.rstrip().endswith("Java said:\nUnsupportedClassVersionError")
