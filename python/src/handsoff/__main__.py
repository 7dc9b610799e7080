"""The `handsoff` command, from the jars that the package carries."""

import os
import subprocess
import sys

from handsoff import _java
from handsoff._errors import JavaError

_FAULT = 70


def main() -> None:
    arguments = sys.argv[1:]
    options = [f"-Dhandsoff.terminal={sys.stderr.isatty()}"]
    if arguments[:1] != ["serve"]:
        # Every other command is over before the optimising compiler pays off.
        options.append("-XX:TieredStopAtLevel=1")
    try:
        command = [*_java.command(*options), "-jar", str(_java.JAR), *arguments]
    except JavaError as missing:
        print(missing, file=sys.stderr)
        sys.exit(_FAULT)
    if os.name == "posix":
        os.execv(command[0], command)  # Signals then reach the JVM, so that a server drains.
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
