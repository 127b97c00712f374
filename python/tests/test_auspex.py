"""These run on the installed package."""

import datetime
import html
import re
from pathlib import Path

import auspex
import pandas as pd
import polars as pl
import pytest

SPEC = """
data sales = read("sales.csv", time: "ds", key: "unique_id", separator: ";")
let steps = 2
forecast ahead = predict(naive(sales.y), horizon: steps)
"""


def nixtla(*keys):
    months = pd.date_range("2020-01-01", periods=30, freq="MS")
    return pd.concat(pd.DataFrame({"unique_id": key, "ds": months, "y": [0.1 + 0.2 + (n + 1) * t for t in range(30)]}) for n, key in enumerate(keys))


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("AUSPEX_CACHE", str(tmp_path / "cache"))


@pytest.mark.filterwarnings("ignore::auspex.AuspexWarning")
def test_nixtlas_columns_need_no_options_and_lines_are_continued():
    ahead = auspex.forecast(nixtla(7, 12), horizon=3)
    assert list(ahead.columns[:4]) == ["unique_id", "variable", "time", "mean"]
    assert list(ahead.unique_id) == [7, 7, 7, 12, 12, 12]
    assert list(ahead.time[:3]) == ["2022-07", "2022-08", "2022-09"]
    assert list(ahead["median"]) == pytest.approx([30.3, 31.3, 32.3, 60.3, 62.3, 64.3], rel=0.02)


@pytest.mark.filterwarnings("ignore::auspex.AuspexWarning")
def test_a_series_with_an_index_of_periods_shows_its_report():
    series = pd.Series([5.0, 6, 4, 5, None, 5, 6, 4] * 3, index=pd.period_range("2020Q1", periods=24, freq="Q-MAR"), name="<b>units</b>")
    result = auspex.forecast(series, horizon=1, full=True)
    assert result[result.forecasts[0]].time[0] == "2025-Q2"
    assert html.unescape(re.search(r'srcdoc="([^"]*)"', result._repr_html_())[1]) == result.report


def test_polars_frames_come_back_with_their_keys_and_all_their_digits():
    frame = pl.DataFrame(
        {"unique_id": ["007", "007", "=1", "=1"], "ds": [datetime.date(2024, 1, day) for day in (1, 2, 1, 2)], "y": [1, 0.1 + 0.2, 2, 1.234]},
        strict=False,
    )
    Path("my spec.apx").write_text(SPEC)
    ahead = auspex.run("my spec.apx", data={"sales": frame}, set={"steps": 1})["ahead"]
    assert dict(zip(ahead["unique_id"], ahead["mean"], strict=True)) == {"007": 0.1 + 0.2, "=1": 1.234}
    assert isinstance(ahead, pl.DataFrame)


def test_a_specs_text_reads_from_the_current_folder_and_options_reach_the_command():
    nixtla("a").to_csv("sales.csv", sep=";", index=False)
    assert auspex.run(SPEC + "let total = sum(sum(sales.y), by: [])", keep="archive").figures["total"] == pytest.approx(444)
    assert Path("archive/ahead/2022-06.csv").exists()


def test_errors_are_exceptions_with_the_programs_messages():
    with pytest.raises(auspex.SpecError, match="`sales` has no column `z`"):
        auspex.run(SPEC.replace(".y", ".z"), data={"sales": nixtla("a")})
    with pytest.raises(auspex.DataError, match="stands twice"):
        auspex.run(SPEC, data={"sales": nixtla("a", "a")})
    with pytest.raises(auspex.ExpectationError, match="expectation failed") as failed:
        auspex.run(SPEC + "expect last(sales.y) < 40", data={"sales": nixtla("a", "b")})
    assert list(failed.value.result["failed-expectations"].unique_id) == ["b"]
    with pytest.raises(TypeError, match="not a list"):
        auspex.forecast([1, 2, 3], horizon=1)


def test_a_key_that_fails_is_never_passed_over_in_silence():
    data = {"sales": nixtla("a", "a", "b")}
    with pytest.raises(auspex.KeysFailed, match="key a"):
        auspex.run(SPEC, data)
    with pytest.warns(auspex.AuspexWarning, match="some keys failed"):
        assert set(auspex.run(SPEC, data, partial=True)["ahead"].unique_id) == {"b"}


def test_without_java_it_says_so(monkeypatch, tmp_path):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(auspex.AuspexError, match="needs Java 17"):
        auspex.run("let x = 1")


@pytest.mark.filterwarnings("ignore::auspex.AuspexWarning")
def test_the_manuals_examples_run():
    root = Path(__file__).parents[2]
    Path("air-passengers.csv").write_bytes((root / "examples/airline/air-passengers.csv").read_bytes())
    scope = {}
    exec("\n".join(re.findall(r"(?s)```python\n(.*?)```", (root / "docs/python.md").read_text())), scope)
    assert len(scope["ahead"]) == 12 and Path("air.html").exists()


def test_the_readmes_example_runs_in_a_clone(monkeypatch, capsys):
    monkeypatch.chdir(Path(__file__).parents[2])
    exec("\n".join(re.findall(r"(?s)```python\n(.*?)```", Path("README.md").read_text())), {})
    assert "1961-12" in capsys.readouterr().out
