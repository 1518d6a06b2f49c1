// Conveniences. Every page, link and form also works without them.
"use strict";

const one = (selector, within = document) => within.querySelector(selector);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const narrow = matchMedia("(max-width: 56rem)");
const announce = (words) => { one("#announcer").textContent = words; };

function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const element = event.target.closest?.(selector);
    if (element) handle(event, element);
  });
}

async function fetchPage(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} answers ${response.status}`);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

// Files: drop them on a picker.

for (const type of ["dragover", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files") || !one(".drop")) return;
    event.preventDefault(); // a near miss would otherwise open the file in place of the page
    const zone = event.target.closest(".drop") ?? (all(".drop").length === 1 ? one(".drop") : null);
    for (const other of all(".drop")) other.classList.toggle("over", type === "dragover" && other === zone);
    if (type !== "drop" || !zone) return;
    const input = one("input", zone);
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
}
document.addEventListener("dragleave", () => all(".drop.over").forEach((zone) => zone.classList.remove("over")));

on("change", "input[type=file]", (_, input) => {
  const size = [...input.files].reduce((sum, file) => sum + file.size, 0);
  const most = Number(input.dataset.most);
  const tooMany = !input.multiple && input.files.length > 1;
  input.setCustomValidity(
    size > most ? `The app takes ${most / 2 ** 20} MB at a time.` : tooMany ? "Choose one file." : "",
  );
  input.reportValidity();
});

on("submit", "form[data-busy]", (_, form) => {
  const button = one("button.primary", form);
  const label = button.textContent;
  Object.assign(button, { textContent: form.dataset.busy, disabled: true });
  announce(form.dataset.busy);
  addEventListener("pageshow", () => Object.assign(button, { textContent: label, disabled: false }), { once: true });
});

async function followUpload() {
  while (one("#upload[data-working]")) {
    await new Promise((resume) => setTimeout(resume, 400));
    const page = await fetchPage(location.href);
    one("#upload").replaceWith(one("#upload", page));
    if (document.title !== page.title) announce(one("h1").textContent);
    document.title = page.title;
  }
}

// A filing: choosing a finding or a change shows its place on the page.

function placeViewer() {
  const viewer = one("#viewer");
  const home = (narrow.matches && one(".item.chosen")) || one(".review");
  if (home && viewer.parentNode !== home) home.append(viewer);
  const desk = one(".desk");
  const frame = one(".frame", desk);
  if (!frame) return;
  const [place, room] = [frame.getBoundingClientRect(), desk.getBoundingClientRect()];
  const height = narrow.matches ? room.height : Math.min(room.bottom, innerHeight) - room.top;
  desk.scrollTop += place.top - room.top - Math.max((height - place.height) / 2, 24);
  desk.scrollLeft += place.left - room.left - Math.max((room.width - place.width) / 2, 8);
}

let wanted = null;
async function showPlace(link) {
  const address = (wanted = link.href.split("#")[0]);
  const page = await fetchPage(address).catch(() => location.assign(address));
  if (!page || wanted !== address) return; // a later choice has overtaken it
  const turn = link.dataset.turn;
  one("#viewer").replaceWith(one("#viewer", page));
  history.replaceState(null, "", address);
  placeViewer();
  if (turn) (one(`[data-turn=${turn}]`) ?? one(".desk")).focus({ preventScroll: true });
  else one(".item.chosen").scrollIntoView({ block: "nearest" });
  announce(one(".sheet img")?.alt ?? "The text as read");
}

function choose(item) {
  for (const other of all(".item")) {
    other.classList.toggle("chosen", other === item);
    one(".choose", other).ariaCurrent = other === item ? "true" : null;
  }
  one(".choose", item).focus({ preventScroll: true });
  showPlace(one(".choose", item));
}

function stepInRedline(by) {
  const changes = all(".redline .differ, .redline .text :is(.changed, tr:has(ins, del))");
  const next = changes[changes.indexOf(one(".stepped")) + by];
  if (!next) return;
  one(".stepped")?.classList.remove("stepped");
  next.classList.add("stepped");
  next.tabIndex = -1;
  next.focus({ preventScroll: true });
  next.scrollIntoView({ block: next.offsetHeight < innerHeight / 2 ? "center" : "nearest" });
}

function step(by) {
  if (!one(".review")) return stepInRedline(by);
  const items = all(".review .item");
  const item = items[items.indexOf(one(".item.chosen")) + by];
  if (item) choose(item);
}

const isPlain = (event) => !(event.ctrlKey || event.metaKey || event.altKey || event.shiftKey);

on("click", ".review .item", (event, item) => {
  const busy = event.target.closest("a:not(.choose), details, .viewer") || !getSelection().isCollapsed;
  if (!isPlain(event) || (busy && !event.target.closest(".choose"))) return;
  event.preventDefault();
  choose(item);
});
on("click", ".review [data-turn]", (event, link) => {
  if (!isPlain(event)) return;
  event.preventDefault();
  showPlace(link);
});
on("click", "[data-step]", (_, button) => step(Number(button.dataset.step)));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") clearTrace();
  if (!isPlain(event) || event.target.closest("input, textarea, select")) return;
  const arrows = event.target.matches("a.choose") ? { ArrowDown: 1, ArrowUp: -1 } : {};
  const by = { j: 1, k: -1, ...arrows }[event.key];
  if (!by || !one("[data-step]")) return;
  event.preventDefault();
  step(by);
});

// A rule: choosing a word offers its place in the filed document.

function clearTrace() {
  one(".trace")?.remove();
  CSS.highlights?.delete("traced");
}

function characterAt(x, y) {
  const caret = document.caretPositionFromPoint?.(x, y);
  const range = caret ? null : document.caretRangeFromPoint(x, y);
  const [node, offset] = caret ? [caret.offsetNode, caret.offset] : [range.startContainer, range.startOffset];
  if (node.nodeType !== Node.TEXT_NODE) return null;
  // The caret falls between two characters, and the pointer may be on either.
  return [offset, offset - 1]
    .filter((at) => node.data[at]?.trim())
    .map((at) => rangeIn(node, at, at + 1))
    .find((letter) => [...letter.getClientRects()].some((box) => box.left <= x + 1 && x - 1 <= box.right));
}

function rangeIn(node, start, end) {
  const range = new Range();
  range.setStart(node, start);
  range.setEnd(node, end);
  return range;
}

document.addEventListener("click", (event) => {
  if (event.target.closest(".trace")) return;
  clearTrace();
  const text = event.target.closest("[data-trace]");
  if (!text || event.target.closest("a, .gap, .margin") || !getSelection().isCollapsed) return;
  const letter = characterAt(event.clientX, event.clientY);
  const run = letter?.startContainer.parentElement.closest("p, .subheading, td, th");
  const block = all("p, .subheading, tr", text).indexOf(run?.closest("tr") ?? run);
  if (block < 0) return;
  const { startContainer: node, startOffset: at } = letter;
  const before = rangeIn(run, 0, 0);
  before.setEnd(node, at);
  const word = rangeIn(node, node.data.slice(0, at).search(/\S*$/), at + node.data.slice(at).search(/\s|$/));
  const address = new URL(text.dataset.trace, location.href);
  address.searchParams.set("word", `${block}-${run.cellIndex ?? 0}-${[...before.toString()].length}`);

  const link = Object.assign(document.createElement("a"), { className: "trace", href: address });
  link.textContent = `Find “${word}” in the source ›`;
  one("main").append(link);
  const box = letter.getBoundingClientRect();
  link.style.top = `${scrollY + box.bottom + 6}px`;
  link.style.left = `${Math.max(8, Math.min(box.left - 24, innerWidth - link.offsetWidth - 24))}px`;
  CSS.highlights?.set("traced", new Highlight(word));
});

on("click", "[data-copy]", async (_, button) => {
  await navigator.clipboard.writeText(one(`#${button.dataset.copy}`).textContent);
  announce((button.textContent = "Copied"));
});

for (const element of all("[data-scripted]")) element.hidden = false;
for (const button of all("[data-copy]")) button.hidden = !navigator.clipboard;
const fold = () => all("[data-folds]").forEach((details) => { details.open = !narrow.matches; });
fold();
narrow.addEventListener("change", fold);
const inContents = one(".toc [aria-current]");
if (inContents && !narrow.matches) one(".side").scrollTop = inContents.offsetTop - innerHeight / 3;
if (one("#viewer")) {
  placeViewer();
  narrow.addEventListener("change", placeViewer);
  if (location.search.includes("show=") && !location.search.includes("logged=")) {
    one(".item.chosen")?.scrollIntoView({ block: "nearest" });
  }
}
followUpload().catch(() => location.reload());
