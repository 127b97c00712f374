"""Builds the program with Maven and puts it into the package. A source archive has it already, and so needs no Maven."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.config import BuilderConfig
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class ProgramHook(BuildHookInterface[BuilderConfig]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if (Path(self.root) / "src/auspex/program/lib/auspex.jar").exists():
            return
        clone = Path(self.root).resolve().parent
        maven = shutil.which("mvn")
        if maven is None:
            raise RuntimeError("building Auspex needs a JDK and Maven (`mvn`); a wheel needs only Java")
        options = ["-B", "-q", "-Dmaven.test.skip=true", "-Dassembly.skipAssembly=true", "-Plauncher", "-pl", "compiler", "-am"]
        subprocess.run([maven, *options, "package"], cwd=clone, check=True)
        folder = "auspex/program" if self.target_name == "wheel" else "src/auspex/program"
        places = {
            "compiler/src/main/dist/bin/auspex": "bin/auspex",
            "compiler/src/main/dist/lib": "lib",
            "compiler/target/launcher-build/auspex.jar": "lib/auspex.jar",
            "examples/ussr-growth/ussr-growth.apx": "examples/ussr-growth/ussr-growth.apx",
            "examples/ussr-growth/ussr.csv": "examples/ussr-growth/ussr.csv",
            "LICENSE": "LICENSE",
        }
        build_data["force_include"].update({str(clone / source): f"{folder}/{place}" for source, place in places.items()})
