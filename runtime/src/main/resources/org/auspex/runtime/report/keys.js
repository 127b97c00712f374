// Reads the keys of a panel, and finds how they lie within one another.
// A key of a hierarchy has this in the columns that it sums over.
const SUMMED = "(all)";
const BY_NAME = new Intl.Collator("en", { numeric: true });

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const percent = (value) => `${value >= 0.05 ? "+" : ""}${value.toFixed(Math.abs(value) < 10 ? 1 : 0).replace(/^-0\.0$/, "0.0")}%`;

// A key's `parts` are the columns and texts that name it. In whatever order, they give one text.
const identityOf = (parts) => parts.map((part) => JSON.stringify(part)).sort().join();
const levelOf = (key) => key.parts.map(([column]) => column);
const restricted = (key, level) => identityOf(key.parts.filter(([column]) => level.includes(column)));
const isCoarser = (level, other) => level.length < other.length && level.every((column) => other.includes(column));

const cellOf = (text, time, value = Number(text.replaceAll(",", ""))) => ({ text, time, value });

// `values` has null in the columns of other panels.
function readKey([values, warnings, shape, [last, inSeason, change, start, next, end, forecast], figures, error, scored], columns, templates) {
  const parts = values.map((value, i) => [columns[i], value]).filter(([, value]) => value !== null && value !== SUMMED);
  const name = parts.map(([, value]) => value).join(" / ") || "Total";
  const cells = new Map();
  const put = (id, text, time, value) => present(text) && cells.set(id, cellOf(text, time, value));
  figures.forEach(([title, time, text, isPast]) => cells.set(`result:${title}`, { ...cellOf(text, time), isPast }));
  put("last", last);
  put("next", start === end ? null : next, start);
  put("forecast", forecast, end);
  put("season", inSeason);
  put("change", present(change) ? percent(change) : null, "", change);
  put("error", error?.toFixed(2));
  put("warnings", warnings ? String(warnings) : null);
  const template = templates.get(JSON.stringify(values));
  return { parts, name, cells, shape, scored, isTotal: values.includes(SUMMED), searched: plain(name), templates: template ? [template] : [], parents: [], children: [] };
}

function grouped(keys, nameOf) {
  const groups = new Map();
  for (const key of keys) {
    const name = nameOf(key);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name).push(key);
  }
  return [...groups.values()];
}

const levelsOf = (keys) => grouped(keys, (key) => JSON.stringify(levelOf(key))).map((own) => ({ columns: levelOf(own[0]), keys: own }));
const hasForecast = (key) => key.cells.has("forecast");

// Two panels may name one thing, as a sum by state and a hierarchy's state do. It gets one row, which shows the results of both.
function absorb(key, twin) {
  key.isTotal ||= twin.isTotal;
  key.templates.push(...twin.templates);
  for (const [id, cell] of twin.cells) {
    if (!key.cells.has(id) && !(cell.isPast && hasForecast(key))) key.cells.set(id, cell);
  }
}

function withoutTwins(rows) {
  const keys = grouped(rows, (key) => identityOf(key.parts)).flatMap((alike) => {
    const [first, ...twins] = alike.sort((a, b) => hasForecast(b) - hasForecast(a));
    twins.forEach((twin) => absorb(first, twin));
    return first;
  });
  // A product is also the same key as itself under its family: there is just one such for each.
  const absorbed = new Set();
  const levels = levelsOf(keys.filter((key) => !key.isTotal)).sort((a, b) => a.columns.length - b.columns.length);
  for (const level of levels.filter((one) => !one.keys.some(hasForecast))) {
    const finer = levels.filter((other) => isCoarser(level.columns, other.columns))
      .map((other) => [other, new Map(other.keys.map((key) => [restricted(key, level.columns), key]))])
      .find(([other, byOwn]) => byOwn.size === other.keys.length)?.[1];
    for (const twin of level.keys.filter((key) => finer?.has(identityOf(key.parts)))) {
      absorb(finer.get(identityOf(twin.parts)), twin);
      absorbed.add(twin);
    }
  }
  return keys.filter((key) => !absorbed.has(key));
}

// A key's parents are the totals just above it: one in a nested hierarchy, and more where it is crossed.
function connect(keys, byIdentity) {
  const totals = levelsOf(keys.filter((key) => key.isTotal)).map((level) => level.columns);
  for (const level of levelsOf(keys)) {
    const above = totals.filter((columns) => isCoarser(columns, level.columns));
    const nearest = above.filter((columns) => !above.some((other) => isCoarser(columns, other)));
    for (const key of level.keys) {
      key.parents = nearest.map((columns) => byIdentity.get(restricted(key, columns))).filter((parent) => parent?.isTotal);
      key.parents.forEach((parent) => parent.children.push(key));
    }
  }
}

// Keys that only lead up to the forecasts come last, and the upper levels first. The rows come with the largest first, and stay so
// if the page had no room to draw them all, so that a list starts with keys that it can show.
function readKeys(root) {
  const columns = JSON.parse(root.querySelector("#key-columns").textContent);
  const templates = new Map([...root.querySelectorAll(":scope > template")].map((one) => [JSON.stringify(JSON.parse(one.dataset.key)), one]));
  const keys = withoutTwins(JSON.parse(root.querySelector("#key-rows").textContent).map((row) => readKey(row, columns, templates)));
  const byColumns = (a, b) => a.parts.map(([column], i) => columns.indexOf(column) - columns.indexOf(b.parts[i][0])).find(Boolean) ?? 0;
  const bySize = keys.some((key) => key.cells.size > 0 && key.templates.length === 0);
  keys.sort((a, b) => hasForecast(b) - hasForecast(a) || a.parts.length - b.parts.length || byColumns(a, b) || (bySize ? 0 : BY_NAME.compare(a.name, b.name)));
  const byIdentity = new Map(keys.map((key) => [identityOf(key.parts), key]));
  connect(keys, byIdentity);
  return { keys, bySize, find: (parts) => byIdentity.get(identityOf(parts)) };
}
