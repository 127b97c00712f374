"use strict";
// Draws a chart from the JSON inside its figure.
// After the first, Okabe and Ito's colours, which the colour-blind can tell apart. Further lines are dashed.
const PALETTE = ["#1f5fa8", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const ZOOMS_FROM = 240;
const PAPER = { width: 672, height: 280 };
const MOST_LEGEND_LINES = 4;
const INK = "#1c2430";
const QUIET = "#5c6675";

function number(value, digits = 6) {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  return size !== 0 && (size < 1e-4 || size >= 1e12) ? rounded.toExponential() : rounded.toLocaleString("en-US", { maximumFractionDigits: 10 });
}

const points = (layer, values) => values.map((value, i) => [layer.offset + i, value]);
const present = (value) => value !== null && value !== undefined;

// A polygon for each unbroken run; stacked areas would break where a band crosses zero.
function band(layer, color, depth) {
  const runs = [[]];
  layer.values.forEach((low, i) => {
    if (present(low) && present(layer.upper[i])) runs[runs.length - 1].push(i);
    else runs.push([]);
  });
  const outline = (run, api) => {
    const edge = (values) => run.map((i) => api.coord([layer.offset + i, values[i]]));
    const [low, high] = [edge(layer.values), edge(layer.upper)];
    const widen = (side) => (side.length > 1 ? side : [-6, 6].map((shift) => [side[0][0] + shift, side[0][1]]));
    return widen(low).concat(widen(high).reverse());
  };
  return {
    type: "custom",
    color: color ?? (depth > 0 ? "#8db3de" : "#cfdff1"),
    clip: true,
    emphasis: { disabled: true },
    encode: { x: 0, y: [1, 2] },
    data: layer.values.map((low, i) => [layer.offset + i, low, layer.upper[i]]).filter((row) => row.every(present)),
    renderItem: (params, api) => params.dataIndexInside > 0 ? null : {
      type: "group",
      children: runs.filter((run) => run.length).map((run) => ({
        type: "polygon",
        silent: true,
        shape: { points: outline(run, api) },
        style: { fill: color ?? PALETTE[0], opacity: 0.16 },
      })),
    },
  };
}

function line(layer, color, lineStyle) {
  const alone = (i) => !present(layer.values[i - 1]) && !present(layer.values[i + 1]);
  const anyAlone = layer.values.some((value, i) => present(value) && alone(i));
  return {
    type: "line",
    color,
    lineStyle,
    data: points(layer, layer.values),
    showSymbol: anyAlone,
    showAllSymbol: true,
    symbol: "circle",
    symbolSize: (value, params) => (!anyAlone || alone(params.dataIndex) ? 5 : 0),
    emphasis: { disabled: true },
  };
}

// What is drawn after the history starts from its last value.
function joined(layer, chart) {
  const last = chart.layers.find((one) => one.mark === "history" && one.offset === 0)?.values[layer.offset - 1];
  if (!present(last) || !["band", "line", "dashed", "path"].includes(layer.mark)) return layer;
  return { ...layer, offset: layer.offset - 1, values: [last, ...layer.values], upper: [last, ...layer.upper] };
}

// Whether the chart sets a fit, or past forecasts, against the data.
function runsOverData(chart) {
  const history = chart.layers.find((layer) => layer.mark === "history");
  const overlaps = (layer) => layer.mark === "line" && layer.values.some((value, i) => present(value) && present(history.values[layer.offset + i - history.offset]));
  return history !== undefined && !chart.layers.some((layer) => layer.mark === "band") && chart.layers.some(overlaps);
}

function series(layer, colors, depth, width) {
  const color = colors.get(layer.name);
  switch (layer.mark) {
    case "band": return band(layer, color, depth);
    case "history": return line(layer, INK, { width: 1.5 });
    case "dashed": return line(layer, PALETTE[1], { width: 1.5, type: "dashed" });
    case "path": return line(layer, "#7d8897", { width: 0.7, opacity: 0.5 });
    case "bars": return { type: "bar", color: "#8db3de", barCategoryGap: "10%", barMaxWidth: 60, data: points(layer, layer.values) };
    case "points": return { type: "scatter", color, symbolSize: 7, z: 4, data: points(layer, layer.values) };
    default: return line(layer, color, { width, type: [...colors.keys()].indexOf(layer.name) < PALETTE.length ? "solid" : "dashed" });
  }
}

// Built from text nodes, so that a name from the data can never become markup.
function tooltip(chart, position) {
  const box = document.createElement("div");
  const add = (text) => box.appendChild(document.createElement("div")).append(text);
  add(chart.labels[position]);
  for (const layer of chart.layers.filter((one) => one.mark !== "path").reverse()) {
    const [value, upper] = [layer.values, layer.upper].map((values) => values[position - layer.offset]);
    if (present(value)) add(`${layer.name}: ${number(value)}${present(upper) ? " to " + number(upper) : ""}`);
  }
  return box;
}

// Stray members are clipped rather than allowed to flatten everything else.
function limits(chart) {
  if (!chart.layers.some((layer) => layer.mark === "path")) return {};
  const values = chart.layers.filter((layer) => layer.mark !== "path").flatMap((layer) => layer.values.concat(layer.upper)).filter(present);
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const room = high - low;
  return { min: (all) => (all.min < low - room ? low - room / 10 : null), max: (all) => (all.max > high + room ? high + room / 10 : null) };
}

// Months and quarters are labelled at the starts of years, if there are enough of those.
function wholeYears(chart, zooms) {
  const starts = chart.labels.filter((label) => /^\d{4}-(01|Q1)$/.test(label));
  if (zooms || starts.length < 4) return {};
  const every = Math.ceil(starts.length / 12);
  return { formatter: (label) => label.slice(0, 4), alignMinLabel: null, alignMaxLabel: null, showMaxLabel: null, interval: (i, label) => starts.includes(label) && parseInt(label, 10) % every === 0 };
}

// How many lines a legend wraps to, on this screen or on paper, whichever is narrower.
function legendLines(names, screen) {
  const room = Math.min(screen, PAPER.width) - 30;
  let [lines, used] = [1, 0];
  for (const width of names.map((name) => 30 + 7 * name.length)) {
    if (used > 0 && used + width > room) [lines, used] = [lines + 1, 0];
    used += width;
  }
  return lines;
}

// A name that is wider than a phone would push the whole legend off the screen.
function shortened(name) {
  const most = Math.floor((document.body.clientWidth - 60) / 7);
  return name.length > most ? name.slice(0, most - 1) + "…" : name;
}

const contentOf = (figure) => JSON.parse(figure.querySelector("script").textContent);

function draw(figure) {
  const chart = contentOf(figure);
  const zooms = chart.labels.length > ZOOMS_FROM && !chart.axis;
  const unit = figure.closest("section").dataset.unit ?? "";
  const bars = chart.layers.some((layer) => layer.mark === "bars");
  const names = [...new Set(chart.layers.map((layer) => layer.name))];
  // A band takes the colour of the line that has its name.
  const colored = chart.layers.filter((layer) => ["line", "points"].includes(layer.mark));
  // Lines over the data start from orange, since blue is close to the data's ink.
  const first = runsOverData(chart) ? 1 : 0;
  const colors = new Map(colored.map((layer, i) => [layer.name, PALETTE[(first + i) % PALETTE.length]]));
  const lines = legendLines(names, document.body.clientWidth);
  const wraps = lines <= MOST_LEGEND_LINES;
  const canvas = figure.appendChild(document.createElement("div"));
  // A folded chart is drawn at some size, and takes its own when it is opened.
  const size = canvas.clientWidth ? {} : { width: 600, height: 300 };
  echarts.init(canvas, null, { renderer: "svg", ...size }).setOption({
    animation: false,
    textStyle: { color: QUIET },
    grid: { left: 8, right: 32, top: (unit ? 56 : 34) + (wraps ? 20 * (lines - 1) : 0), bottom: chart.axis || zooms ? 30 : 6, containLabel: true },
    dataZoom: zooms ? [{ type: "slider", height: 16, bottom: 6, filterMode: "weakFilter", showDetail: false, brushSelect: false }] : [],
    legend: { show: names.length > 1, type: wraps ? "plain" : "scroll", formatter: shortened,
      data: chart.layers[0].mark === "band" ? names.reverse() : names, top: 0, right: 8, icon: "roundRect", itemHeight: 4, itemWidth: 16 },
    tooltip: { trigger: "axis", confine: true, formatter: (hits) => tooltip(chart, hits[0].value[0]) },
    xAxis: { type: "category", data: chart.labels, name: chart.axis, nameLocation: "middle", nameGap: 26, boundaryGap: bars,
      axisLabel: { alignMinLabel: bars ? null : "left", alignMaxLabel: bars ? null : "right", hideOverlap: true, showMaxLabel: true, ...wholeYears(chart, zooms) }, axisLine: { onZero: false }, axisTick: { show: true, alignWithLabel: true } },
    yAxis: { type: "value", name: chart.axis ? "" : unit, nameTextStyle: { align: "left" }, scale: !bars, axisLabel: { formatter: (value) => number(value) }, splitLine: { lineStyle: { color: "#eef1f5" } }, ...limits(chart) },
    series: chart.layers.map((layer, depth) => ({ name: layer.name, zlevel: 0, ...series(joined(layer, chart), colors, depth, first || chart.labels.length > ZOOMS_FROM ? 1.2 : 2) })),
  });
}
