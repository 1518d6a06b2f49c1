"""How a rulebook or an exhibit divides into chapters, rules and other parts."""
