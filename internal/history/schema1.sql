-- Times are microseconds since 1970, UTC. `stored` is when a row was last written, which
-- retention goes by. `clock` is empty for true time, and otherwise names the recording
-- whose start was estimated. A `system` or a frequency of 0 is unknown.

-- One decoding of one input.
CREATE TABLE runs (
  id        INTEGER PRIMARY KEY AUTOINCREMENT,
  key       TEXT NOT NULL UNIQUE,
  receiver  TEXT NOT NULL,
  input     TEXT NOT NULL,
  live      INTEGER NOT NULL,
  clock     TEXT NOT NULL,
  start     INTEGER NOT NULL,
  reached   INTEGER NOT NULL,
  sequence  INTEGER NOT NULL DEFAULT 0,
  events    INTEGER NOT NULL DEFAULT 0,
  ended     INTEGER NOT NULL DEFAULT 0,
  warning   TEXT NOT NULL DEFAULT '',
  warned    INTEGER,
  stored    INTEGER NOT NULL
);
CREATE INDEX runs_receiver ON runs (receiver, start);
CREATE INDEX runs_clock ON runs (clock);

-- How far a hub has read a broker's stream.
CREATE TABLE bookmarks (
  stream    TEXT PRIMARY KEY,
  sequence  INTEGER NOT NULL,
  time      INTEGER NOT NULL
) WITHOUT ROWID;

-- The carriers that a run has now.
CREATE TABLE carriers (
  run     INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  number  INTEGER NOT NULL,
  system  INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (run, number)
) WITHOUT ROWID;

CREATE TABLE systems (
  id          INTEGER PRIMARY KEY AUTOINCREMENT,
  protocol    TEXT NOT NULL,
  identity    TEXT NOT NULL,
  variant     TEXT NOT NULL DEFAULT '',
  encrypted   INTEGER NOT NULL DEFAULT 0,
  freq_hz     INTEGER NOT NULL DEFAULT 0,
  neighbours  TEXT,
  details     TEXT,
  first_heard INTEGER NOT NULL,
  last_heard  INTEGER NOT NULL,
  stored      INTEGER NOT NULL
);
CREATE INDEX systems_identity ON systems (protocol, identity);

-- Where a system has been heard. `hz` is a frequency if `band` is empty, and otherwise an
-- offset in the input that `band` names.
CREATE TABLE places (
  system  INTEGER NOT NULL REFERENCES systems ON DELETE CASCADE,
  band    TEXT NOT NULL,
  hz      INTEGER NOT NULL,
  PRIMARY KEY (system, band, hz)
) WITHOUT ROWID;
CREATE INDEX places_hz ON places (band, hz);

CREATE TABLE channels (
  system     INTEGER NOT NULL REFERENCES systems ON DELETE CASCADE,
  channel    INTEGER NOT NULL,
  freq_hz    INTEGER NOT NULL,
  offset_hz  INTEGER,
  origin     TEXT NOT NULL,
  PRIMARY KEY (system, channel)
) WITHOUT ROWID;

CREATE TABLE calls (
  id         INTEGER PRIMARY KEY AUTOINCREMENT,
  clock      TEXT NOT NULL,
  protocol   TEXT NOT NULL,
  system     INTEGER NOT NULL,
  time       INTEGER NOT NULL,
  until      INTEGER NOT NULL,
  open       INTEGER NOT NULL,
  source     INTEGER,
  target     INTEGER,
  to_group   INTEGER NOT NULL,
  service    TEXT NOT NULL,
  channel    INTEGER,
  slot       INTEGER NOT NULL,
  freq_hz    INTEGER NOT NULL,
  offset_hz  INTEGER,
  encrypted  INTEGER NOT NULL,
  emergency  INTEGER NOT NULL,
  alias      TEXT NOT NULL,
  cause      TEXT NOT NULL,
  audio      TEXT NOT NULL,
  talkgroup  TEXT,
  details    TEXT,
  words      TEXT NOT NULL,
  stored     INTEGER NOT NULL
);
CREATE INDEX calls_time ON calls (time);
CREATE INDEX calls_until ON calls (until);
CREATE INDEX calls_target ON calls (target, until);
CREATE INDEX calls_system ON calls (system, time);
CREATE INDEX calls_open ON calls (target) WHERE open;
CREATE INDEX calls_stored ON calls (stored);

-- A call as one run heard it, under that run's number for it.
CREATE TABLE call_hearings (
  run      INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  number   INTEGER NOT NULL,
  call     INTEGER NOT NULL REFERENCES calls ON DELETE CASCADE,
  carrier  INTEGER NOT NULL,
  time     INTEGER NOT NULL,
  open     INTEGER NOT NULL,
  PRIMARY KEY (run, number)
) WITHOUT ROWID;
CREATE INDEX call_hearings_call ON call_hearings (call);

-- The radios that took part in a call.
CREATE TABLE call_radios (
  call    INTEGER NOT NULL REFERENCES calls ON DELETE CASCADE,
  radio   INTEGER NOT NULL,
  talked  INTEGER,
  PRIMARY KEY (call, radio)
) WITHOUT ROWID;
CREATE INDEX call_radios_radio ON call_radios (radio);

CREATE TABLE registrations (
  id        INTEGER PRIMARY KEY AUTOINCREMENT,
  clock     TEXT NOT NULL,
  protocol  TEXT NOT NULL,
  system    INTEGER NOT NULL,
  time      INTEGER NOT NULL,
  freq_hz   INTEGER NOT NULL,
  radio     INTEGER NOT NULL,
  action    TEXT NOT NULL,
  result    TEXT NOT NULL,
  groups    TEXT,
  cause     TEXT NOT NULL,
  details   TEXT,
  stored    INTEGER NOT NULL
);
CREATE INDEX registrations_time ON registrations (time);
CREATE INDEX registrations_radio ON registrations (radio, time);
CREATE INDEX registrations_system ON registrations (system, time);
CREATE INDEX registrations_stored ON registrations (stored);

CREATE TABLE registration_hearings (
  registration  INTEGER NOT NULL REFERENCES registrations ON DELETE CASCADE,
  run           INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  carrier       INTEGER NOT NULL,
  PRIMARY KEY (registration, run)
) WITHOUT ROWID;
CREATE INDEX registration_hearings_run ON registration_hearings (run);

CREATE TABLE messages (
  id         INTEGER PRIMARY KEY AUTOINCREMENT,
  clock      TEXT NOT NULL,
  protocol   TEXT NOT NULL,
  system     INTEGER NOT NULL,
  time       INTEGER NOT NULL,
  freq_hz    INTEGER NOT NULL,
  source     INTEGER,
  target     INTEGER,
  to_group   INTEGER NOT NULL,
  status     INTEGER,
  text       TEXT NOT NULL,
  position   TEXT,
  data       TEXT NOT NULL,
  encrypted  INTEGER NOT NULL,
  emergency  INTEGER NOT NULL,
  talkgroup  TEXT,
  details    TEXT,
  words      TEXT NOT NULL,
  stored     INTEGER NOT NULL
);
CREATE INDEX messages_time ON messages (time);
CREATE INDEX messages_source ON messages (source, time);
CREATE INDEX messages_target ON messages (target, time);
CREATE INDEX messages_system ON messages (system, time);
CREATE INDEX messages_stored ON messages (stored);

CREATE TABLE message_hearings (
  message  INTEGER NOT NULL REFERENCES messages ON DELETE CASCADE,
  run      INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  carrier  INTEGER NOT NULL,
  PRIMARY KEY (message, run)
) WITHOUT ROWID;
CREATE INDEX message_hearings_run ON message_hearings (run);

CREATE TABLE radios (
  id           INTEGER PRIMARY KEY AUTOINCREMENT,
  radio        INTEGER NOT NULL,
  protocol     TEXT NOT NULL,
  system       INTEGER NOT NULL,
  alias        TEXT NOT NULL,
  talkgroup    INTEGER,
  position     TEXT,
  words        TEXT NOT NULL,
  first_heard  INTEGER NOT NULL,
  last_heard   INTEGER NOT NULL,
  stored       INTEGER NOT NULL,
  UNIQUE (radio, protocol, system)
);
CREATE INDEX radios_last_heard ON radios (last_heard);
CREATE INDEX radios_system ON radios (system);
CREATE INDEX radios_stored ON radios (stored)
