// Buttons that save a chart as a picture, or a table as CSV.
function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function download(source, ending, url) {
  const name = source.closest("section, #keys").id.replace("result-", "") || "auspex";
  Object.assign(element("a"), { download: `${name}-as-shown.${ending}`, href: url }).click();
}

function pictureOf(figure) {
  const svg = figure.querySelector("svg").cloneNode(true);
  svg.setAttribute("style", "background: #fff");
  return "data:image/svg+xml;charset=utf-8," + encodeURIComponent(new XMLSerializer().serializeToString(svg));
}

function savePng(figure) {
  const image = new Image();
  image.onload = () => {
    const canvas = Object.assign(element("canvas"), { width: 2 * image.width, height: 2 * image.height });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    download(figure, "png", canvas.toDataURL());
  };
  image.src = pictureOf(figure);
}

// A spreadsheet would run text that starts like a formula; an apostrophe in front keeps it text.
function csvOf(table) {
  const field = (cell) => {
    const text = cell.textContent;
    if (!cell.classList.contains("text") && /^[-+]?[\d,.]+(e-?\d+)?%?$/.test(text)) return text.replaceAll(",", "");
    return `"${(/^[=+\-@\t\r]/.test(text) ? "'" + text : text).replaceAll('"', '""')}"`;
  };
  return [...table.rows].map((row) => [...row.cells].map(field).join(",") + "\n").join("");
}

function offerSaving(place, actions) {
  const bar = element("p", "", "saving");
  for (const [label, action] of Object.entries(actions)) bar.appendChild(element("button", label)).onclick = action;
  place.after(bar);
}

const offerPictures = (figure) => offerSaving(figure, { SVG: () => download(figure, "svg", pictureOf(figure)), PNG: () => savePng(figure) });

const offerCsv = (table) =>
  offerSaving(table.parentElement, { CSV: () => download(table, "csv", "data:text/csv;charset=utf-8," + encodeURIComponent("\ufeff" + csvOf(table))) });
