"""Runs Auspex on pandas or polars frames, and gives its tables back as frames."""

import re
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from os import PathLike, fspath
from pathlib import Path
from typing import Literal, overload

from . import _frames, _program
from ._frames import Frame
from ._result import AuspexError, AuspexWarning, DataError, ExpectationError, KeysFailed, Result, SpecError

__all__ = ["AuspexError", "AuspexWarning", "DataError", "ExpectationError", "Frame", "KeysFailed", "Result", "SpecError", "forecast", "run"]

Names = str | Sequence[str]
_NIXTLA = {"key": "unique_id", "time": "ds", "value": "y"}


@overload
def forecast(frame: Frame, horizon: int, *, full: Literal[False] = False, partial: bool = False, **options: Names | int | bool) -> Frame: ...
@overload
def forecast(frame: Frame, horizon: int, *, full: Literal[True], partial: bool = False, **options: Names | int | bool) -> Result: ...
def forecast(frame: Frame, horizon: int, *, full: bool = False, partial: bool = False, **options: Names | int | bool) -> Frame | Result:
    """Forecasts a frame as `auspex forecast` does a file, and gives the forecast's table; with `full`, the whole result.

    The options are that command's, as in `time="week"`, `key=["shop", "sku"]`, `value="units"`, `period=52` or `pretrained=True`.
    Columns that are called `unique_id`, `ds` and `y` need none.
    """
    table = _frames.Table.of(frame)
    implied = {option: column for option, column in _NIXTLA.items() if column in table.columns} if "ds" in table.columns else {}
    if table.zone:
        implied["zone"] = table.zone
    with tempfile.TemporaryDirectory(prefix="auspex-") as folder:
        file = table.write(Path(folder) / "frame.jsonl")
        result = _finish(["forecast", str(file), f"--horizon={horizon}", *_flags({**implied, **options})], "", Path(folder), [table], partial)
    return result if full else result[result.forecasts[0]]


def run(
    spec: str | PathLike[str],
    data: Mapping[str, Frame | str | PathLike[str]] | None = None,
    *,
    set: Mapping[str, str | float | bool] | None = None,
    partial: bool = False,
    **options: Names | PathLike[str] | int | bool,
) -> Result:
    """Runs a spec, which is the path of an `.apx` file or else its text.

    `data` puts a frame or a path in place of what a declaration of that name reads, and `set` replaces `let`s. The options are those of
    `auspex run`, as in `out="results"`, `keep="archive"`, `into="plan.db"` or `threads=2`. Keys that fail raise `KeysFailed`, unless `partial`.
    """
    is_text = isinstance(spec, str) and ("\n" in spec or not re.search(r"\.apx$", spec)) and " " in spec
    arguments = ["run", *_flags(options)]
    arguments += [f"--set={name}={str(value).lower() if isinstance(value, bool) else value}" for name, value in (set or {}).items()]
    tables: list[_frames.Table] = []
    with tempfile.TemporaryDirectory(prefix="auspex-") as folder:
        for name, given in (data or {}).items():
            if isinstance(given, str | PathLike):
                arguments.append(f"--data={name}={fspath(given)}")
            else:
                tables.append(_frames.Table.of(given))
                stem = name if name.isidentifier() else f"frame-{len(tables)}"
                arguments.append(f"--data={name}={tables[-1].write(Path(folder) / f'{stem}.jsonl')}")
        return _finish([*arguments, "-" if is_text else str(Path(spec).absolute())], str(spec) if is_text else "", Path(folder), tables, partial)


def _flags(options: Mapping[str, object]) -> list[str]:
    flags = []
    for name, given in options.items():
        for value in given if isinstance(given, list | tuple) else [given]:
            if value is not False and value is not None:
                flags.append("--" + name.replace("_", "-") + ("" if value is True else f"={value}"))
    return flags


def _finish(arguments: list[str], spec: str, folder: Path, tables: list[_frames.Table], partial: bool) -> Result:
    given = [argument.removeprefix("--out=") for argument in arguments if argument.startswith("--out=")]
    out = Path(given[0]) if given else folder / "out"
    ended = _program.call(arguments if given else [*arguments, f"--out={out}"], spec)
    told = _program.without_folder(ended.stderr, folder)
    errors = "\n".join(line for line in told.splitlines() if not line.startswith(("warning: ", "Picked up "))).strip().removeprefix("error: ")
    if ended.returncode not in (0, 1, 4) or not (out / "run.json").exists():
        raise (SpecError if ended.returncode == 2 else DataError)(errors or f"Java ended with the code {ended.returncode}")
    remarks = [line.removeprefix("warning: ") for line in told.splitlines() if line.startswith("warning: ")]
    result = Result(out, tables, remarks)
    for remark in remarks:
        warnings.warn(remark, AuspexWarning, stacklevel=3)
    if ended.returncode == 4 and not partial:
        raise KeysFailed(errors + "\n`partial=True` gives the other keys' results, with the table `failures`", result)
    if not all(expectation["holds"] for expectation in result.expectations):
        raise ExpectationError(errors, result)
    if ended.returncode == 4:
        warnings.warn("some keys failed, and the table `failures` lists them: " + errors, AuspexWarning, stacklevel=3)
    return result
