"""From the library's text to a draft, and from the edited draft to an exhibit that is read back."""
