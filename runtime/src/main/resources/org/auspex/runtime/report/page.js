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
  root.querySelectorAll("table:has(thead)").forEach(offerCsv);
}

prepare(document);

const panel = document.getElementById("keys");
if (panel) {
  const picked = document.getElementById("picked");
  keyTable(panel, (key) => {
    canvasesIn(picked).forEach((canvas) => echarts.dispose(canvas));
    picked.replaceChildren(element("h2", key.name, "key"), key.template.content.cloneNode(true));
    prepare(picked);
  });
}

// A folded chart has no width until it is opened.
const resize = (root) => canvasesIn(root).filter((canvas) => canvas.clientWidth).forEach((canvas) => echarts.getInstanceByDom(canvas).resize({ width: "auto", height: "auto" }));
document.addEventListener("toggle", (event) => resize(event.target), true);
window.addEventListener("resize", () => resize(document));
window.matchMedia("print").addEventListener("change", () => resize(document));
document.querySelector("nav").addEventListener("click", (event) => {
  document.getElementById(event.target.getAttribute("href")?.slice(1))?.querySelector(":scope > details.whole")?.setAttribute("open", "");
});
