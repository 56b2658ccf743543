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
