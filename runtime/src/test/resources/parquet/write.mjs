// Writes the files beside it: `npm i @duckdb/node-api nodejs-polars@0.25.2 parquet-wasm apache-arrow && node write.mjs`.
// They were made by DuckDB 1.5, Polars (nodejs-polars 0.25) and arrow-rs (parquet-wasm 0.8). ParquetTest repeats the formulas.
import fs from "node:fs";
import { createRequire } from "node:module";
const require = createRequire(process.cwd() + "/");
const pl = require("nodejs-polars"), wasm = require("parquet-wasm/node"), arrow = require("apache-arrow");
const db = await (await require("@duckdb/node-api").DuckDBInstance.create()).connect();
const copy = (query, file, options = "") => db.run(`copy (${query}) to '${file}' (format parquet ${options})`);

const table = `select date '1969-12-01' + i::int as day, timestamp '1969-12-31 20:00' + to_hours(i) as hour,
    'shop ' || i % 3 as shop, 'row ' || i as label, case when i % 7 <> 3 then (i * i - 50)::double / 8 end as y,
    (i * i * 1000003 - 99)::bigint as big, ((i - 9) * 0.1)::float as single, i % 3 = 0 as flag,
    ((i - 9) * 1.001)::decimal(9, 3) as small, ((i - 9) * 1.001)::decimal(30, 3) as wide from range(150) t(i)`;
await copy(table, "duckdb-snappy.parquet");
await copy(table, "duckdb-v2-zstd.parquet", ", parquet_version v2, compression zstd");
await copy(table, "duckdb-gzip.parquet", ", compression gzip");
await copy("select 1 as y from range(9)", "brotli.parquet", ", compression brotli");
await copy(`select 4000000000::uinteger as u32, 18000000000000000000::ubigint as u64, -5::tinyint as i8, time '13:05' as clock,
    '2020-01-02 03:04:05'::timestamp_ns as nanos, '2020-01-02 03:04:05'::timestamp_ms as millis,
    timestamptz '2020-01-02 03:04:05+01' as instant, '00112233-4455-6677-8899-aabbccddeeff'::uuid as id, '\\xff'::blob as bytes,
    [1, 2] as list, {a: 1, b: {c: null::int}} as point, 'nan'::double as nan, 'infinity'::date as never`, "types.parquet");
const pandas = Object.entries({ m: "M", q: "Q-DEC", w: "W-SUN", a: "Y-DEC" })
  .map(([name, step]) => ({ name, field_name: name, numpy_type: `period[${step}]`, metadata: null }));
pandas.push({ name: null, field_name: "t", numpy_type: "datetime64[ns]", metadata: { timezone: "Asia/Tokyo" } });
await copy("select 601::bigint m, 201::bigint q, 2611::bigint w, 50::bigint a, timestamptz '2020-01-01 15:00:00+00' t", "pandas-notes.parquet",
  `, kv_metadata {pandas: '${JSON.stringify({ index_columns: ["t"], columns: pandas })}'}`);
await copy("select date '2020-01-01' + i::int as day, i as y from range(3) t(i)", "days.parquet", ", compression uncompressed");
await copy("select case when i < 2 then date '2020-01-04' + i::int end as day, i as y, 1 as z from range(3) t(i)", "undated.parquet");

pl.readParquet("duckdb-snappy.parquet").writeParquet("polars-lz4.parquet", { compression: "lz4" });
const write = (file, data, properties) => fs.writeFileSync(file, wasm.writeParquet(data, properties.build()));
write("arrow-v2-groups.parquet", wasm.readParquet(fs.readFileSync("duckdb-snappy.parquet")),
  new wasm.WriterPropertiesBuilder().setWriterVersion(wasm.WriterVersion.V2).setDictionaryEnabled(false).setMaxRowGroupSize(100)
    .setWriteBatchSize(40).setDataPageSizeLimit(100).setCompression(wasm.Compression.SNAPPY));
const days = [0, 1, 2, 3].map(i => Date.UTC(2020, 0, 1 + i, 15));
write("arrow-tokyo.parquet", wasm.Table.fromIPCStream(arrow.tableToIPC(new arrow.Table({
  day: arrow.vectorFromArray(days, new arrow.TimestampMillisecond("Asia/Tokyo")),
  y: arrow.vectorFromArray([1.5, -2, 0.25, 2 ** -20], new arrow.Float16()) }), "stream")), new wasm.WriterPropertiesBuilder());
