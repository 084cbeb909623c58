-- The armies of a game at a real table: one row to a channel.
CREATE TABLE rosters (
    channel INTEGER PRIMARY KEY,
    server  INTEGER,
    roster  BLOB NOT NULL,
    -- What `/roster undo` goes back to.
    earlier BLOB NOT NULL
) STRICT;

-- Everybody who has changed a roster, and so may be named in it as an army's owner.
CREATE TABLE roster_hands (
    channel INTEGER NOT NULL REFERENCES rosters ON DELETE CASCADE,
    person  INTEGER NOT NULL,
    PRIMARY KEY (channel, person)
) STRICT, WITHOUT ROWID;

-- Each channel's latest tests and corrections.
CREATE TABLE table_log (
    id      INTEGER PRIMARY KEY,
    channel INTEGER NOT NULL,
    server  INTEGER,
    -- The interaction that asked for it. One that comes twice is carried out once.
    request INTEGER NOT NULL UNIQUE,
    -- Both are NULL once he has asked to be forgotten.
    person  INTEGER,
    name    TEXT,
    entry   BLOB    NOT NULL
) STRICT;
CREATE INDEX table_log_by_channel ON table_log (channel, id);

-- Tests whose factors are still being ticked.
CREATE TABLE drafts (
    -- The interaction that opened the menu.
    id        INTEGER PRIMARY KEY,
    channel   INTEGER NOT NULL,
    server    INTEGER,
    person    INTEGER NOT NULL,
    opened_at INTEGER NOT NULL,
    draft     BLOB    NOT NULL
) STRICT;
CREATE INDEX drafts_by_age ON drafts (opened_at);
