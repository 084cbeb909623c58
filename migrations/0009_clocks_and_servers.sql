-- When Lictor could last be reached. The time since then is given back to the players.
CREATE TABLE uptime (
    id        INTEGER PRIMARY KEY CHECK (id = 1),
    last_seen INTEGER NOT NULL
) STRICT;
INSERT INTO uptime SELECT 1, coalesce(max(changed_at), unixepoch()) FROM battles;

ALTER TABLE battles ADD COLUMN paused_until INTEGER;
CREATE INDEX paused_battles ON battles (paused_until) WHERE paused_until IS NOT NULL;
CREATE INDEX open_challenges ON battles (opened_at) WHERE status = 'challenge';

-- The channel that holds the battle's thread.
ALTER TABLE battles ADD COLUMN parent INTEGER;
CREATE INDEX battles_by_parent ON battles (parent, status) WHERE parent IS NOT NULL;

-- The servers that have added the bot, and when any of them removed it.
CREATE TABLE memberships (
    server     INTEGER PRIMARY KEY,
    removed_at INTEGER
) STRICT;
CREATE INDEX removals ON memberships (removed_at) WHERE removed_at IS NOT NULL;
INSERT INTO memberships (server)
    SELECT server FROM battles WHERE server IS NOT NULL
    UNION SELECT server FROM scenarios
    UNION SELECT id FROM servers;
