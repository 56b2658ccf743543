-- Whether `channel` names a listener rather than a webhook.
ALTER TABLE deliveries ADD COLUMN is_for_listener BOOLEAN NOT NULL DEFAULT FALSE;
