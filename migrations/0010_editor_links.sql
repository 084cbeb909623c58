-- Links to the scenario editor, each with the file that is being edited there.
CREATE TABLE editor_links (
    id         INTEGER PRIMARY KEY,
    hash       BLOB    NOT NULL UNIQUE,
    server     INTEGER,
    channel    INTEGER NOT NULL,
    person     INTEGER NOT NULL,
    name       TEXT    NOT NULL,
    expires_at INTEGER NOT NULL,
    title      TEXT,
    edited_at  INTEGER,
    file       TEXT
) STRICT;
CREATE INDEX editor_links_by_person ON editor_links (person);
CREATE INDEX editor_links_by_expiry ON editor_links (expires_at);
