CREATE TABLE releases (
    id BYTEA PRIMARY KEY NOT NULL,
    item_id BYTEA NOT NULL REFERENCES items (id),
    version TEXT NOT NULL,
    version_without_build TEXT NOT NULL,
    channel TEXT NOT NULL,
    notes TEXT,
    build_date BIGINT NOT NULL,
    build_number TEXT,
    published BOOLEAN NOT NULL,
    published_at BIGINT,
    created_at BIGINT NOT NULL
);
CREATE UNIQUE INDEX releases_by_version ON releases (item_id, version_without_build);

-- The bytes are in the file store, under the id.
CREATE TABLE release_files (
    release_id BYTEA NOT NULL REFERENCES releases (id),
    name TEXT NOT NULL,
    id BYTEA NOT NULL,
    size BIGINT NOT NULL,
    sha256 TEXT NOT NULL,
    sha512 TEXT NOT NULL,
    os TEXT,
    arch TEXT,
    signature TEXT,
    block_map_size BIGINT,
    PRIMARY KEY (release_id, name)
);

-- Files in the store that no release has.
CREATE TABLE loose_files (
    id BYTEA PRIMARY KEY NOT NULL,
    remove_at BIGINT NOT NULL
);
