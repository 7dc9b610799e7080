"""Real servers on loopback, run by the command that the package installs."""

import os
import re
import signal
import subprocess
import sys

import matplotlib
import pytest

matplotlib.use("agg")


class Replica:
    def __init__(self, *flags, port=0):
        ports = ["--port", str(port), "--metrics-port", "0", "--warm-up", "0"]
        self.process = subprocess.Popen(
            [sys.executable, "-m", "handsoff", "serve", *ports, *map(str, flags)],
            stderr=subprocess.PIPE,
            text=True,
        )

    def wait(self):
        for line in self.process.stderr:
            if listening := re.search(r" listening .*? port=(\d+) ", line):
                self.port = int(listening[1])
                self.address = f"127.0.0.1:{self.port}"
                return self
        raise AssertionError("the server did not start")

    def drain(self):
        self.process.terminate()
        assert self.process.wait(30) == 0

    def freeze(self):
        self.process.send_signal(signal.SIGSTOP)
        os.waitpid(self.process.pid, os.WUNTRACED)  # Its threads run on until each has the signal.

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)

    def kill(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def replica():
    """Starts a server with the given flags. It is killed after the test."""
    started = []

    def start(*flags, port=0):
        started.append(Replica(*flags, port=port))
        return started[-1]

    yield start
    for server in started:
        with server.process:
            server.kill()
