"""Frames to files and back. Neither pandas nor polars is imported until it is needed."""

import csv
import datetime
import decimal
import importlib
import importlib.util
import io
import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

Frame: TypeAlias = Any
"""A pandas or polars data frame."""

_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?")
_AFTER_KEYS = ("variable", "time", "field", "model", "alert", "results", "expect")
_TEXTS = (*_AFTER_KEYS, "origin", "from", "to")


@dataclass(frozen=True)
class Table:
    """A frame's columns as lists of plain values."""

    library: str
    columns: dict[str, list[object]]

    @staticmethod
    def of(frame: Frame) -> "Table":
        library = next((name for kind in type(frame).__mro__ if (name := kind.__module__.split(".")[0]) in ("pandas", "polars")), None)
        if library is None:
            raise TypeError(f"Auspex takes a pandas or polars frame, and not a {type(frame).__name__}")
        if library == "polars":
            frame = frame.lazy().collect() if hasattr(frame, "lazy") else frame.to_frame()
            return Table(library, frame.to_dict(as_series=False))
        frame = frame if frame.ndim == 2 else frame.to_frame(frame.name or "value")
        if any(frame.index.names) or frame.index.dtype.kind not in "iu":
            frame = frame.reset_index(drop=all(name in frame.columns for name in frame.index.names))
        names = [str(name) for name in frame.columns]
        if len(set(names)) < len(names):
            raise ValueError("two columns of the frame have one name")
        return Table(
            library, {name: own.astype(object).where(own.notna(), None).tolist() for name, (_, own) in zip(names, frame.items(), strict=True)}
        )

    def first(self, name: str) -> object:
        return next((value for value in self.columns.get(name, []) if value is not None), None)

    @property
    def zone(self) -> str:
        """The name of the time zone that its times have; empty for none, and for UTC."""
        zones = (str(value.tzinfo) for value in map(self.first, self.columns) if isinstance(value, datetime.datetime))
        return next((zone for zone in zones if "/" in zone), "")

    def write(self, file: Path) -> Path:
        """As JSON Lines, in which numbers keep all their digits and text stays text."""
        encode = json.JSONEncoder(default=_plain).encode
        with file.open("w", encoding="utf-8") as lines:
            lines.writelines(encode(dict(zip(self.columns, row, strict=True))) + "\n" for row in zip(*self.columns.values(), strict=True))
        return file


def _plain(value: object) -> object:
    if isinstance(value, datetime.datetime) and value.tzinfo is None and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, decimal.Decimal):
        return float(value)
    # A fiscal quarter's own text would be taken for the calendar's.
    if start := getattr(value, "start_time", None):
        return _plain(start)
    return value.item() if hasattr(value, "item") else str(value)


def read(text: str, inputs: Sequence[Table]) -> Frame:
    """A result's CSV as a frame of the inputs' library. Keys have the type that they came with, and times are text."""
    header, *rows = csv.reader(io.StringIO(text, newline=""))
    keys = next((i for i, name in enumerate(header) if name in _AFTER_KEYS), 0)
    columns = {}
    for i, name in enumerate(header):
        given = next((type(table.first(name)) for table in inputs if name in table.columns), None)
        columns[name] = _typed(
            [row[i] for row in rows],
            is_text=i < keys or name in _TEXTS or given is str,
            is_whole=given is int and name not in _TEXTS and (i < keys or i == 0),
        )
    for library in [table.library for table in inputs] + ["pandas", "polars"]:
        if importlib.util.find_spec(library):
            return importlib.import_module(library).DataFrame(columns)
    raise ImportError("a table needs pandas or polars; `Result.csv` gives its text")


def _typed(cells: list[str], *, is_text: bool, is_whole: bool) -> Sequence[object]:
    if is_whole and all(re.fullmatch(r"-?\d+", cell) for cell in cells):
        return [int(cell) for cell in cells]
    if not is_text and all(not cell or _NUMBER.fullmatch(cell) for cell in cells):
        return [float(cell) if cell else math.nan for cell in cells]
    return [re.sub(r"^'(?=[-=+@\t\r])", "", cell) if cell else None for cell in cells]
