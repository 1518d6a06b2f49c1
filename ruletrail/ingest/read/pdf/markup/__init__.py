"""How a PDF shows its changes: underlines, strikes, highlights and Word's margin balloons."""
