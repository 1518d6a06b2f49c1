// The parts of ProseMirror that ruletrail/web/static/editor.js uses.
export { baseKeymap, chainCommands, splitBlockAs, toggleMark } from "prosemirror-commands";
export { gapCursor } from "prosemirror-gapcursor";
export { history, redo, undo } from "prosemirror-history";
export { keymap } from "prosemirror-keymap";
export { Schema } from "prosemirror-model";
export { EditorState, TextSelection } from "prosemirror-state";
export {
  addColumnAfter, addRowAfter, addRowBefore, deleteColumn, deleteRow, deleteTable, goToNextCell, isInTable,
  mergeCells, splitCell, tableEditing, tableNodes, toggleHeaderRow,
} from "prosemirror-tables";
export { Decoration, DecorationSet, EditorView } from "prosemirror-view";
