"""The most that ruletrail will read, each far above any real filing. docs/reference/limits.md lists them."""

MEGABYTE = 1024 * 1024

MAX_BYTES = 256 * MEGABYTE  # of one file
MAX_PAGES = 10_000
MAX_PAGE_POINTS = 14_400  # of either side: 200 inches
MAX_UNZIPPED_BYTES = 256 * MEGABYTE  # of the parts of a Word file together, or of one stream in a PDF
MAX_NESTING = 100  # of elements in a Word, HTML or Markdown file
MAX_FORM_NESTING = 32  # of form objects in a PDF; a little deeper, PDFium drops their content unsaid
MAX_SECONDS = 120.0  # for one step: a few pages, one scanned page, or putting a file's pages together
MAX_MEMORY_BYTES = 2048 * MEGABYTE  # of one worker process
