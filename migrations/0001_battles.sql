-- Discord's ids are stored as signed 64-bit integers with the same bits. Times are seconds of Unix
-- time. A packed value is a format byte, then zlib-compressed JSON.

CREATE TABLE battles (
    -- Never reused, because old buttons carry it.
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    server     INTEGER,
    channel    INTEGER NOT NULL,
    title      TEXT    NOT NULL,
    status     TEXT    NOT NULL CHECK (status IN ('challenge', 'withdrawn', 'playing', 'over')),
    revision   INTEGER NOT NULL,
    -- The message that holds the live prompt.
    prompt     INTEGER,
    opened_at  INTEGER NOT NULL,
    changed_at INTEGER NOT NULL,
    snapshot   BLOB    NOT NULL
) STRICT;
CREATE UNIQUE INDEX one_battle_to_a_channel ON battles (channel) WHERE status IN ('challenge', 'playing');
CREATE INDEX battles_by_channel ON battles (channel, id);
CREATE INDEX battles_by_server ON battles (server, id);

CREATE TABLE entries (
    battle INTEGER NOT NULL REFERENCES battles ON DELETE CASCADE,
    number INTEGER NOT NULL,
    entry  BLOB    NOT NULL,
    PRIMARY KEY (battle, number)
) STRICT;

-- The battle as it was before an entry. Those with a name are the starts of activations.
CREATE TABLE checkpoints (
    battle   INTEGER NOT NULL REFERENCES battles ON DELETE CASCADE,
    entry    INTEGER NOT NULL,
    name     TEXT,
    snapshot BLOB    NOT NULL,
    PRIMARY KEY (battle, entry)
) STRICT;

-- What is owed to a channel, oldest first.
CREATE TABLE posts (
    -- Never reused, because it makes the nonce that stops a post from appearing twice.
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    battle     INTEGER NOT NULL REFERENCES battles ON DELETE CASCADE,
    channel    INTEGER NOT NULL,
    post       BLOB    NOT NULL,
    -- A long account takes several messages.
    parts_sent INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX posts_by_channel ON posts (channel, id);
CREATE INDEX posts_by_battle ON posts (battle);

CREATE TABLE waits (
    battle      INTEGER NOT NULL REFERENCES battles ON DELETE CASCADE,
    person      INTEGER NOT NULL,
    since       INTEGER NOT NULL,
    deadline    INTEGER,
    reminders   INTEGER NOT NULL DEFAULT 0,
    reminded_at INTEGER,
    PRIMARY KEY (battle, person)
) STRICT;
CREATE INDEX waits_by_person ON waits (person);
CREATE INDEX waits_by_deadline ON waits (deadline) WHERE deadline IS NOT NULL;

-- Everybody whose name a battle may hold, so that he can be taken out of it.
CREATE TABLE named (
    battle INTEGER NOT NULL REFERENCES battles ON DELETE CASCADE,
    person INTEGER NOT NULL,
    PRIMARY KEY (battle, person)
) STRICT, WITHOUT ROWID;
CREATE INDEX named_by_person ON named (person);

CREATE TABLE people (
    id             INTEGER PRIMARY KEY,
    -- 0 mutes them.
    reminder_hours INTEGER NOT NULL
) STRICT;

CREATE TABLE servers (
    id             INTEGER PRIMARY KEY,
    umpire_role    INTEGER,
    report_channel INTEGER
) STRICT;

CREATE TABLE scenarios (
    server INTEGER NOT NULL,
    name   TEXT    NOT NULL,
    title  TEXT    NOT NULL,
    author INTEGER NOT NULL,
    file   BLOB    NOT NULL,
    PRIMARY KEY (server, name)
) STRICT;
