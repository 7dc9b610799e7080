"""The manual's Python, and the command that the package installs."""

import json
import re
import subprocess
import sysconfig
from pathlib import Path

import pytest

from plants import SADDLE_FUEL

ROOT = Path(__file__).parents[2]


def test_the_manual_prints_what_its_comments_say(tmp_path, monkeypatch, capsys):
    page = (ROOT / "docs/matlab-python.md").read_text()
    program = "".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL))
    promised = re.findall(r"print\(.*  # (.*)", program)
    monkeypatch.chdir(tmp_path)

    exec(program, {})

    assert len(promised) == 3
    assert capsys.readouterr().out.splitlines() == promised
    assert Path("approach.png").read_bytes().startswith(b"\x89PNG")


def test_the_command_solves_a_problem_file():
    command = Path(sysconfig.get_path("scripts"), "handsoff")

    run = subprocess.run(
        [command, "solve", ROOT / "examples/saddle-paper.yaml", "--json"],
        capture_output=True,
        text=True,
    )

    assert (run.returncode, run.stderr) == (0, "")
    assert json.loads(run.stdout)["objective"] == pytest.approx(SADDLE_FUEL)
