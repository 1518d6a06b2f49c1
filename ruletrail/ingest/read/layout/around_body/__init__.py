"""What is printed around the body of a page: headers, footers, footnotes, line numbers and change bars."""
