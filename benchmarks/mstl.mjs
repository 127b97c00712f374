// The peer of benchmarks/hourly. Usage: node mstl.mjs TRAIN.csv HORIZON OUT.csv
import { readFileSync, writeFileSync } from "node:fs";
import { initSync, MSTL } from "@bsull/augurs/mstl";

const [train, horizon, out] = process.argv.slice(2);
initSync({ module: readFileSync(new URL("node_modules/@bsull/augurs/mstl_bg.wasm", import.meta.url)) });

const series = new Map();
for (const line of readFileSync(train, "utf8").trim().split("\n").slice(1)) {
  const [id, , value] = line.split(",");
  if (!series.has(id)) series.set(id, []);
  series.get(id).push(Number(value));
}

const lines = ["id,median,lo80,hi80,lo95,hi95"];
for (const [id, values] of series) {
  const model = MSTL.ets([24, 168]);
  model.fit(values);
  const [inner, outer] = [0.8, 0.95].map((level) => model.predict(Number(horizon), level));
  const columns = [inner.point, inner.intervals.lower, inner.intervals.upper, outer.intervals.lower, outer.intervals.upper];
  inner.point.forEach((_, step) => lines.push([id, ...columns.map((column) => column[step])].join(",")));
  model.free();
}
writeFileSync(out, lines.join("\n") + "\n");
