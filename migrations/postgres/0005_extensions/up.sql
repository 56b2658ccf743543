-- Whether `channel` names a listener rather than a webhook.
ALTER TABLE deliveries ADD COLUMN is_for_listener BOOLEAN NOT NULL DEFAULT FALSE;

-- The migrations of teams' own tables that have been applied.
CREATE TABLE __extension_migrations (
    extension TEXT NOT NULL,
    version TEXT NOT NULL,
    PRIMARY KEY (extension, version)
);
