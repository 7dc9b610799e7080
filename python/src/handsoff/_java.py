"""Finds Java, and runs the server that the package carries."""

import os
import re
import shutil
import subprocess
import weakref
from pathlib import Path

from handsoff._errors import JavaError

JAR = Path(__file__).with_name("jars") / "handsoff.jar"

_REMEDY = "Install Java 17 or later, and put it on the PATH or set JAVA_HOME."
# By default the JVM prints its warnings to standard output, which is for results.
_QUIET = ("-XX:+DisplayVMOutputToStderr", "-Xlog:disable", "-Xlog:all=warning:stderr")


def command(*options: str) -> list[str]:
    """The Java in JAVA_HOME, or else the one on the PATH, with these options and JAVA_OPTS."""
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=Path(home, "bin") if home else None)
    if java is None:
        place = f"in JAVA_HOME, which is {home}" if home else "on the PATH"
        raise JavaError(f"handsoff found no Java {place}. {_REMEDY}")
    return [java, *_QUIET, *options, *os.environ.get("JAVA_OPTS", "").split()]


class ChildServer:
    """A server on loopback that ends when its standard input does.

    Only this process holds the other end of that pipe, and the system closes it however this
    process ends.
    """

    def __init__(self) -> None:
        main = ["-cp", str(JAR), "io.handsoff.cli.serve.ChildServer"]
        # Not in this process's group, or the Ctrl-C that stops one call would stop the server.
        self._process = subprocess.Popen(
            [*command("-XX:-UsePerfData"), *main],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._stop = weakref.finalize(self, _stop, self._process)
        try:
            self.address = f"127.0.0.1:{self._port()}"
        except BaseException:
            self._stop()
            raise

    def is_running(self) -> bool:
        return self._process.poll() is None

    def disown(self) -> None:
        """In a forked process, whose copy of the pipe would keep the server alive."""
        self._stop.detach()
        if self._process.stdin:
            self._process.stdin.close()

    def _port(self) -> int:
        assert self._process.stdout
        said = []
        with self._process.stdout as output:
            for line in output:
                if port := re.fullmatch(rb"port=(\d+)\s*", line):
                    return int(port[1])
                said.append(line.decode(errors="replace"))
        raise JavaError(f"handsoff's server did not start. {_REMEDY} Java said:\n{''.join(said)}")


def _stop(process: subprocess.Popen[bytes]) -> None:
    with process:  # Closes the pipes, and waits.
        process.kill()
