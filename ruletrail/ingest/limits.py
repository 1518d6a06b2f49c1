"""The most that ruletrail will read. Each limit is far above any real filing; docs/limits.md lists them."""

MEGABYTE = 1024 * 1024

MAX_BYTES = 256 * MEGABYTE  # of one file: a 1,000-page scan is about 100 MB
MAX_PAGES = 10_000
MAX_PAGE_POINTS = 14_400  # of either side: 200 inches, the largest page that Acrobat opens
MAX_UNZIPPED_BYTES = 256 * MEGABYTE  # of the parts of a Word file together
MAX_NESTING = 100  # tables in tables, forms in forms, elements in elements
MAX_SECONDS = 300.0  # for one page, or for one step on a whole file
MAX_MEMORY_BYTES = 2048 * MEGABYTE  # of one worker process
