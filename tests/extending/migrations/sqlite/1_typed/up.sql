CREATE TABLE plans (name TEXT PRIMARY KEY NOT NULL, accounts BIGINT DEFAULT 0, price NUMERIC);
INSERT INTO plans (name) VALUES ('seeded');

CREATE TABLE Accounts (
    id INTEGER PRIMARY KEY,
    plan TEXT NOT NULL REFERENCES plans (name),
    "order" VARCHAR(20),
    secret BLOB,
    is_open BOOLEAN,
    rate DOUBLE PRECISION,
    opened_at TIMESTAMP
);

CREATE TRIGGER count_account AFTER INSERT ON accounts BEGIN
    UPDATE plans SET accounts = accounts + 1 WHERE name = new.plan;
END;
