"use strict";
// Draws a chart from the JSON inside its figure.
// After the first, Okabe and Ito's colours, which the colour-blind can tell apart. Further lines take them again, with dashes.
const PALETTE = ["#1f5fa8", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const SYMBOLS = ["circle", "triangle", "rect", "diamond"];
const ZOOMS_FROM = 240;
// A chart opens with so many past periods for each that is ahead, and with no fewer than the least.
const PAST_SHOWN = { each: 3, least: 8 };
const BAND_OPACITY = 0.16;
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
function band(layer, color) {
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
    color,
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
        style: { fill: color, opacity: BAND_OPACITY },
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

// No two rounds of the palette have the same dashes.
const dashesOf = (round) => (round === 0 ? [] : [round % 2 ? 7 : 2, 3, ...Array(Math.floor((round - 1) / 2)).fill([1, 3]).flat()]);

// A style for each mark and name, which no layer of another meaning has.
function stylesOf(chart) {
  const namesOf = (...marks) => [...new Set(chart.layers.filter((layer) => marks.includes(layer.mark)).map((layer) => layer.name))];
  const colored = [...new Set([...namesOf("line", "points"), ...namesOf("dashed")])];
  // Lines over the data start from orange, since blue is close to the data's ink.
  const first = runsOverData(chart) ? 1 : 0;
  const width = first || chart.labels.length > ZOOMS_FROM ? 1.2 : 2;
  const plainBands = namesOf("band").filter((name) => !colored.includes(name));
  return (layer) => {
    const [own, place] = [namesOf(layer.mark).indexOf(layer.name), first + colored.indexOf(layer.name)];
    const [color, round] = [PALETTE[place % PALETTE.length], Math.floor(place / PALETTE.length)];
    switch (layer.mark) {
      // A band takes the colour of the line that has its name. The others lie within one another, and so grow darker.
      case "band": return plainBands.includes(layer.name) ? { color: PALETTE[0], opacity: 1 - (1 - BAND_OPACITY) ** (plainBands.indexOf(layer.name) + 1) } : { color };
      case "history": return { color: INK, width: 1.5, dashes: dashesOf(own) };
      case "dashed": return { color, width: 1.5, dashes: [4, 3, ...dashesOf(round)] };
      case "path": return { color: "#7d8897", width: 0.7, opacity: 0.5, dashes: dashesOf(own) };
      case "bars": return { color: own ? PALETTE[own % PALETTE.length] : "#8db3de" };
      case "points": return { color, symbol: SYMBOLS[round % SYMBOLS.length] };
      default: return { color, width, dashes: dashesOf(round) };
    }
  };
}

function series(layer, { color, width, opacity, dashes, symbol }) {
  switch (layer.mark) {
    case "band": return band(layer, color);
    case "bars": return { type: "bar", color, barCategoryGap: "10%", barMaxWidth: 60, data: points(layer, layer.values) };
    case "points": return { type: "scatter", color, symbol, symbolSize: 7, z: 4, data: points(layer, layer.values) };
    default: return line(layer, color, { width, opacity, type: dashes.length ? dashes : "solid" });
  }
}

// The legend shows a line's dashes, since its colour alone may not tell it from another.
function legendEntry(name, { color, opacity, dashes, symbol }) {
  const stroke = (from, length) => `M${from} 0h${length}v3h${-length}z`;
  let [path, used] = ["", 0];
  for (let i = 0; dashes?.length && used < 20; i += 2) {
    path += stroke(used, dashes[i % dashes.length]);
    used += dashes[i % dashes.length] + dashes[(i + 1) % dashes.length];
  }
  return { name, icon: symbol ?? (dashes ? `path://${path || stroke(0, 20)}` : "rect"), itemStyle: { color, opacity } };
}

// As the page's tables do: to the second digit of half a band's width, or else to four digits.
function rounded(value, halfWidth) {
  const decimals = 1 - Math.floor(Math.log10(halfWidth));
  if (!(Math.abs(decimals) <= 8)) return Math.abs(value) >= 1e4 && Math.abs(value) < 1e12 ? number(Math.round(value), 12) : number(value, 4);
  const digits = Number.isInteger(value) && Number.isInteger(2 * halfWidth) ? 0 : Math.max(0, decimals);
  return (Math.round(value * 10 ** decimals) / 10 ** decimals + 0).toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

// Built from text nodes, so that a name from the data can never become markup.
function tooltip(chart, position) {
  const box = document.createElement("div");
  const add = (text) => box.appendChild(document.createElement("div")).append(text);
  const edges = (layer) => [layer.values, layer.upper].map((values) => values[position - layer.offset]);
  const bands = chart.layers.filter((layer) => layer.mark === "band" && edges(layer).every(present));
  add(chart.labels[position]);
  for (const layer of chart.layers.filter((one) => one.mark !== "path" && present(edges(one)[0])).reverse()) {
    const own = ["band", "line", "dashed"].includes(layer.mark) && (bands.find((one) => one.name === layer.name && chart.layers.some((other) => other.name === one.name && other !== one)) ?? bands.at(-1));
    const halfWidth = own ? (edges(own)[1] - edges(own)[0]) / 2 : NaN;
    add(`${layer.name}: ${edges(layer).filter(present).map((value) => rounded(value, halfWidth)).join(" to ")}`);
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

function legendLines(names, screen) {
  const room = screen - 30;
  let [lines, used] = [1, 0];
  for (const width of names.map((name) => 36 + 7 * name.length)) {
    if (used > 0 && used + width > room) [lines, used] = [lines + 1, 0];
    used += width;
  }
  return lines;
}

// A name that is wider than a phone would push the whole legend off the screen.
function shortened(name, screen) {
  const most = Math.floor((screen - 60) / 7);
  return name.length > most ? name.slice(0, most - 1) + "…" : name;
}

const contentOf = (figure) => JSON.parse(figure.querySelector("script").textContent);
const startOf = (figure) => Number(figure.dataset.start);

// The position at which a chart opens, so that a forecast has about a quarter of its width.
function openingOf(chart) {
  const starts = chart.layers.filter((layer) => ["line", "band"].includes(layer.mark) && layer.offset > 0).map((layer) => layer.offset);
  if (chart.axis || starts.length === 0) return 0;
  const past = Math.min(...starts);
  const wanted = Math.max(PAST_SHOWN.least, PAST_SHOWN.each * (chart.labels.length - past));
  return past > 1.3 * wanted ? past - wanted : 0;
}

function between(chart, start, end = chart.labels.length) {
  const layers = chart.layers.map((layer) => {
    const cut = (values) => values.slice(Math.max(0, start - layer.offset), Math.max(0, end - layer.offset));
    return { ...layer, offset: Math.max(0, layer.offset - start), values: cut(layer.values), upper: cut(layer.upper) };
  });
  return { ...chart, labels: chart.labels.slice(start, end), layers };
}

// `top` is the room for titles. A picture has no slider, and a legend however long or short.
function optionOf(chart, unit, { width, top = 0, isPicture = false }) {
  const zooms = chart.labels.length > ZOOMS_FROM && !chart.axis && !isPicture;
  const bars = chart.layers.some((layer) => layer.mark === "bars");
  const styleOf = stylesOf(chart);
  const names = [...new Set(chart.layers.map((layer) => layer.name))];
  const entries = names.map((name) => legendEntry(name, styleOf(chart.layers.findLast((layer) => layer.name === name))));
  // The page's legend must also fit on paper.
  const lines = legendLines(names, isPicture ? width : Math.min(width, PAPER.width));
  const wraps = isPicture || lines <= MOST_LEGEND_LINES;
  return {
    animation: false,
    textStyle: { color: QUIET },
    grid: { left: 8, right: 32, top: top + (unit ? 56 : 34) + (wraps ? 20 * (lines - 1) : 0), bottom: chart.axis || zooms ? 30 : 6, containLabel: true },
    dataZoom: zooms ? [{ type: "slider", height: 16, bottom: 6, filterMode: "weakFilter", showDetail: false, brushSelect: false }] : [],
    legend: { show: isPicture || names.length > 1, type: wraps ? "plain" : "scroll", formatter: (name) => shortened(name, width),
      data: chart.layers[0].mark === "band" ? entries.reverse() : entries, top, right: 8, itemHeight: 9, itemWidth: 20 },
    // Long names wrap, or the tooltip would be wider than a phone.
    tooltip: { trigger: "axis", confine: true, extraCssText: "width: max-content; max-width: min(24rem, 80vw); white-space: normal; overflow-wrap: anywhere; z-index: 2",
      formatter: (hits) => tooltip(chart, hits[0].value[0]) },
    xAxis: { type: "category", data: chart.labels, name: chart.axis, nameLocation: "middle", nameGap: 26, boundaryGap: bars,
      axisLabel: { alignMinLabel: bars ? null : "left", alignMaxLabel: bars ? null : "right", hideOverlap: true, showMaxLabel: true, ...wholeYears(chart, zooms) }, axisLine: { onZero: false }, axisTick: { show: true, alignWithLabel: true } },
    yAxis: { type: "value", name: chart.axis ? "" : unit, nameTextStyle: { align: "left" }, scale: !bars, axisLabel: { formatter: (value) => number(value) }, splitLine: { lineStyle: { color: "#eef1f5" } }, ...limits(chart) },
    series: chart.layers.map((layer) => ({ name: layer.name, zlevel: 0, ...series(joined(layer, chart), styleOf(layer)) })),
  };
}

function draw(figure, start) {
  const canvas = figure.querySelector("div") ?? figure.appendChild(document.createElement("div"));
  // A folded chart is drawn at some size, and takes its own when it is opened.
  const size = canvas.clientWidth ? {} : { width: 600, height: 300 };
  const option = optionOf(between(contentOf(figure), start), figure.closest("section").dataset.unit, { width: document.body.clientWidth });
  (echarts.getInstanceByDom(canvas) ?? echarts.init(canvas, null, { renderer: "svg", ...size })).setOption(option, { notMerge: true });
  figure.dataset.start = start;
}
