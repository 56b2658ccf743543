CREATE TABLE setup_links (
    digest BLOB PRIMARY KEY NOT NULL,
    expires_at BIGINT NOT NULL
) WITHOUT ROWID;

ALTER TABLE api_tokens ADD COLUMN expires_at BIGINT;
ALTER TABLE api_tokens ADD COLUMN last_used_at BIGINT;

-- No foreign key: a token may be kept when its maker is removed.
ALTER TABLE api_tokens ADD COLUMN created_by BLOB;
UPDATE api_tokens SET created_by = made.user_id
FROM (
    SELECT users.id AS user_id,
        CASE WHEN json_valid(data) THEN unhex(data ->> 'token_id', '-') END AS token_id
    FROM events JOIN users ON events.actor = 'user:' || users.email
    WHERE kind = 'token.created'
) AS made
WHERE made.token_id = api_tokens.id;

CREATE TABLE second_factors (
    user_id BLOB PRIMARY KEY NOT NULL REFERENCES users (id),
    seed TEXT NOT NULL,
    used_step BIGINT NOT NULL
);

CREATE TABLE recovery_codes (
    user_id BLOB NOT NULL REFERENCES users (id),
    digest BLOB NOT NULL,
    PRIMARY KEY (user_id, digest)
) WITHOUT ROWID;

CREATE TABLE challenges (
    digest BLOB PRIMARY KEY NOT NULL,
    user_id BLOB NOT NULL REFERENCES users (id),
    expires_at BIGINT NOT NULL
) WITHOUT ROWID;

CREATE TABLE reset_links (
    digest BLOB PRIMARY KEY NOT NULL,
    user_id BLOB NOT NULL REFERENCES users (id),
    expires_at BIGINT NOT NULL
) WITHOUT ROWID;

-- The address of the user who is sent such a link.
ALTER TABLE deliveries ADD COLUMN reset_for TEXT;

-- It has a row while secrets are encrypted. Encrypting an older database makes it too.
CREATE TABLE IF NOT EXISTS secret_key (
    proof TEXT PRIMARY KEY NOT NULL,
    is_scrubbed BOOLEAN NOT NULL
);
