-- Whether each post shows its whole working, rather than only what came of it.
ALTER TABLE servers ADD COLUMN shows_dice INTEGER NOT NULL DEFAULT 0;
