CREATE TABLE owners (name TEXT PRIMARY KEY NOT NULL);
CREATE TABLE pets (owner TEXT REFERENCES owners (name));
INSERT INTO pets VALUES ('nobody');
