"""Pages that are pictures: from pixels to the runs and rulings that a text layer would have given."""
