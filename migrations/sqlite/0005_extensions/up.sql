-- Whether `channel` names a listener rather than a webhook.
ALTER TABLE deliveries ADD COLUMN is_for_listener BOOLEAN NOT NULL DEFAULT FALSE;

-- The migrations of teams' own tables that have been applied.
CREATE TABLE __extension_migrations (
    extension TEXT NOT NULL,
    version TEXT NOT NULL,
    PRIMARY KEY (extension, version)
);

-- As a JSON object, the terms that have no column of their own.
ALTER TABLE items ADD COLUMN more_terms TEXT;
ALTER TABLE licenses ADD COLUMN more_terms TEXT;
