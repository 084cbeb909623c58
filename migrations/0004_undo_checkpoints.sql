-- The checkpoints kept for undo, so that dropping the old ones does not read those of every activation.
CREATE INDEX undo_checkpoints ON checkpoints (battle, entry) WHERE name IS NULL;
