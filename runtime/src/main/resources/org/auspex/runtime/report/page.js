// Sets the page up, and fits it to the window and to paper.
const canvasesIn = (root) => [...root.querySelectorAll(".chart > div")];

// Messages quote the language between backticks.
function markCode(message) {
  const pieces = message.textContent.split("`");
  if (pieces.length % 2) message.replaceChildren(...pieces.map((piece, i) => (i % 2 ? element("code", piece) : piece)));
}

function prepare(root) {
  root.querySelectorAll(".note, aside li, h3").forEach(markCode);
  for (const figure of root.querySelectorAll(".chart")) {
    draw(figure);
    offerPictures(figure);
  }
  // A date must not break at its hyphens, but a long label may wrap.
  root.querySelectorAll("td.text").forEach((cell) => cell.classList.toggle("unbroken", /^\d{4}-\S*$/.test(cell.textContent)));
  root.querySelectorAll("table:has(thead)").forEach(offerCsv);
}

prepare(document);

const NO_ROOM = "The page had no room for this key's charts. The CSV files hold its results; to draw a few keys, choose them with `keep`.";
const LITTLE_ROOM = "The page had room for this key's forecast only. To see all of a few keys, choose them with `keep`.";
const panel = document.getElementById("keys");
if (panel) {
  const picked = document.getElementById("picked");
  keyTable(panel, (key) => {
    canvasesIn(picked).forEach((canvas) => echarts.dispose(canvas));
    picked.replaceChildren(element("h2", key.name, "key"), key.template?.content.cloneNode(true) ?? element("p", NO_ROOM, "note"));
    if (key.template?.hasAttribute("data-brief")) picked.append(element("p", LITTLE_ROOM, "note"));
    // The page opens with the total's sentence already.
    [...picked.querySelectorAll(".prose")].filter((sentence) => key.parts.length === 0 && sentence.nextElementSibling && document.getElementById("brief").textContent.includes(sentence.lastChild.textContent)).forEach((sentence) => sentence.remove());
    prepare(picked);
  });
}

// A folded chart has no width until it is opened.
function resize(root, size = { width: "auto", height: "auto" }) {
  for (const canvas of canvasesIn(root).filter((one) => one.clientWidth)) {
    const chart = echarts.getInstanceByDom(canvas);
    chart.resize(size);
    chart.getZr().flush();
    canvas.querySelector("svg").setAttribute("viewBox", `0 0 ${chart.getWidth()} ${chart.getHeight()}`);
  }
}

document.addEventListener("toggle", (event) => resize(event.target), true);
window.addEventListener("resize", () => resize(document));
// The paper's layout is not known yet when printing starts, so charts take its usual size and are then scaled to fit.
window.addEventListener("beforeprint", () => resize(document, PAPER));
window.addEventListener("afterprint", () => resize(document));
document.querySelector("nav").addEventListener("click", (event) => {
  document.getElementById(event.target.getAttribute("href")?.slice(1))?.querySelector(":scope > details.whole")?.setAttribute("open", "");
});
