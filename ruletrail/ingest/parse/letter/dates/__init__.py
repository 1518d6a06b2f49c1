"""When a letter's changes begin and end, with an account of what it says about that and was not used."""
