-- The machines that have left a license with max_transfers. A machine is a digest of its id.
CREATE TABLE former_seats (
    license_id BLOB NOT NULL REFERENCES licenses (id),
    machine BLOB NOT NULL,
    left_at BIGINT NOT NULL,
    PRIMARY KEY (license_id, machine)
) WITHOUT ROWID;
CREATE INDEX former_seats_by_age ON former_seats (left_at);
