"""Starts the program that the package carries."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from ._result import AuspexError

_PROGRAM = Path(__file__).parent / "program"
_JAVA_OPTIONS = ("AUSPEX_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")


def _command(arguments: Sequence[str]) -> list[str]:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=str(Path(home) / "bin") if home else None)
    if java is None:
        raise AuspexError("Auspex needs Java 17 or later, and " + (f"JAVA_HOME, {home}, has none" if home else "there is no `java` on the PATH"))
    if sys.platform != "win32":
        return ["/bin/sh", str(_PROGRAM / "bin" / "auspex"), *arguments]
    # A batch file would mangle arguments, so on Windows Java is started directly. It refuses a second choice of garbage collector.
    tuned = any(re.search(r"GC\b|-Xm[nx]|@", os.environ.get(name, "")) for name in _JAVA_OPTIONS)
    files = ["jvm.options"] if tuned else ["jvm.options", "collector.options"]
    own = shlex.split(os.environ.get("AUSPEX_JAVA_OPTS", ""))
    return [java, *(f"@{_PROGRAM / 'lib' / file}" for file in files), *own, "-jar", str(_PROGRAM / "lib" / "auspex.jar"), *arguments]


def _environment() -> dict[str, str]:
    return {**os.environ, "AUSPEX_MANAGED": "1"}


def call(arguments: Sequence[str], text: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(_command(arguments), input=text, capture_output=True, encoding="utf-8", errors="replace", env=_environment(), check=False)


def without_folder(message: str, folder: Path) -> str:
    """A frame is known by its name, and not by the file that held it for a moment."""
    return re.sub(r"(?:" + re.escape(str(folder) + os.sep) + r"|\.\./)([\w-]+)\.jsonl", r"\1", message).replace(str(folder / "out") + os.sep, "")


def main() -> int:
    """The command `auspex`."""
    try:
        return subprocess.call(_command(sys.argv[1:]), env=_environment())
    except AuspexError as error:
        print(f"error: {error}", file=sys.stderr)
        return 3
