// Buttons that save a chart as a picture, and a chart's numbers or a table as CSV.
const PICTURE = { width: 900, height: 400, titleLine: 22 };
// In bytes: file systems allow 255 for a name, which has up to five parts.
const LONGEST_NAME_PART = 45;
const COLUMN_ORDER = ["history", "bars", "line", "dashed", "points", "band", "path"];

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

const titleOf = (section) => section.querySelector("h2").firstChild.textContent.trim();
const keyOf = (part) => part.closest("#picked")?.querySelector("h2.key").textContent ?? "";

// A chart or a table is known by its own heading, or else by the variable whose sentence precedes it.
function captionOf(part) {
  const before = part.previousElementSibling;
  if (before?.matches("h3, summary") && !before.querySelector("h2")) return before.textContent;
  return part.closest("section").querySelectorAll(".prose b").length > 1 && before?.matches(".prose") ? before.querySelector("b")?.textContent.slice(0, -1) ?? "" : "";
}

// The result, the key and the caption, with a number after it if that is not enough to tell it from the others of its section.
function nameOf(part, kind) {
  const section = part.closest("section");
  const alike = [...section.querySelectorAll(".chart, .scroll")].filter((other) => other.tagName === part.tagName && captionOf(other) === captionOf(part));
  return [titleOf(section), keyOf(part), captionOf(part), alike.length > 1 ? `${kind} ${alike.indexOf(part) + 1}` : kind];
}

// Only letters and digits are kept, so that no text from the data can make a path or another ending.
function download(parts, ending, url) {
  const safe = (part) => {
    const letters = [...part.replace(/[^\p{L}\p{M}\p{N}_]+/gu, "-")].slice(0, LONGEST_NAME_PART);
    while (new Blob(letters).size > LONGEST_NAME_PART) letters.pop();
    return letters.join("").replace(/^-|-$/g, "");
  };
  const name = [document.body.dataset.spec, ...parts].map(safe).filter(Boolean).join("-");
  Object.assign(element("a"), { download: `${name}.${ending}`, href: url }).click();
}

// A picture leaves the page, so it is drawn anew: at one size, with its titles and all of its legend.
function pictureOf(figure) {
  const section = figure.closest("section");
  const live = echarts.getInstanceByDom(figure.querySelector("div")).getOption();
  const [zoom] = live.dataZoom ?? [];
  const chart = between(contentOf(figure), startOf(figure) + (zoom?.startValue ?? 0), zoom && startOf(figure) + zoom.endValue + 1);
  const text = [keyOf(figure), titleOf(section), captionOf(figure)].filter(Boolean).join(": ");
  const width = PICTURE.width - 24;
  const top = 40 + PICTURE.titleLine * Math.ceil((10 * text.length) / width);
  const option = optionOf(chart, section.dataset.unit, { width: PICTURE.width, top, isPicture: true });
  const canvas = element("div");
  const picture = echarts.init(canvas, null, { renderer: "svg", width: PICTURE.width, height: PICTURE.height + option.grid.top });
  picture.setOption({
    ...option,
    backgroundColor: "#fff",
    legend: { ...option.legend, selected: live.legend[0].selected },
    title: { text, subtext: document.querySelector("h1").textContent, left: 4, top: 4, textStyle: { color: INK, fontSize: 16, lineHeight: PICTURE.titleLine, width, overflow: "break" }, subtextStyle: { color: QUIET, width, overflow: "truncate" } },
  });
  picture.getZr().flush();
  // XML allows no control characters.
  const svg = new XMLSerializer().serializeToString(canvas.querySelector("svg")).replace(/[\p{Cc}\ufffe\uffff]/gu, " ");
  picture.dispose();
  return "data:image/svg+xml;charset=utf-8," + encodeURIComponent(svg);
}

function savePng(figure) {
  const [image, name] = [new Image(), nameOf(figure, "chart")];
  image.onload = () => {
    const canvas = Object.assign(element("canvas"), { width: 2 * image.width, height: 2 * image.height });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    download(name, "png", canvas.toDataURL());
  };
  image.src = pictureOf(figure);
}

// A number of the page keeps its digits, and loses the marks between its thousands.
const fieldOf = (text, isName) => (!isName && /^[-+]?[\d,.]+(e-?\d+)?%?$/.test(text) ? { digits: text.replaceAll(",", "") } : text);

// A spreadsheet would run text that starts like a formula; an apostrophe in front keeps it text.
function saveCsv(name, rows) {
  const written = (field) => field.digits ?? (field && `"${(/^[=+\-@\t\r]/.test(field) ? "'" + field : field).replaceAll('"', '""')}"`);
  download(name, "csv", "data:text/csv;charset=utf-8," + encodeURIComponent("\ufeff" + rows.map((row) => row.map(written).join(",") + "\n").join("")));
}

// A row for each position, and a column for each line and each edge of a band, also where the chart opens on a part of them.
function numbersOf(chart) {
  const columns = chart.layers.flatMap((layer) => {
    const alike = chart.layers.filter((other) => other.name === layer.name && other.mark === layer.mark);
    const name = alike.length > 1 ? `${layer.name} ${alike.indexOf(layer) + 1}` : layer.name;
    const edges = layer.mark === "band" ? [[`${name} from`, layer.values], [`${name} to`, layer.upper]] : [[name, layer.values]];
    return edges.map(([title, values]) => ({ title, at: (position) => values[position - layer.offset], place: COLUMN_ORDER.indexOf(layer.mark) }));
  }).sort((a, b) => a.place - b.place);
  const row = (label, position) => [fieldOf(label), ...columns.map((column) => (present(column.at(position)) ? { digits: String(column.at(position)) } : ""))];
  return [[chart.axis || "time", ...columns.map((column) => column.title)], ...chart.labels.map(row)];
}

function offerSaving(place, actions) {
  const bar = element("p", "", "saving");
  bar.append(element("span", "Save as", "quiet"));
  for (const [label, action] of Object.entries(actions)) bar.appendChild(element("button", label)).onclick = action;
  place.after(bar);
  return bar;
}

const offerChart = (figure) => offerSaving(figure, {
  SVG: () => download(nameOf(figure, "chart"), "svg", pictureOf(figure)),
  PNG: () => savePng(figure),
  CSV: () => saveCsv(nameOf(figure, "chart"), numbersOf(contentOf(figure))),
});

const offerTable = (table) => offerSaving(table.parentElement, {
  CSV: () => saveCsv(nameOf(table.parentElement, "table"), [...table.rows].map((row) => [...row.cells].map((cell) => fieldOf(cell.textContent, cell.classList.contains("text"))))),
});
