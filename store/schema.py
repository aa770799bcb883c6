"""The schema, as the steps that build it. A database's version is the number of steps it has had.

A released step never changes. To change the schema, append a step, and add a database of the
new version to tests/data.
"""

MIGRATIONS: tuple[str, ...] = (
    """
    CREATE TABLE instances (
        digest TEXT PRIMARY KEY,  -- SHA-256 of the body
        name TEXT NOT NULL,
        parts INTEGER NOT NULL,
        created TIMESTAMP NOT NULL,  -- every time is UTC
        body TEXT NOT NULL  -- lfp-instance JSON
    );
    CREATE TABLE scenarios (
        plant TEXT,  -- the instance's name, so that a scenario outlives an edit of the data
        name TEXT,
        created TIMESTAMP NOT NULL,
        body TEXT NOT NULL,  -- lfp-scenario JSON
        PRIMARY KEY (plant, name)
    );
    CREATE TABLE groups (
        id TEXT PRIMARY KEY,
        created TIMESTAMP NOT NULL,
        state TEXT NOT NULL,
        kind TEXT NOT NULL,  -- sweep, study or race
        name TEXT NOT NULL,
        fingerprint TEXT NOT NULL,  -- of its tasks, to find it again and resume it
        spec TEXT NOT NULL  -- JSON: what each position stands for
    );
    CREATE TABLE runs (
        id TEXT PRIMARY KEY,
        created TIMESTAMP NOT NULL,
        state TEXT NOT NULL,
        instance TEXT NOT NULL,
        scenario TEXT NOT NULL,
        settings TEXT NOT NULL,
        method TEXT NOT NULL,
        versions TEXT NOT NULL,
        started_by TEXT NOT NULL,
        group_id TEXT,
        position INTEGER,
        name TEXT NOT NULL,
        tags TEXT NOT NULL DEFAULT '[]',
        note TEXT NOT NULL DEFAULT '',
        error TEXT NOT NULL DEFAULT '',
        status TEXT,
        cost DOUBLE,
        bound DOUBLE,
        seconds DOUBLE
    );
    CREATE TABLE results (  -- apart from the runs, so that listing them reads no plan
        id TEXT PRIMARY KEY,
        body TEXT NOT NULL  -- the result's JSON
    );
    """,
    """
    CREATE TABLE receipts (
        id TEXT PRIMARY KEY,  -- SHA-256 of the body
        body TEXT NOT NULL  -- JSON: its lines
    );
    ALTER TABLE instances ADD COLUMN receipt TEXT;  -- of the last time that it was read
    ALTER TABLE runs ADD COLUMN receipt TEXT;
    ALTER TABLE runs ADD COLUMN warnings TEXT DEFAULT '[]';
    CREATE TABLE recipes (
        id TEXT PRIMARY KEY,
        saved TIMESTAMP NOT NULL,
        shape TEXT NOT NULL,  -- of the files that it fits
        plant TEXT NOT NULL,
        parts TEXT NOT NULL,  -- JSON: the ids, by which the plant is known again
        body TEXT NOT NULL  -- lfp-recipe JSON
    );
    CREATE TABLE adoptions (
        instance TEXT PRIMARY KEY,  -- the version that it was made in, or carried over to
        created TIMESTAMP NOT NULL,
        plant TEXT NOT NULL,
        adopted TIMESTAMP NOT NULL,
        parts TEXT NOT NULL,
        moves TEXT NOT NULL  -- JSON: by part, the containers that it left and the one that it has
    );
    """,
    """
    CREATE TABLE files (  -- as they were uploaded
        id TEXT PRIMARY KEY,  -- SHA-256 of the body
        body BLOB NOT NULL
    );
    CREATE TABLE origins (  -- what a version was read from
        instance TEXT PRIMARY KEY,
        created TIMESTAMP NOT NULL,
        files TEXT[] NOT NULL,  -- their ids
        body TEXT NOT NULL  -- JSON: their names and shapes, and the recipe
    );
    """,
)
