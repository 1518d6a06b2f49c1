// The draft editor: formatted paragraphs and tables, saved as counsel types. Without it the form has plain text.
// drafting/draft/rich_text.py reads and writes the same document.
import * as pm from "./vendor/prosemirror.js";

const QUIET = 1500; // milliseconds without typing, after which the draft is saved
const LABEL = /^(\(\w{1,7}\)|\w{1,3}\.|•)\s/;
const TAGS = { text: "p", rule: "h2", heading: "h3", footnote: "p" };

const mark = (tag, ...others) => ({ parseDOM: [{ tag }, ...others], toDOM: () => [tag, 0] });
const pasted = (tag, role) => ({
  tag,
  getAttrs: (element) => ({ role, depth: Number(element.className.match(/\bdepth-(\d)/)?.[1] ?? 0) }),
});
const schema = new pm.Schema({
  nodes: {
    doc: { content: "(paragraph | table)+" },
    paragraph: {
      content: "inline*",
      attrs: { role: { default: "text" }, depth: { default: 0 } },
      parseDOM: [
        { tag: "del", ignore: true },
        pasted("p.footnote", "footnote"), pasted("p, li", "text"), pasted("h1, h2", "rule"), pasted("h3, h4, h5, h6", "heading"),
      ],
      toDOM: ({ attrs }) => [TAGS[attrs.role], { class: `${attrs.role} depth-${attrs.depth}` }, 0],
    },
    ...pm.tableNodes({ cellContent: "paragraph+" }),
    text: { group: "inline" },
    line_break: { group: "inline", inline: true, selectable: false, parseDOM: [{ tag: "br" }], toDOM: () => ["br"] },
  },
  marks: {
    bold: mark("strong", { tag: "b", getAttrs: (element) => !/font-weight:\s*normal/.test(element.getAttribute("style")) && null }),
    italic: mark("em", { tag: "i" }),
    underline: mark("u"),
    superscript: { ...mark("sup"), excludes: "superscript subscript" },
    subscript: { ...mark("sub"), excludes: "superscript subscript" },
  },
});
const { nodes, marks } = schema;

function insertTable(state, dispatch) {
  if (pm.isInTable(state)) return false;
  const row = (cell) => nodes.table_row.create(null, [cell.createAndFill(), cell.createAndFill()]);
  const table = nodes.table.create(null, [nodes.table_header, nodes.table_cell, nodes.table_cell].map(row));
  const at = state.selection.$to.depth ? state.selection.$to.after(1) : state.selection.to;
  const change = state.tr.insert(at, at === state.doc.content.size ? [table, nodes.paragraph.create()] : table);
  dispatch?.(change.setSelection(pm.TextSelection.near(change.doc.resolve(at + 1))).scrollIntoView());
  return true;
}

const setRole = (role) => (state, dispatch) => {
  if (pm.isInTable(state)) return false;
  const change = state.tr;
  state.doc.nodesBetween(state.selection.from, state.selection.to, (node, at) => {
    if (node.isTextblock) change.setNodeMarkup(at, null, { role, depth: role === "rule" ? 0 : node.attrs.depth });
    return false;
  });
  dispatch?.(change);
  return true;
};

function lineBreak(state, dispatch) {
  dispatch?.(state.tr.replaceSelectionWith(nodes.line_break.create()).scrollIntoView());
  return true;
}

// A new paragraph is ordinary text, as far in as the one that it follows.
const newParagraph = pm.splitBlockAs((node, atEnd) => (
  atEnd ? { type: nodes.paragraph, attrs: { role: "text", depth: node.attrs.depth } } : null
));

const COMMANDS = {
  undo: pm.undo, redo: pm.redo,
  text: setRole("text"), rule: setRole("rule"), heading: setRole("heading"),
  ...Object.fromEntries(Object.entries(marks).map(([name, type]) => [name, pm.toggleMark(type)])),
  table: insertTable, "row-above": pm.addRowBefore, "row-below": pm.addRowAfter, column: pm.addColumnAfter,
  "delete-row": pm.deleteRow, "delete-column": pm.deleteColumn, "delete-table": pm.deleteTable,
  "header-row": pm.toggleHeaderRow, merge: pm.chainCommands(pm.mergeCells, pm.splitCell),
};
const KEYS = {
  "Mod-z": pm.undo, "Mod-y": pm.redo, "Shift-Mod-z": pm.redo, "Mod-b": COMMANDS.bold, "Mod-i": COMMANDS.italic,
  Enter: pm.chainCommands(newParagraph, pm.baseKeymap.Enter), "Shift-Enter": lineBreak,
  Tab: pm.goToNextCell(1), "Shift-Tab": pm.goToNextCell(-1),
};

function hangingLabels(state) {
  const found = [];
  state.doc.forEach((node, at) => {
    if (node.attrs.depth && LABEL.test(node.textContent)) found.push(pm.Decoration.node(at, at + node.nodeSize, { class: "labelled" }));
  });
  return pm.DecorationSet.create(state.doc, found);
}

function isOn(name, state) {
  const { $from, from, to, empty } = state.selection;
  if (!marks[name]) return $from.parent.attrs.role === name;
  return empty ? Boolean(marks[name].isInSet(state.storedMarks ?? $from.marks())) : state.doc.rangeHasMark(from, to, marks[name]);
}

const form = document.querySelector("form.editor");
const status = form.querySelector("[role=status]");
const buttons = [...form.querySelectorAll("[data-command]")];
const sheet = form.querySelector("[data-document]");

const view = new pm.EditorView(sheet, {
  state: pm.EditorState.create({
    doc: schema.nodeFromJSON(JSON.parse(sheet.dataset.document)),
    plugins: [pm.history(), pm.keymap(KEYS), pm.keymap(pm.baseKeymap), pm.gapCursor(), pm.tableEditing()],
  }),
  attributes: { role: "textbox", "aria-multiline": "true", "aria-label": "Text of the rules", "aria-describedby": "how-to-edit" },
  decorations: hangingLabels,
  scrollMargin: 120,
  scrollThreshold: 120,
  dispatchTransaction(change) {
    view.updateState(view.state.apply(change));
    showCommands();
    if (!change.docChanged) return;
    clearTimeout(timer);
    timer = setTimeout(save, QUIET);
    status.textContent = "";
  },
});

function showCommands() {
  for (const button of buttons) {
    const name = button.dataset.command;
    button.disabled = !COMMANDS[name](view.state);
    if (button.hasAttribute("aria-pressed")) button.ariaPressed = isOn(name, view.state);
  }
}

for (const button of buttons) {
  button.addEventListener("mousedown", (event) => event.preventDefault()); // the selection stays in the text
  button.addEventListener("click", () => {
    COMMANDS[button.dataset.command](view.state, view.dispatch, view);
    view.focus();
  });
}

// Saving: one at a time, so that each builds on the version before it.

let timer = 0;
let saved = view.state.doc;
let saving = Promise.resolve(true);

function post(doc) {
  const body = new FormData(form);
  body.delete("text");
  body.set("document", JSON.stringify(doc));
  return fetch(form.getAttribute("action"), { method: "POST", body, headers: { Accept: "application/json" } });
}

async function pageOf(response) {
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

async function send() {
  const doc = view.state.doc;
  if (doc === saved && form.elements.version.value) return true;
  try {
    let response = await post(doc);
    if (response.status === 403) { // the app has been restarted, and its forms have a new key
      form.elements.key.value = (await pageOf(await fetch("/draft"))).querySelector("[name=key]")?.value ?? "";
      response = await post(doc);
    }
    if (!response.ok) {
      status.textContent = `Not saved. ${(await pageOf(response)).querySelector("main").textContent.replace(/\s+/g, " ")}`;
      return false;
    }
    const answer = await response.json();
    const isCopy = answer.draft !== form.elements.draft.value;
    form.elements.draft.value = answer.draft;
    form.elements.version.value = answer.version;
    history.replaceState(null, "", `/drafts/${answer.draft}/edit`);
    for (const link of document.querySelectorAll("a[data-step-of-draft]")) link.href = `/drafts/${answer.draft}${link.dataset.stepOfDraft}`;
    status.textContent = isCopy ? "This draft was changed elsewhere, so your text is saved as a new draft." : "Saved.";
    saved = doc;
    return true;
  } catch {
    status.textContent = "Not saved: the app does not answer. Keep this page open, and start ruletrail again.";
    return false;
  }
}

function save() {
  clearTimeout(timer);
  return (saving = saving.then(send));
}

async function saveAndGo(event, step) {
  event.preventDefault();
  if (await save()) location.assign(`/drafts/${form.elements.draft.value}${step}`);
}

form.addEventListener("submit", (event) => saveAndGo(event, ""));
for (const link of document.querySelectorAll("a[data-step-of-draft]")) {
  link.addEventListener("click", (event) => saveAndGo(event, link.dataset.stepOfDraft));
}
for (const other of document.querySelectorAll("form[data-after-saving]")) {
  other.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (!(await save())) return;
    for (const name of ["key", "draft", "version"]) other.elements[name].value = form.elements[name].value;
    other.submit();
  });
}
addEventListener("beforeunload", (event) => { if (view.state.doc !== saved) event.preventDefault(); });

form.querySelector(".plain-text").remove();
for (const element of document.querySelectorAll("[data-formatted]")) element.hidden = false;
showCommands();
