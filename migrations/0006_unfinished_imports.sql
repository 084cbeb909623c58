-- A battle is at revision -1 while a long record is being imported. Any such is deleted at the start.
CREATE INDEX unfinished_imports ON battles (id) WHERE revision < 0;
