-- One row for each finished battle.
CREATE TABLE results (
    battle   INTEGER PRIMARY KEY REFERENCES battles ON DELETE CASCADE,
    division TEXT    NOT NULL CHECK (division IN ('players', 'computer', 'solo', 'imported')),
    ended_at INTEGER NOT NULL,
    summary  BLOB    NOT NULL
) STRICT;

CREATE TABLE placings (
    battle INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    person INTEGER NOT NULL,
    score  TEXT    NOT NULL CHECK (score IN ('won', 'drawn', 'lost')),
    PRIMARY KEY (battle, person)
) STRICT;

-- A forum takes no messages, only threads.
ALTER TABLE servers ADD COLUMN reports_to_forum INTEGER NOT NULL DEFAULT 0;
-- The thread that a report has opened in a forum, where the rest of it goes.
ALTER TABLE posts ADD COLUMN thread INTEGER;
