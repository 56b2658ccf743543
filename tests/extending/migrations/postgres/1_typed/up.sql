CREATE TABLE plans (name TEXT PRIMARY KEY NOT NULL, accounts BIGINT DEFAULT 0, price NUMERIC);
INSERT INTO plans (name) VALUES ('seeded');

CREATE TABLE Accounts (
    id BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    plan TEXT NOT NULL REFERENCES plans (name),
    "order" VARCHAR(20),
    secret BYTEA,
    is_open BOOLEAN,
    rate DOUBLE PRECISION,
    opened_at TIMESTAMP
);

CREATE FUNCTION count_account() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    UPDATE plans SET accounts = accounts + 1 WHERE name = new.plan;
    RETURN new;
END $$;
CREATE TRIGGER count_account AFTER INSERT ON accounts FOR EACH ROW EXECUTE FUNCTION count_account();
