"""One filing or rulebook from its files, with corrections and later notices applied."""
