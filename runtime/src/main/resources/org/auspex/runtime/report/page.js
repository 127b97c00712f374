// Sets the page up, and fits it to the window and to paper.
const MOST_FOLDED_ROWS_PRINTED = 60;

// Messages quote the language between backticks.
function markCode(message) {
  const pieces = message.textContent.split("`");
  if (pieces.length % 2) message.replaceChildren(...pieces.map((piece, i) => (i % 2 ? element("code", piece) : piece)));
}

function prepare(root) {
  root.querySelectorAll(".note, aside li, h3").forEach(markCode);
  for (const figure of root.querySelectorAll(".chart")) {
    draw(figure, openingOf(contentOf(figure)));
    offerHistory(figure, offerChart(figure));
  }
  // A date must not break at its hyphens, but a long label may wrap.
  root.querySelectorAll("td.text, th").forEach((cell) => cell.classList.toggle("unbroken", /^\d{4}-\S*$/.test(cell.textContent)));
  root.querySelectorAll("table:not(#key-table):has(thead)").forEach(offerTable);
}

function offerHistory(figure, bar) {
  const chart = contentOf(figure);
  const opening = openingOf(chart);
  if (opening === 0) return;
  const button = bar.insertBefore(element("button", "", "history"), bar.firstChild);
  const label = () => button.replaceChildren(startOf(figure) ? `Show the history from ${chart.labels[0]}` : "Show the forecast closer");
  button.onclick = () => {
    draw(figure, opening - startOf(figure));
    label();
  };
  label();
}

// A folded chart has no width until it is opened.
function resize(root, size = { width: "auto", height: "auto" }) {
  for (const canvas of [...root.querySelectorAll(".chart > div")].filter((one) => one.clientWidth)) {
    const chart = echarts.getInstanceByDom(canvas);
    chart.resize(size);
    chart.getZr().flush();
    canvas.querySelector("svg").setAttribute("viewBox", `0 0 ${chart.getWidth()} ${chart.getHeight()}`);
  }
}

// Paper cannot be unfolded. So it gets the short tables and the notes of each open section, but not the workings behind them.
function unfoldForPaper() {
  const folds = [...document.querySelectorAll("section > details:not(.whole, [open], :has(figure, details))")]
    .filter((fold) => fold.querySelectorAll("tr").length <= MOST_FOLDED_ROWS_PRINTED);
  folds.forEach((fold) => (fold.open = true));
  window.addEventListener("afterprint", () => folds.forEach((fold) => (fold.open = false)), { once: true });
}

// The links to sections keep the rest of the view.
const sectionLinks = [...document.querySelectorAll("header a")].map((one) => [one, one.getAttribute("href").slice(1)]);

function showSection({ detail: { view, arriving } }) {
  sectionLinks.forEach(([one, at]) => (one.href = addressOf({ ...view, at })));
  const section = document.getElementById(view.at === "keys" ? "key-list" : view.at);
  section?.querySelector(":scope > details.whole")?.setAttribute("open", "");
  if (arriving) section?.scrollIntoView();
}

prepare(document);
document.querySelectorAll("#keys").forEach((panel) => keyPanel(panel, prepare));
document.addEventListener("view", showSection);
followAddress();

document.addEventListener("toggle", (event) => resize(event.target), true);
window.addEventListener("resize", () => resize(document));
// The paper's layout is not known yet when printing starts, so charts take its usual size and are then scaled to fit.
window.addEventListener("beforeprint", () => {
  unfoldForPaper();
  resize(document, PAPER);
});
window.addEventListener("afterprint", () => resize(document));
