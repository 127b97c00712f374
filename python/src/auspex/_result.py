"""What a run gives, and how it can fail."""

import html
import json
from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from . import _frames


class Result(Mapping[str, _frames.Frame]):
    """A run's tables by name, each with the columns of its CSV file. In a notebook it shows the report."""

    def __init__(self, folder: Path, inputs: Sequence[_frames.Table], warnings: list[str]) -> None:
        files = json.loads((folder / "run.json").read_text(encoding="utf-8"))["files"]
        results = json.loads((folder / "results.json").read_text(encoding="utf-8"))
        self.csv: dict[str, str] = {name.removesuffix(".csv"): (folder / name).read_bytes().decode() for name in files if name.endswith(".csv")}
        self.figures: dict[str, Any] = results["results"]
        self.expectations: list[dict[str, Any]] = results["expectations"]
        self.warnings = warnings
        self.report: str = (folder / "report.html").read_text(encoding="utf-8")
        self._inputs = [_frames.Table(table.library, {name: [table.first(name)] for name in table.columns}) for table in inputs]

    @property
    def forecasts(self) -> list[str]:
        """The names of the tables that are forecasts."""
        return [name for name, text in self.csv.items() if "variable,time,mean,median" in text.partition("\n")[0]]

    def __getitem__(self, name: str) -> _frames.Frame:
        if name not in self.csv:
            raise KeyError(f"`{name}` has no table; the tables are {list(self.csv)}, and `.figures` has the rest")
        return _frames.read(self.csv[name], self._inputs)

    def __iter__(self) -> Iterator[str]:
        return iter(self.csv)

    def __len__(self) -> int:
        return len(self.csv)

    def __repr__(self) -> str:
        return f"<auspex.Result: {', '.join(self.csv)}>"

    def save_report(self, file: str | PathLike[str]) -> None:
        Path(file).write_text(self.report, encoding="utf-8")

    def _repr_html_(self) -> str:
        page = html.escape(self.report)
        return f'<iframe title="Auspex report" sandbox="allow-scripts allow-downloads" width="100%" height="800" srcdoc="{page}"></iframe>'


class AuspexError(Exception):
    """Its message is the program's own."""


class SpecError(AuspexError):
    """The spec or an option is wrong."""


class DataError(AuspexError):
    """The data are wrong, or the run failed."""


class _WithResult(AuspexError):
    def __init__(self, message: str, result: Result | None = None) -> None:
        super().__init__(message)
        self.result = result


class ExpectationError(_WithResult):
    """An `expect` failed; `.result` is whole."""


class KeysFailed(_WithResult):
    """Some keys of a panel failed; `.result` has the others, and the table `failures`."""


class AuspexWarning(UserWarning):
    """Something that should change how far a result is trusted."""
