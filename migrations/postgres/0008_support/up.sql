
-- Secrets that still sign beside a webhook's present one.
CREATE TABLE former_webhook_secrets (
    webhook_id BYTEA NOT NULL REFERENCES webhooks (id),
    name TEXT NOT NULL,
    secret TEXT NOT NULL,
    expires_at BIGINT NOT NULL,
    PRIMARY KEY (webhook_id, name)
);
