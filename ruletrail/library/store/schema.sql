-- Library format 2. Three tables are the truth; all others are derived from them by replay.
-- A `data` column holds one record as JSON (see codec.py).

CREATE TABLE IF NOT EXISTS sources (
    sha256 TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    kind TEXT NOT NULL,      -- 'filing', 'rulebook', 'docket' (a page of it) or 'attachment' (without rule text)
    given TEXT NOT NULL      -- what the person who ingested it supplied
);
CREATE TABLE IF NOT EXISTS contents (
    sha256 TEXT PRIMARY KEY REFERENCES sources,
    reading BLOB NOT NULL,   -- the Document, as compressed JSON
    bytes BLOB NOT NULL      -- the file
);
CREATE TABLE IF NOT EXISTS corrections (
    id INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    active INTEGER NOT NULL, -- 0 once undone
    files TEXT NOT NULL,     -- SHA-256s, between spaces: it follows these files whatever they are read as
    data TEXT NOT NULL
);

-- Derived. When this file changes, a library makes these anew and derives them again (see migration.py).
CREATE TABLE claims (        -- whose filing or rulebook each file says it is
    sha256 TEXT PRIMARY KEY,
    owner TEXT NOT NULL,     -- a filing's key, or a rulebook's SHA-256
    data TEXT NOT NULL
);
CREATE INDEX claims_by_owner ON claims (owner);
CREATE TABLE filers (        -- the codes that files give to each exchange's name
    sha256 TEXT NOT NULL, name_key TEXT NOT NULL, rank INTEGER NOT NULL, code TEXT NOT NULL, name TEXT NOT NULL
);
CREATE INDEX filers_by_name ON filers (name_key, rank, code);
CREATE INDEX filers_by_code ON filers (code, rank);
CREATE INDEX filers_by_file ON filers (sha256);
CREATE TABLE filings (
    owner TEXT PRIMARY KEY,
    number TEXT NOT NULL,    -- submission_key of its number
    exchanges TEXT NOT NULL, -- codes, between spaces
    filed TEXT,
    summary TEXT NOT NULL,   -- the Filing without its texts
    data BLOB NOT NULL       -- the whole Filing, compressed
);
CREATE INDEX filings_by_number ON filings (number);
CREATE TABLE notices (       -- what one filing's letter does to another
    owner TEXT NOT NULL, exchange TEXT NOT NULL, number TEXT NOT NULL, filed TEXT, submission TEXT NOT NULL,
    data TEXT NOT NULL
);
CREATE INDEX notices_by_number ON notices (number);
CREATE INDEX notices_by_owner ON notices (owner);
CREATE TABLE rulebooks (
    owner TEXT PRIMARY KEY, exchange TEXT NOT NULL, as_of TEXT NOT NULL, data TEXT NOT NULL, findings TEXT NOT NULL
);
CREATE TABLE citations (     -- each filing that a history note cites
    owner TEXT NOT NULL, exchange TEXT NOT NULL, number TEXT NOT NULL, cited TEXT NOT NULL, rule TEXT NOT NULL,
    day TEXT NOT NULL, page INTEGER
);
CREATE INDEX citations_by_number ON citations (number);
CREATE INDEX citations_by_owner ON citations (owner);
CREATE TABLE events (        -- what replay reads, by rule
    owner TEXT NOT NULL, exchange TEXT NOT NULL, key TEXT NOT NULL, old_key TEXT,
    kind TEXT NOT NULL,      -- 'amending', 'printing' or 'repeal' (of a chapter; its key is empty)
    data TEXT NOT NULL
);
CREATE INDEX events_by_key ON events (exchange, key);
CREATE INDEX events_by_old_key ON events (exchange, old_key) WHERE old_key IS NOT NULL;
CREATE INDEX events_by_owner ON events (owner);
CREATE INDEX events_by_day ON events (exchange, json_extract(data, '$.amendment.effective.day'))
    WHERE kind = 'amending';
CREATE TABLE turns (         -- each filing's and rulebook's place in time, for anchoring (see holdings.py)
    id INTEGER PRIMARY KEY, owner TEXT NOT NULL, turn TEXT NOT NULL, digest INTEGER NOT NULL
);
CREATE TABLE anchors (       -- the fingerprints of the paragraphs and titles that a source has under each rule
    exchange TEXT NOT NULL, fingerprint INTEGER NOT NULL, key TEXT NOT NULL, source INTEGER NOT NULL,
    PRIMARY KEY (exchange, fingerprint, key, source)
) WITHOUT ROWID;
CREATE INDEX anchors_by_source ON anchors (source);
CREATE TABLE sought (        -- those that a filing looked for, and that a source might yet bring
    fingerprint INTEGER NOT NULL, source INTEGER NOT NULL, PRIMARY KEY (fingerprint, source)
) WITHOUT ROWID;
CREATE INDEX sought_by_source ON sought (source);
CREATE TABLE versions (
    id INTEGER PRIMARY KEY,
    exchange TEXT NOT NULL, identity TEXT NOT NULL, place INTEGER NOT NULL, key TEXT NOT NULL,
    rule TEXT NOT NULL, title TEXT NOT NULL, chapter TEXT NOT NULL, filing TEXT,
    start TEXT NOT NULL,     -- '' if not known
    until TEXT NOT NULL,     -- '~', which sorts after every date, if it has not ended
    complete INTEGER NOT NULL, -- 0 if its text is unknown or has gaps
    data TEXT NOT NULL
);
CREATE INDEX versions_incomplete ON versions (until, start, exchange) WHERE NOT complete;
CREATE INDEX versions_by_key ON versions (key, exchange, until);
CREATE INDEX versions_by_identity ON versions (exchange, identity, place);
CREATE INDEX versions_by_chapter ON versions (exchange, chapter);
CREATE INDEX versions_by_title ON versions (exchange, title);
CREATE INDEX versions_by_filing ON versions (filing);
CREATE TABLE findings (      -- those that replay raises
    exchange TEXT NOT NULL, key TEXT NOT NULL, filing TEXT, data TEXT NOT NULL
);
CREATE INDEX findings_by_key ON findings (exchange, key);
CREATE INDEX findings_by_filing ON findings (filing);
CREATE TABLE reviews (       -- what the checks find in each filing, dismissed or not, and what it changes
    owner TEXT PRIMARY KEY, findings TEXT NOT NULL, account TEXT NOT NULL
);
CREATE TABLE consulted (     -- what those checks asked of the library (see review_lookups.py)
    exchange TEXT NOT NULL, topic TEXT NOT NULL, day TEXT NOT NULL, owner TEXT NOT NULL,
    PRIMARY KEY (exchange, topic, day, owner)
) WITHOUT ROWID;
CREATE INDEX consulted_by_owner ON consulted (owner);
CREATE VIRTUAL TABLE letters USING fts5 (
    heading, text, owner UNINDEXED, tokenize = 'porter unicode61 remove_diacritics 2'
);
CREATE VIRTUAL TABLE search USING fts5 (heading, text, tokenize = 'porter unicode61 remove_diacritics 2');
CREATE TABLE docket_spans (  -- days of receipt for which every list of the CFTC's docket was seen whole
    exchange TEXT NOT NULL, first TEXT NOT NULL, last TEXT NOT NULL
);
CREATE TABLE docket_gaps (   -- the records whose filing the library lacks, and what each names
    exchange TEXT NOT NULL,
    key TEXT NOT NULL,       -- a rule's key, or 'chapter 7'; each record also has a row with ''
    since TEXT NOT NULL,     -- the first day on which it could have taken effect
    received TEXT NOT NULL, named TEXT NOT NULL, caveat TEXT NOT NULL
);
CREATE INDEX docket_gaps_by_key ON docket_gaps (exchange, key, since);
CREATE TABLE docket_lists (file TEXT PRIMARY KEY, data BLOB NOT NULL);  -- each list page, read
CREATE TABLE docket_sightings (  -- each record as each page shows it
    register TEXT NOT NULL, number TEXT NOT NULL, file TEXT NOT NULL, data TEXT NOT NULL
);
CREATE INDEX docket_sightings_by_record ON docket_sightings (register, number);
CREATE INDEX docket_sightings_by_file ON docket_sightings (file);
CREATE TABLE docket_viewings (data TEXT NOT NULL);  -- what each listing shows whole
CREATE TABLE docket_coverage (exchange TEXT PRIMARY KEY, data TEXT NOT NULL);
CREATE TABLE docket (        -- each record as it was last seen, and the filing that it is
    register TEXT NOT NULL, number TEXT NOT NULL, owner TEXT, data TEXT NOT NULL, PRIMARY KEY (register, number)
);
CREATE INDEX docket_by_owner ON docket (owner);
CREATE TABLE filing_clues (owner TEXT PRIMARY KEY, data TEXT NOT NULL);  -- what a record is matched by
