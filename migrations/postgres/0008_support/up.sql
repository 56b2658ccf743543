
-- Secrets that still sign beside a webhook's present one.
CREATE TABLE former_webhook_secrets (
    webhook_id BYTEA NOT NULL REFERENCES webhooks (id),
    name TEXT NOT NULL,
    secret TEXT NOT NULL,
    expires_at BIGINT NOT NULL,
    PRIMARY KEY (webhook_id, name)
);

ALTER TABLE projects ADD COLUMN seller_name TEXT;
ALTER TABLE projects ADD COLUMN support_email TEXT;
ALTER TABLE projects ADD COLUMN website_url TEXT;
ALTER TABLE projects ADD COLUMN accent_color TEXT;
ALTER TABLE projects ADD COLUMN mail_text TEXT;
ALTER TABLE projects ADD COLUMN logo_id BYTEA;

CREATE TABLE logos (
    id BYTEA PRIMARY KEY NOT NULL,
    picture BYTEA NOT NULL
);

-- What became of each mail, once for each key in it.
CREATE TABLE key_mails (
    delivery_id BYTEA NOT NULL,
    license_id BYTEA NOT NULL REFERENCES licenses (id),
    project_id BYTEA NOT NULL,
    occasion TEXT NOT NULL,
    recipient TEXT NOT NULL,
    state TEXT NOT NULL,
    last_error TEXT,
    created_at BIGINT NOT NULL,
    PRIMARY KEY (delivery_id, license_id)
);
CREATE INDEX key_mails_by_license ON key_mails (license_id, delivery_id);
CREATE INDEX key_mails_with_error ON key_mails (created_at) WHERE last_error IS NOT NULL;

-- Requests that their senders have named. `reply` is absent until it has been written.
CREATE TABLE receipts (
    name BYTEA PRIMARY KEY NOT NULL,
    attempt BYTEA NOT NULL,
    request BYTEA NOT NULL,
    reply TEXT,
    created_at BIGINT NOT NULL
);
CREATE INDEX receipts_by_time ON receipts (created_at);

-- Searches must spell these expressions in the same way.
CREATE INDEX licenses_by_key_end ON licenses (upper(right(key, 4) COLLATE "C"), id);
CREATE INDEX licenses_by_name ON licenses (lower(name COLLATE "C"), id) WHERE name IS NOT NULL;
CREATE INDEX licenses_by_domain ON licenses (substr(email_folded, strpos(email_folded, '@')), id)
    WHERE email_folded IS NOT NULL;
CREATE INDEX licenses_by_batch ON licenses ((more_terms::jsonb ->> 'batch'), id)
    WHERE more_terms IS NOT NULL;

-- It has all that a filter by expiry reads, since such a filter may pass over every key.
DROP INDEX licenses_expiring;
CREATE INDEX licenses_expiring
    ON licenses (id, usable_until, expires_at, project_id, item_id, revoked_at, stopped_at)
    WHERE usable_until IS NOT NULL;

-- How far each bulk action has come. It goes down from `start`, and has dealt with `last_id`.
CREATE TABLE bulk_runs (
    name BYTEA PRIMARY KEY NOT NULL,
    request BYTEA NOT NULL,
    start BYTEA NOT NULL,
    last_id BYTEA NOT NULL,
    matched BIGINT NOT NULL,
    seen BIGINT NOT NULL,
    changed BIGINT NOT NULL,
    is_done BOOLEAN NOT NULL
);

-- Which expiry dates have been announced. Those that passed before this table was made count as that.
CREATE TABLE expiry_notices (
    license_id BYTEA NOT NULL REFERENCES licenses (id),
    expires_at BIGINT NOT NULL,
    has_expired BOOLEAN NOT NULL,
    PRIMARY KEY (license_id, expires_at, has_expired)
);
INSERT INTO expiry_notices
SELECT id, expires_at, TRUE FROM licenses
WHERE usable_until IS NOT NULL
    AND extract(epoch FROM now())::bigint - usable_until BETWEEN 1 AND 31 * 86400;

CREATE INDEX purchases_by_address ON purchases (lower(email COLLATE "C"));
CREATE INDEX customers_by_address ON customers (lower(email COLLATE "C"));
CREATE INDEX key_mails_by_address ON key_mails (lower(recipient COLLATE "C"));

ALTER TABLE items ADD COLUMN archived BOOLEAN NOT NULL DEFAULT FALSE;

-- For dates that few keys are before. SQLite has no statistics, and would choose it for any date.
CREATE INDEX licenses_by_expiry ON licenses (expires_at) WHERE usable_until IS NOT NULL;
