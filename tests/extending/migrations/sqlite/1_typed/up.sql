CREATE TABLE plans (name TEXT PRIMARY KEY NOT NULL);
INSERT INTO plans VALUES ('seeded');

CREATE TABLE Accounts (
    id INTEGER PRIMARY KEY,
    plan TEXT NOT NULL REFERENCES plans (name),
    "order" VARCHAR(20),
    secret BLOB,
    is_open BOOLEAN,
    rate DOUBLE PRECISION,
    opened_at TIMESTAMP
);
