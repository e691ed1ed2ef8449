// The page's data and plotly.js are megabytes, so neither is read until it is wanted.

const IDLE_AFTER_MS = 2500;

let DATA;

/** What page.py stored in an element. It is compressed if its size is given. */
function storedText(id) {
  const { textContent, dataset } = byId(id);
  return dataset.size ? new TextDecoder().decode(inflate(atob(textContent), +dataset.size)) : textContent;
}

/** Reads the data and starts the page's own scripts, once. It waits for the page to be all there. */
function wake() {
  if (DATA || document.readyState === "loading") return;
  DATA = JSON.parse(storedText("data"));
  start();
}

function loadLibrary() {
  if (!window.Plotly) document.head.append(element("script", { text: storedText("library") }));
}

const loaded = new Promise((resolve) => addEventListener("load", resolve));

/** Settles once the page has loaded, and one of some elements is in view or within `margin` of it. */
async function inView(selector, margin) {
  await loaded;
  return new Promise((resolve) => {
    const seen = (entries) => entries.some((entry) => entry.isIntersecting) && resolve();
    const observer = new IntersectionObserver(seen, { rootMargin: margin });
    for (const node of document.querySelectorAll(selector)) observer.observe(node);
  });
}

const idle = loaded
  .then(() => new Promise((resolve) => setTimeout(resolve, IDLE_AFTER_MS)))
  .then(() => new Promise(window.requestIdleCallback ?? setTimeout));

const chartsWanted = Promise.race([idle, inView(".charts", "100px")]).then(wake);

inView("#replay-title, .replay", "0px").then(wake);
// A control that is reached before its part of the page was seen must answer all the same.
for (const type of ["focusin", "pointerdown", "click", "input", "change"]) {
  addEventListener(type, ({ target }) => target.closest?.("#replay-title, .replay") && wake(), true);
}
