-- Forgetting a person or a server holds the only writer, so it must not read everybody else's rows.
CREATE INDEX table_log_by_person ON table_log (person);
CREATE INDEX table_log_by_server ON table_log (server, channel);
CREATE INDEX roster_hands_by_person ON roster_hands (person);
CREATE INDEX rosters_by_server ON rosters (server);
CREATE INDEX scenarios_by_author ON scenarios (author);
