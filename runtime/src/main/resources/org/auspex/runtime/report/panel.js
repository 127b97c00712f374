// The table of a panel's keys, which can be searched, sorted and drilled into, and the sections of the key that is chosen.
const SMALL_CHART = { width: 110, height: 24, steps: 99 };
const ROWS_AT_ONCE = 1000;
// A longer list scrolls in its place, and is not printed with a key that was chosen from it.
const SHORT_LIST = 25;
const NO_ROOM = "The page had no room for this key's charts, since larger keys come first. The CSV files hold its results; to draw a few keys, choose them with `keep`.";
const LITTLE_ROOM = "The page had room for this key's main results only, since larger keys come first. To see all of a few keys, choose them with `keep`.";
const NO_SUCH_KEY = "The address names a key that this page does not list.";

function smallChart([past = [], ahead = []]) {
  const all = [...past, ...ahead];
  if (all.length < 3) return "";
  const make = (tag, attributes) => {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
    return made;
  };
  const { width, height, steps } = SMALL_CHART;
  const corners = all.map((value, i) => `${(width * i) / (all.length - 1)},${height - 2 - ((height - 4) * value) / steps}`);
  const stroke = (some, color) => make("polyline", { points: some.join(" "), fill: "none", stroke: color, "stroke-width": 1.2 });
  const svg = make("svg", { width, height });
  svg.append(stroke(corners.slice(0, past.length), QUIET), stroke(corners.slice(Math.max(0, past.length - 1)), PALETTE[1]));
  return svg;
}

// The columns in which some keys have anything. A time that they share goes into the title; other times get a column.
function columnsOf(keys) {
  const seasonal = keys.some((key) => key.cells.has("season") && key.cells.get("season").text !== key.cells.get("last")?.text);
  const results = [...new Set(keys.flatMap((key) => [...key.cells.keys()]))].filter((id) => id.startsWith("result:"));
  return [
    ...results.map((id) => [id, id.slice("result:".length)]),
    ["last", "last value"],
    ["next", "forecast", "next forecast"],
    ["forecast", "forecast", "last forecast"],
    ...(seasonal ? [["season", "same season before"]] : []),
    ["change", seasonal ? "change on that" : "change on the last value"],
    ["error", `error (MASE) of ${keys.find((key) => key.scored)?.scored}`],
    ["warnings", "warnings"],
  ].flatMap(([id, title, undated = title]) => {
    const cell = (key) => key.cells.get(id);
    const times = [...new Set(keys.map(cell).filter(present).map((one) => one.time))];
    if (times.length < 2) return times.map((time) => ({ id, title, time, cell }));
    return [{ id, title: undated, cell }, { id: `${id}.time`, title: "for", cell: (key) => cell(key) && { text: cell(key).time, value: NaN } }];
  });
}

function sorted(keys, columns, sort = "") {
  const column = columns.find((one) => one.id === sort.replace(/^-/, ""));
  if (!column) return keys;
  const sign = sort.startsWith("-") ? -1 : 1;
  const kind = (cell) => (cell ? 1 + Number.isFinite(cell.value) : 0);
  return [...keys].sort((a, b) => {
    const [x, y] = [a, b].map(column.cell);
    return kind(y) - kind(x) || (x ? sign * (kind(x) > 1 ? x.value - y.value : BY_NAME.compare(x.text, y.text)) : 0);
  });
}

// The key's sentences stand under its name, so that no chart comes between the reader and an answer.
function sectionsOf(key) {
  const content = document.createDocumentFragment();
  content.append(...key.templates.map((template) => template.content.cloneNode(true)));
  const lead = element("div", "", "lead");
  for (const section of content.children) {
    const sentences = section.querySelectorAll(":scope > .prose");
    if (sentences.length !== 1 || !sentences[0].nextElementSibling) continue;
    const [sentence] = sentences;
    if (!sentence.querySelector("b")) sentence.prepend(element("b", `${titleOf(section)}:`), " ");
    // The page opens with the total's sentence already.
    if (key.parts.length === 0 && document.getElementById("brief").textContent.includes(sentence.lastChild.textContent)) sentence.remove();
    else lead.append(sentence);
  }
  content.prepend(lead);
  if (key.templates.length === 0) content.append(element("p", NO_ROOM, "note"));
  else if (key.templates.some((template) => template.hasAttribute("data-brief"))) content.append(element("p", LITTLE_ROOM, "note"));
  return content;
}

function keyPanel(root, prepare) {
  const { keys, bySize, find } = readKeys(root);
  const [listing, table, search, trail, more, picked] = ["#key-list", "#key-table", "#key-search", "#key-trail", "#key-more", "#picked"].map((id) => root.querySelector(id));
  const warnings = document.querySelectorAll("#warnings");
  const total = find([])?.children.length ? find([]) : undefined;
  // A key that has nothing but its past to show is left to a search, unless all are such.
  const filled = keys.filter((key) => [...key.cells.values()].some((cell) => !cell.isPast) || key.children.length > 0);
  const hasResults = filled.some((key) => [...key.cells].some(([id, cell]) => id !== "warnings" && !cell.isPast));
  const top = (hasResults ? filled : keys).filter((key) => key.parents.length === 0 && key !== total);
  const title = document.title;
  let [most, shown, csv] = [ROWS_AT_ONCE, undefined, undefined];

  // The way to a key keeps the order in which the reader took its columns.
  const pathTo = (key, from) => [...from.filter(([column, value]) => key.parts.some((part) => part[0] === column && part[1] === value)), ...key.parts.filter(([column]) => !from.some((part) => part[0] === column))];

  // The total whose next level is listed: the chosen key, or else the one that the reader came through.
  function wholeOf(key, path) {
    if (key.children.length) return key;
    return key.parents.find((parent) => parent === find(path.slice(0, parent.parts.length))) ?? key.parents[0];
  }

  function listed(view, whole) {
    const words = plain(view.search ?? "").split(/\s+/).filter(Boolean);
    if (words.length || view.list) return keys.filter((key) => words.every((word) => key.searched.includes(word)));
    return whole && whole !== total ? whole.children : [...(total?.children ?? []), ...top];
  }

  function heading(column, view) {
    const head = element("th", "", column.isName ? "text" : "");
    const button = head.appendChild(element("button", column.time ? `${column.title} for ` : column.title));
    if (column.time) button.append(element("span", column.time, "unbroken"));
    button.onclick = () => {
      const place = head.cellIndex;
      adjust({ sort: view.sort === column.id ? `-${column.id}` : column.id });
      table.tHead.rows[0].cells[place].firstChild.focus({ preventScroll: true });
    };
    if (view.sort?.replace(/^-/, "") === column.id) head.setAttribute("aria-sort", view.sort.startsWith("-") ? "descending" : "ascending");
    return head;
  }

  function fill(view, chosen) {
    const whole = view.path.length || total ? wholeOf(chosen, view.path) : undefined;
    const drills = whole && !view.search?.trim() && !view.list;
    const some = listed(view, whole);
    const way = whole ? pathTo(whole, view.path) : [];
    // The trail names the total, so a key within it goes by the rest of its name.
    const ownParts = (key) => key.parts.filter(([column]) => !drills || !levelOf(whole).includes(column));
    const levels = !drills || levelsOf(some).length === 1 ? [] : [{ id: "by", title: "by", isName: true, cell: (key) => ({ text: ownParts(key).map(([column]) => column).join(", ") }) }];
    const columns = [{ id: "key", title: "key", isName: true, cell: (key) => ({ text: key.name }) }, ...levels, ...columnsOf(drills ? [...some, whole] : some)];
    const rows = sorted(some, columns, view.sort);
    // A total opens its next level. Any other key leaves the list as it is.
    const opener = (key) => link(ownParts(key).map(([, value]) => value).join(" / ") || key.name,
      { ...(key.children.length ? { sort: view.sort } : { ...view, at: "" }), path: [...(drills ? way : []), ...ownParts(key)] });
    const rowOf = (key, name) => {
      const row = element("tr", "", key === chosen ? "picked" : "");
      row.append(name, ...columns.slice(1).map((column) => element("td", column.cell(key)?.text ?? "", column.isName ? "text quiet" : "")));
      row.appendChild(element("td")).append(smallChart(key.shape));
      return row;
    };
    table.tHead.rows[0].replaceChildren(...columns.map((column) => heading(column, view)), element("th"));
    table.tBodies[0].replaceChildren(...rows.slice(0, most).map((key) => {
      const name = element("td", "", "text");
      name.append(opener(key), key.children.length ? element("span", "", "opens") : "");
      return rowOf(key, name);
    }));
    table.tFoot.replaceChildren(drills ? rowOf(whole, element("th", whole.name, "text")) : "");
    csv = () => [columns.map((column) => column.title + (column.time ? ` for ${column.time}` : "")), ...[...rows, ...(drills ? [whole] : [])].map((key) => columns.map((column) => fieldOf(column.cell(key)?.text ?? "", column.isName)))];
    table.parentElement.classList.toggle("tall", rows.length > SHORT_LIST);
    listing.dataset.subject = view.search?.trim() || (drills ? whole.name : "");
    listing.classList.toggle("unprinted", view.path.length > 0 && !chosen.children.length && rows.length > SHORT_LIST);

    more.replaceChildren(rows.length < keys.length || rows.length > most ? `${number(Math.min(most, rows.length))} of ${number(keys.length)} keys are listed${bySize && !view.sort ? ", the largest first" : ""}. ` : "");
    if (rows.length > most) more.append(Object.assign(element("button", "List more"), { onclick: () => { most *= 4; fill(view, chosen); } }));
    else if (rows.length < keys.length && !view.search) more.append(link("List all", { ...view, list: "all", at: "keys" }));

    const above = [total, ...way.map((part, i) => find(way.slice(0, i + 1)))].filter((key) => key?.children.length);
    const steps = above.map((key) => (drills && key === chosen ? element("b", key.name) : link(key.name, { sort: view.sort, path: pathTo(key, way), at: key === total ? "keys" : "" })));
    if (above.length && !total) steps.unshift(link("All keys", { sort: view.sort, path: [], at: "keys" }));
    trail.replaceChildren(...steps.flatMap((step, i) => (i ? [" › ", step] : [step])));
  }

  // A page that opens with a total leads with that. Otherwise the table comes first, and the key that is chosen follows.
  function show(key, isOpening, isLost) {
    if (listing.parentElement !== root) picked.before(listing);
    listing.after(...warnings);
    picked.querySelectorAll(".chart > div").forEach((canvas) => echarts.dispose(canvas));
    const head = element("div", "", "chosen");
    head.append(Object.assign(element("h2", key.name, "key"), { tabIndex: -1 }), Object.assign(element("button", "other keys"), { onclick: () => listing.scrollIntoView() }));
    picked.replaceChildren(head, isLost ? element("p", NO_SUCH_KEY, "note warning") : "", sectionsOf(key));
    prepare(picked);
    if (!isOpening) picked.after(...warnings);
    else if (key === total) picked.querySelector("section")?.after(...warnings, listing);
    document.title = isOpening ? title : `${key.name} – ${title}`;
  }

  offerSaving(table.parentElement, { CSV: () => saveCsv(["keys", listing.dataset.subject], csv()) });
  search.addEventListener("input", () => adjust({ search: search.value }, !currentView().search));
  document.addEventListener("view", ({ detail: { view, arriving } }) => {
    const named = view.path.length ? find(view.path) : undefined;
    const isLost = view.path.length > 0 && !named;
    const chosen = named ?? total ?? top[0];
    if (search.value !== (view.search ?? "")) search.value = view.search ?? "";
    fill(named ? view : { ...view, path: [] }, chosen);
    if (shown !== identityOf(view.path)) show(chosen, view.path.length === 0, isLost);
    shown = identityOf(view.path);
    if (!arriving || view.at) return;
    if (view.path.length) {
      (chosen.children.length && !isLost ? listing : picked).scrollIntoView();
      picked.querySelector("h2").focus({ preventScroll: true });
    } else if (view.search || view.sort || view.list) listing.scrollIntoView();
  });
}
