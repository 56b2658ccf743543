CREATE TABLE plans (name TEXT PRIMARY KEY NOT NULL);
INSERT INTO plans VALUES ('seeded');

CREATE TABLE Accounts (
    id BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    plan TEXT NOT NULL REFERENCES plans (name),
    "order" VARCHAR(20),
    secret BYTEA,
    is_open BOOLEAN,
    rate DOUBLE PRECISION,
    opened_at TIMESTAMP
);
