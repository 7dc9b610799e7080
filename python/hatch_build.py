"""Puts the stubs and the server into the package, from the project's archive.

Maven builds that archive, unless HANDSOFF_ARCHIVE names its zip file.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class StubsAndServer(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        project = Path(self.root)
        if (project / "PKG-INFO").exists():
            return  # A source distribution has both already.
        name = f"handsoff-{self.metadata.version}"
        archive = os.environ.get("HANDSOFF_ARCHIVE") or _built(project.parent) / f"{name}.zip"
        with tempfile.TemporaryDirectory() as folder:
            shutil.unpack_archive(archive, folder, "zip")
            unpacked = Path(folder, name)
            if not unpacked.is_dir():
                raise RuntimeError(f"{archive} is not the archive of {name}")
            _copy_jars(unpacked, project / "src/handsoff/jars")
            _generate_stubs(unpacked / "proto", project / "src")


def _built(checkout: Path) -> Path:
    maven = shutil.which("mvn")
    if maven is None or not (checkout / "pom.xml").exists():
        raise RuntimeError(
            "Building handsoff takes the whole checkout, a JDK 17 and Maven (mvn on the PATH)."
            " Its wheel needs only Java."
        )
    goal = ["-B", "-q", "-Dquick", "-Dmaven.test.skip", "-pl", "cli", "-am", "package"]
    subprocess.run([maven, *goal], cwd=checkout, stdin=subprocess.DEVNULL, check=True)
    return checkout / "cli/target/quick"


def _copy_jars(archive: Path, jars: Path) -> None:
    shutil.rmtree(jars, ignore_errors=True)
    for folder in ("lib", "third-party"):
        shutil.copytree(archive / folder, jars / folder)
    shutil.copy(archive / "handsoff.jar", jars)


def _generate_stubs(proto: Path, source: Path) -> None:
    outputs = [f"--{kind}_out={source}" for kind in ("python", "pyi", "grpc_python")]
    protoc = [sys.executable, "-m", "grpc_tools.protoc", "-I.", *outputs]
    subprocess.run([*protoc, "handsoff/v1/solver.proto"], cwd=proto, check=True)
    (source / "handsoff/v1/__init__.py").write_text('"""The stubs of the wire contract."""\n')
