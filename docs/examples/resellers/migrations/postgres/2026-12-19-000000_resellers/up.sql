CREATE TABLE resellers (
    id TEXT PRIMARY KEY NOT NULL,
    name TEXT NOT NULL,
    project_id TEXT NOT NULL,
    item_id TEXT NOT NULL,
    secret_digest BYTEA NOT NULL UNIQUE,
    balance BIGINT NOT NULL CHECK (balance >= 0)
);
