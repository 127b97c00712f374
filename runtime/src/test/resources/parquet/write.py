# Writes the files that it names: `pip install pandas pyarrow polars duckdb fastparquet && python write.py`.
# They were made by pandas 3.1, pyarrow 27, polars 2.2, DuckDB 2.0 and fastparquet 2026.11.
import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

steps = ["Q-MAR", "Q-NOV", "Y-JUN", "B", "2M", "15min", "W-WED", "ms"]
starts = ["1969-12-26", "1969-11-01", *["1969-12-26"] * 2, "1969-11-01", *["1969-12-26"] * 3]
periods = pd.DataFrame({step: pd.period_range(start, periods=3, freq=step) for step, start in zip(steps, starts)})
periods.to_parquet("pandas-periods.parquet")

wait = pd.to_timedelta(["90min", None, "49h"])
pd.DataFrame({
    "y": [1, 2, 3],
    **{unit: wait.as_unit(unit) for unit in ["s", "ms", "ns"]},
    "since": pd.to_timedelta([0, 1000, 2000], unit="D"),
    "london": pd.date_range("2024-01-01", periods=3, freq="h", tz="Europe/London"),
    "est": pd.date_range("2024-01-01", periods=3, freq="h", tz="EST"),
    "stamp": [631152000 + 86400 * i for i in range(3)],
}).to_parquet("pandas-types.parquet")
pd.DataFrame({"wait": wait}).to_parquet("fastparquet-lz4.parquet", engine="fastparquet", compression="lz4")

inner = pl.from_pandas(pd.DataFrame({"wait": wait, "day": pd.date_range("2024-01-01", periods=3, tz="Asia/Tokyo")}))
pl.read_parquet("pandas-periods.parquet").select("Q-MAR", inner=inner.to_struct()).write_parquet("polars-types.parquet")

duckdb.sql("""copy (select i as y, [interval 90 minute, null, interval 2 day + interval 1 hour][i + 1] as wait, interval 2 month as term,
    timestamptz '2024-01-01 00:00:00+00' + to_hours(24 * i) as t from range(3) r(i)) to 'duckdb-intervals.parquet'
    (kv_metadata {pandas: '{"columns": [{"name": "t", "metadata": {"timezone": "Mars/Gale"}}]}'})""")

yearly = pd.DataFrame({"y": [1, 2, 3]}, pd.RangeIndex(2000, 1985, -5, name="year"))
yearly.to_parquet("pandas-range.parquet", row_group_size=2)
pq.write_table(pa.Table.from_pandas(yearly).slice(1), "pandas-range-part.parquet")

shops = pd.DataFrame({"t": ["2020-01", "2020-02", "2020-03"], "a": [5, 6, 7], "b": [8, 9, 10]}, [7, 0, 3])
shops.to_parquet("pandas-sorted.parquet")
shops.to_parquet("fastparquet-sorted.parquet", engine="fastparquet")
shops.set_axis(pd.RangeIndex(3, name="row")).to_parquet("pandas-named-index.parquet")
