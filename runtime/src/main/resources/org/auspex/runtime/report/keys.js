// The table of a panel's keys, which can be searched, sorted and drilled into.
const SMALL_CHART = { width: 110, height: 24 };
// A key of a hierarchy has this in the columns that it sums over.
const SUMMED = "(all)";
const ROWS_AT_ONCE = 1000;
const BY_NAME = new Intl.Collator("en", { numeric: true });

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const amount = (value) => number(value, Math.abs(value) < 1000 ? 3 : 4);

// `values` has null in the columns of other panels.
function readKey([values, warnings, past, ahead, end, [inSeason], error, scored], templates) {
  const key = { values, warnings: warnings || null, past, ahead, end: end || null, inSeason, error, scored, template: templates.get(JSON.stringify(values)) };
  key.parts = values.map((value, column) => [column, value]).filter(([, value]) => value !== null && value !== SUMMED);
  key.name = key.parts.map(([, value]) => value).join(" / ") || "Total";
  key.last = key.past.at(-1);
  key.forecast = key.ahead.at(-1);
  const base = inSeason ?? key.last;
  key.change = base > 0 && present(key.forecast) ? 100 * (key.forecast / base - 1) : null;
  key.searched = plain(key.name);
  return key;
}

function isWithin(key, whole) {
  const alike = key.values.every((value, column) => (value === null) === (whole.values[column] === null));
  return alike && key.parts.length > whole.parts.length && whole.parts.every(([column, value]) => key.values[column] === value);
}

function smallChart(key) {
  const all = [...key.past, ...key.ahead];
  const [low, high] = [Math.min(...all), Math.max(...all)];
  const make = (tag, attributes) => {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
    return made;
  };
  const { width, height } = SMALL_CHART;
  const corners = all.map((value, i) => `${(width * i) / Math.max(1, all.length - 1)},${height - 2 - ((height - 4) * (value - low)) / (high - low || 1)}`);
  const stroke = (some, color) => make("polyline", { points: some.join(" "), fill: "none", stroke: color, "stroke-width": 1.2 });
  const svg = make("svg", { width, height });
  svg.append(stroke(corners.slice(0, key.past.length), QUIET), stroke(corners.slice(Math.max(0, key.past.length - 1)), PALETTE[1]));
  return svg;
}

function keyTable(root, show) {
  const templates = new Map([...root.querySelectorAll(":scope > template")].map((one) => [JSON.stringify(JSON.parse(one.dataset.key)), one]));
  // Keys that only lead up to the forecasts come last.
  const keys = JSON.parse(root.querySelector("#key-rows").textContent).map((row) => readKey(row, templates)).sort((a, b) => present(b.forecast) - present(a.forecast));
  const scored = keys.find((key) => key.scored)?.scored;
  const ends = [...new Set(keys.map((key) => key.end).filter(present))];
  const seasonal = keys.some((key) => present(key.inSeason) && key.inSeason !== key.last);
  const columns = [
    { field: "last", title: "last value", text: amount },
    { field: "forecast", title: ends.length === 1 ? `forecast for ${ends[0]}` : "forecast", text: amount },
    ...(ends.length > 1 ? [{ field: "end", title: "for", text: String }] : []),
    ...(seasonal ? [{ field: "inSeason", title: "same season before", text: amount }] : []),
    { field: "change", title: seasonal ? "change on that" : "change", text: (value) => `${value >= 0.05 ? "+" : ""}${value.toFixed(Math.abs(value) < 10 ? 1 : 0).replace(/^-0\.0$/, "0.0")}%` },
    { field: "error", title: `error (MASE) of ${scored}`, text: (value) => value.toFixed(2) },
    { field: "warnings", title: "warnings", text: String },
  ].filter((column) => keys.some((key) => present(key[column.field])));
  const [table, search, trail, more, picked] = ["#key-table", "#key-search", "#key-trail", "#key-more", "#picked"].map((id) => root.querySelector(id));
  const state = { picked: keys[0], within: null, field: null, sign: 1 };

  const button = (text, action) => Object.assign(element("button", text), { onclick: action });
  const opener = (key) => button(key.name, () => {
    state.picked = key;
    if (keys.some((other) => isWithin(other, key))) state.within = key;
    fill();
    show(key);
    picked.scrollIntoView({ block: "nearest" });
  });

  function rowOf(key) {
    const row = element("tr", "", key === state.picked ? "picked" : "");
    row.appendChild(element("td", "", "text")).append(opener(key));
    row.append(...columns.map((column) => element("td", present(key[column.field]) ? column.text(key[column.field]) : "")));
    row.appendChild(element("td")).append(key.past.length + key.ahead.length > 2 ? smallChart(key) : "");
    return row;
  }

  function order(a, b) {
    const [x, y] = [a[state.field], b[state.field]];
    if (!present(x) || !present(y)) return present(y) - present(x);
    return state.sign * (typeof x === "string" ? BY_NAME.compare(x, y) : x - y);
  }

  function fill(most = ROWS_AT_ONCE) {
    const words = plain(search.value).split(/\s+/).filter(Boolean);
    const wanted = words.length > 0;
    const rows = keys.filter((key) => (wanted ? words.every((word) => key.searched.includes(word)) : !state.within || isWithin(key, state.within)));
    table.tBodies[0].replaceChildren(...(state.field ? rows.sort(order) : rows).slice(0, most).map(rowOf));
    more.textContent = rows.length < keys.length || rows.length > most ? `${number(Math.min(most, rows.length))} of ${number(keys.length)} keys are listed. ` : "";
    if (rows.length > most) more.append(button("List more", () => fill(4 * most)));
    const above = keys.filter((key) => state.within && !wanted && (key === state.within || isWithin(state.within, key)));
    const all = button("All keys", () => {
      state.within = null;
      fill();
    });
    trail.replaceChildren(...(above.length ? [all, ...above.flatMap((key) => [" › ", opener(key)])] : []));
  }

  for (const column of [{ field: "name", title: "key" }, ...columns]) {
    const head = table.tHead.rows[0].appendChild(element("th", "", column.field === "name" ? "text" : ""));
    head.append(button(column.title, () => {
      state.sign = state.field === column.field ? -state.sign : 1;
      state.field = column.field;
      table.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
      head.setAttribute("aria-sort", state.sign > 0 ? "ascending" : "descending");
      fill();
    }));
  }
  table.tHead.rows[0].append(element("th"));
  search.addEventListener("input", () => fill());
  fill();
  show(state.picked);
  // A total is the answer, and leads. Otherwise the table is, and the warnings and one key follow it.
  if (keys[0].parts.length === 0) document.getElementById("total").append(picked);
  else picked.before(...document.querySelectorAll("#warnings"));
}
