
-- As JSON, what a license remembers of its sale. Only the domain reads it.
CREATE TABLE billings (
    license_id BYTEA PRIMARY KEY NOT NULL REFERENCES licenses (id),
    billing TEXT NOT NULL
);
