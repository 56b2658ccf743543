-- Ids are the 16 bytes of a UUID, and sort by age. Times are Unix seconds.

CREATE TABLE projects (
    id BLOB PRIMARY KEY NOT NULL,
    name TEXT NOT NULL,
    verification_enabled BOOLEAN NOT NULL,
    token_algorithm TEXT NOT NULL,
    default_kid TEXT NOT NULL,
    stripe_webhook_secret TEXT,
    created_at BIGINT NOT NULL
) WITHOUT ROWID;

CREATE TABLE signing_keys (
    project_id BLOB NOT NULL REFERENCES projects (id),
    kid TEXT NOT NULL,
    algorithm TEXT NOT NULL,
    material TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    PRIMARY KEY (project_id, kid)
) WITHOUT ROWID;

CREATE TABLE items (
    id BLOB PRIMARY KEY NOT NULL,
    project_id BLOB NOT NULL REFERENCES projects (id),
    name TEXT NOT NULL,
    keys_enabled BOOLEAN NOT NULL,
    max_activations BIGINT,
    valid_days BIGINT,
    grace_days BIGINT,
    lease_seconds BIGINT,
    entitlements TEXT,
    updates_days BIGINT,
    max_uses BIGINT,
    trial_days BIGINT,
    offline_days BIGINT,
    stripe_payment_link TEXT,
    license_spdx TEXT,
    license_holder TEXT,
    license_text TEXT,
    created_at BIGINT NOT NULL
);
CREATE INDEX items_by_project ON items (project_id, id);

-- key_digest, stopped_at, usable_until and email_folded are derived, for indexes to find rows by.
CREATE TABLE licenses (
    id BLOB PRIMARY KEY NOT NULL,
    key_digest BLOB NOT NULL,
    key TEXT NOT NULL,
    project_id BLOB NOT NULL REFERENCES projects (id),
    item_id BLOB NOT NULL REFERENCES items (id),
    -- The number of this license's rows in activations, so that nothing has to count them.
    seat_rows BIGINT NOT NULL CHECK (seat_rows >= 0),
    created_at BIGINT NOT NULL,
    revoked_at BIGINT,
    suspended_at BIGINT,
    disputed_at BIGINT,
    stopped_at BIGINT,
    rotated_at BIGINT,
    max_activations BIGINT,
    expires_at BIGINT,
    grace_days BIGINT,
    usable_until BIGINT,
    lease_seconds BIGINT,
    entitlements TEXT,
    updates_until BIGINT,
    max_uses BIGINT,
    uses BIGINT NOT NULL,
    trial BOOLEAN NOT NULL,
    trial_machine TEXT,
    offline_days BIGINT,
    order_id TEXT,
    email TEXT,
    email_folded TEXT,
    name TEXT,
    metadata TEXT
);
CREATE UNIQUE INDEX licenses_by_key ON licenses (key_digest);
CREATE INDEX licenses_by_project ON licenses (project_id, id);
CREATE INDEX licenses_by_item ON licenses (item_id, id);
CREATE INDEX licenses_by_order ON licenses (order_id, id) WHERE order_id IS NOT NULL;
CREATE INDEX licenses_by_email ON licenses (email_folded, id) WHERE email_folded IS NOT NULL;
CREATE INDEX licenses_revoked ON licenses (id, project_id, item_id) WHERE revoked_at IS NOT NULL;
CREATE INDEX licenses_suspended ON licenses (id, project_id, item_id) WHERE stopped_at IS NOT NULL;
CREATE INDEX licenses_expiring ON licenses (id, usable_until, project_id, item_id)
    WHERE usable_until IS NOT NULL;
CREATE INDEX licenses_by_trial ON licenses (item_id, trial_machine) WHERE trial_machine IS NOT NULL;

-- The digests of keys that were replaced.
CREATE TABLE retired_keys (
    key_digest BLOB PRIMARY KEY NOT NULL,
    license_id BLOB NOT NULL REFERENCES licenses (id)
) WITHOUT ROWID;

CREATE TABLE usage_log (
    license_id BLOB NOT NULL REFERENCES licenses (id),
    request BLOB NOT NULL,
    created_at BIGINT NOT NULL,
    PRIMARY KEY (license_id, request)
) WITHOUT ROWID;

CREATE TABLE issue_log (
    name BLOB PRIMARY KEY NOT NULL,
    request BLOB NOT NULL,
    -- The ids, end to end.
    license_ids BLOB NOT NULL,
    created_at BIGINT NOT NULL
);

-- A list of seats is sorted when it is read. An index by age would cost every activation a page.
CREATE TABLE activations (
    license_id BLOB NOT NULL REFERENCES licenses (id),
    machine_id TEXT NOT NULL,
    id BLOB NOT NULL,
    created_at BIGINT NOT NULL,
    lapses_at BIGINT,
    locked_until BIGINT,
    label TEXT,
    PRIMARY KEY (license_id, machine_id)
) WITHOUT ROWID;
CREATE INDEX activations_floating ON activations (license_id, lapses_at) WHERE lapses_at IS NOT NULL;

-- One row for each activation. Every launch of an app changes this time, and in a narrow table of
-- their own many such changes share a page.
CREATE TABLE last_seen (
    activation_id BLOB PRIMARY KEY NOT NULL,
    seen_at BIGINT NOT NULL
) WITHOUT ROWID;

CREATE TABLE events (
    id BLOB PRIMARY KEY NOT NULL,
    kind TEXT NOT NULL,
    actor TEXT NOT NULL,
    project_id BLOB,
    license_id BLOB,
    created_at BIGINT NOT NULL,
    data TEXT NOT NULL
) WITHOUT ROWID;
CREATE INDEX events_by_project ON events (project_id, id);
CREATE INDEX events_by_license ON events (license_id, id) WHERE license_id IS NOT NULL;
CREATE INDEX events_by_kind ON events (kind, id);

CREATE TABLE api_tokens (
    id BLOB PRIMARY KEY NOT NULL,
    digest BLOB NOT NULL UNIQUE,
    name TEXT NOT NULL,
    role TEXT NOT NULL,
    project_id BLOB REFERENCES projects (id),
    created_at BIGINT NOT NULL
);

CREATE TABLE tallies (
    subject BLOB NOT NULL,
    id BLOB NOT NULL,
    expires_at BIGINT NOT NULL,
    PRIMARY KEY (subject, id)
) WITHOUT ROWID;
