
-- Secrets that still sign beside a webhook's present one.
CREATE TABLE former_webhook_secrets (
    webhook_id BLOB NOT NULL REFERENCES webhooks (id),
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
ALTER TABLE projects ADD COLUMN logo_id BLOB;

CREATE TABLE logos (
    id BLOB PRIMARY KEY NOT NULL,
    picture BLOB NOT NULL
);
