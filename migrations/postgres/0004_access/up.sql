CREATE TABLE setup_links (
    digest BYTEA PRIMARY KEY NOT NULL,
    expires_at BIGINT NOT NULL
);

ALTER TABLE api_tokens ADD COLUMN expires_at BIGINT;
ALTER TABLE api_tokens ADD COLUMN last_used_at BIGINT;

-- No foreign key: a token may be kept when its maker is removed.
ALTER TABLE api_tokens ADD COLUMN created_by BYTEA;
UPDATE api_tokens SET created_by = made.user_id
FROM (
    SELECT users.id AS user_id,
        replace(substring(data FROM '"token_id":"([0-9a-f-]+)"'), '-', '') AS token_id
    FROM events JOIN users ON events.actor = 'user:' || users.email
    WHERE kind = 'token.created'
) AS made
WHERE made.token_id = encode(api_tokens.id, 'hex');

CREATE TABLE second_factors (
    user_id BYTEA PRIMARY KEY NOT NULL REFERENCES users (id),
    seed TEXT NOT NULL,
    used_step BIGINT NOT NULL
);

CREATE TABLE recovery_codes (
    user_id BYTEA NOT NULL REFERENCES users (id),
    digest BYTEA NOT NULL,
    PRIMARY KEY (user_id, digest)
);

CREATE TABLE challenges (
    digest BYTEA PRIMARY KEY NOT NULL,
    user_id BYTEA NOT NULL REFERENCES users (id),
    expires_at BIGINT NOT NULL
);

CREATE TABLE reset_links (
    digest BYTEA PRIMARY KEY NOT NULL,
    user_id BYTEA NOT NULL REFERENCES users (id),
    expires_at BIGINT NOT NULL
);

-- The address of the user who is sent such a link.
ALTER TABLE deliveries ADD COLUMN reset_for TEXT;

-- It has a row while secrets are encrypted. Encrypting an older database makes it too.
CREATE TABLE IF NOT EXISTS secret_key (
    proof TEXT PRIMARY KEY NOT NULL,
    is_scrubbed BOOLEAN NOT NULL
);
