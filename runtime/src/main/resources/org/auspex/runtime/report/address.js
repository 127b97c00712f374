// The address holds the view, so that Back returns to the one before and a link shows what its sender saw.
// An example is #key.state=Victoria&key.purpose=Holiday&sort=-change. A key's columns stand in the order of the drilling.
const KEY_COLUMN = "key.";
const SETTINGS = ["search", "sort", "list", "at"];

function viewOf(hash) {
  const entries = [...new URLSearchParams(hash.slice(1))];
  const view = Object.fromEntries(entries.filter(([name]) => SETTINGS.includes(name)));
  view.path = entries.filter(([name]) => name.startsWith(KEY_COLUMN)).map(([name, value]) => [name.slice(KEY_COLUMN.length), value]);
  // A section's name by itself is an ordinary link to it.
  view.at ??= entries.find(([name, value]) => !value && document.getElementById(name))?.[0];
  return view;
}

function addressOf(view) {
  const entries = [...view.path.map(([column, value]) => [KEY_COLUMN + column, value]), ...SETTINGS.filter((name) => view[name]).map((name) => [name, view[name]])];
  return "#" + (entries.length === 1 && /^[\w-]+$/.test(view.at ?? "") ? view.at : new URLSearchParams(entries));
}

const currentView = () => viewOf(location.hash);

// Tells the page to show what the address holds. It scrolls only on `arriving` at a new place; after Back the browser does that.
function announce(arriving) {
  history.replaceState("seen", "");
  document.dispatchEvent(new CustomEvent("view", { detail: { view: currentView(), arriving } }));
}

function go(view) {
  if (addressOf(view) !== addressOf(currentView())) history.pushState(null, "", addressOf(view));
  announce(true);
}

// Changes the view where it stands. Back passes over the change, unless it is a `step` of its own.
function adjust(changes, step = false) {
  history[step ? "pushState" : "replaceState"](null, "", addressOf({ ...currentView(), at: "", ...changes }));
  announce(false);
}

function link(text, view) {
  return Object.assign(element("a", text), { href: addressOf(view) });
}

function followAddress() {
  document.addEventListener("click", (event) => {
    const target = event.target.closest("a[href^='#']");
    if (!target || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(viewOf(target.getAttribute("href")));
  });
  window.addEventListener("popstate", (event) => announce(event.state === null));
  announce(history.state === null);
}
