-- Links to the board. Only the SHA-256 of each is kept, so a copy of the database opens none.
CREATE TABLE links (
    id         INTEGER PRIMARY KEY,
    hash       BLOB    NOT NULL UNIQUE,
    battle     INTEGER NOT NULL REFERENCES battles ON DELETE CASCADE,
    person     INTEGER NOT NULL,
    name       TEXT    NOT NULL,
    expires_at INTEGER NOT NULL
) STRICT;
CREATE INDEX links_by_battle ON links (battle, person);
CREATE INDEX links_by_person ON links (person);
CREATE INDEX links_by_expiry ON links (expires_at);
