PRAGMA foreign_keys = OFF;
CREATE TABLE __diesel_schema_migrations (
       version VARCHAR(50) PRIMARY KEY NOT NULL,
       run_on TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP
);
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
CREATE TABLE purchases (
    id BLOB PRIMARY KEY NOT NULL,
    project_id BLOB NOT NULL REFERENCES projects (id),
    item_id BLOB NOT NULL REFERENCES items (id),
    order_id TEXT NOT NULL,
    email TEXT,
    name TEXT,
    quantity BIGINT NOT NULL,
    amount_cents BIGINT,
    currency TEXT,
    from_stripe BOOLEAN NOT NULL,
    payment_id TEXT,
    subscription_id TEXT,
    paid_through BIGINT,
    is_disputed BOOLEAN NOT NULL,
    refunded_at BIGINT,
    created_at BIGINT NOT NULL
);
CREATE UNIQUE INDEX purchases_by_order ON purchases (order_id, item_id);
CREATE INDEX purchases_by_project ON purchases (project_id, id);
CREATE INDEX purchases_by_payment ON purchases (payment_id) WHERE payment_id IS NOT NULL;
CREATE INDEX purchases_by_subscription ON purchases (subscription_id) WHERE subscription_id IS NOT NULL;
CREATE TABLE refunds (
    item_id BLOB NOT NULL REFERENCES items (id),
    order_id TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    PRIMARY KEY (item_id, order_id)
) WITHOUT ROWID;
CREATE TABLE payment_facts (
    first_id TEXT NOT NULL,
    second_id TEXT NOT NULL,
    kind TEXT NOT NULL,
    project_id BLOB NOT NULL REFERENCES projects (id),
    paid_through BIGINT,
    PRIMARY KEY (first_id, second_id, kind, project_id)
) WITHOUT ROWID;
CREATE INDEX payment_facts_by_second_id ON payment_facts (second_id);
CREATE TABLE webhooks (
    id BLOB PRIMARY KEY NOT NULL,
    project_id BLOB NOT NULL REFERENCES projects (id),
    url TEXT NOT NULL,
    events TEXT,
    enabled BOOLEAN NOT NULL,
    secret TEXT NOT NULL,
    created_at BIGINT NOT NULL
);
CREATE INDEX webhooks_by_project ON webhooks (project_id, id);
CREATE TABLE deliveries (
    id BLOB PRIMARY KEY NOT NULL,
    -- A webhook's id, or all zeros for mail. No foreign key: deleting a webhook must fail no sale.
    channel BLOB NOT NULL,
    event_id BLOB,
    event_kind TEXT,
    purchase_id BLOB,
    recipient TEXT,
    state TEXT NOT NULL,
    attempts BIGINT NOT NULL,
    due_at BIGINT,
    last_attempt_at BIGINT,
    last_status BIGINT,
    last_error TEXT,
    created_at BIGINT NOT NULL
);
CREATE INDEX deliveries_by_channel ON deliveries (channel, id);
CREATE INDEX deliveries_due ON deliveries (channel, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX deliveries_finished ON deliveries (last_attempt_at) WHERE due_at IS NULL;
CREATE TABLE users (
    id BLOB PRIMARY KEY NOT NULL,
    email TEXT NOT NULL UNIQUE,
    password_hash TEXT NOT NULL,
    role TEXT NOT NULL,
    project_id BLOB REFERENCES projects (id),
    created_at BIGINT NOT NULL
);
CREATE TABLE logins (
    digest BLOB PRIMARY KEY NOT NULL,
    user_id BLOB NOT NULL REFERENCES users (id),
    expires_at BIGINT NOT NULL
) WITHOUT ROWID;
CREATE TABLE daily_totals (
    project_id BLOB NOT NULL,
    day BIGINT NOT NULL,
    writer BIGINT NOT NULL,
    keys BIGINT NOT NULL,
    activations BIGINT NOT NULL,
    seats BIGINT NOT NULL,
    sales BIGINT NOT NULL,
    PRIMARY KEY (project_id, day, writer)
) WITHOUT ROWID;
INSERT INTO __diesel_schema_migrations (version) VALUES ('0001');
INSERT INTO __diesel_schema_migrations (version) VALUES ('0002');
INSERT INTO __diesel_schema_migrations (version) VALUES ('0003');
INSERT INTO activations VALUES (X'01A28BA4FB5F7195895E247C75446FF0','a',X'01A28BA4FB6E709C9BF0E44F74FDC928',2208988800,NULL,NULL,'Desk');
INSERT INTO activations VALUES (X'01A28BA4FB5F7195895E247C75446FF0','vault',X'01A28BA4FB7572CE9142C49ECCBB2EE1',2208988800,NULL,2211580800,NULL);
INSERT INTO activations VALUES (X'01A28BA4FB8D720A84CDCC3706AFD611','a',X'01A28BA4FB8D720A84CDCC39BC6AF615',2208988800,NULL,NULL,NULL);
INSERT INTO api_tokens VALUES (X'01A28BA4FAEF73519F818D925FAA1C9A',X'5BC2DB1D835F7C5DA645120FFC3EF009','tests','admin',NULL,1797639174);
INSERT INTO daily_totals VALUES (X'01A28BA4FB2B71A8A7BE369644671839',2208988800,0,4,3,3,2);
INSERT INTO deliveries VALUES (X'01A28BA4FB69740FAE9C5398F7E02F19',X'01A28BA4FB59774DB1C9A42CDB8FA825',X'01A28BA4FB69740FAE9C53972DC83766','key.rotated',NULL,NULL,'succeeded',1,NULL,2208988800,200,NULL,2208988800);
INSERT INTO events VALUES (X'01A28BA4FAEF73519F818D93976487EA','token.created','cli',NULL,NULL,1797639174,'{"name":"tests","role":"admin","token_id":"01a28ba4-faef-7351-9f81-8d925faa1c9a"}');
INSERT INTO events VALUES (X'01A28BA4FB2C73CE88532348E34B33B2','project.created','token:tests',X'01A28BA4FB2B71A8A7BE369644671839',NULL,2208988800,'{"name":"Studio","project_id":"01a28ba4-fb2b-71a8-a7be-369644671839"}');
INSERT INTO events VALUES (X'01A28BA4FB5076B590A75DB84AD64105','item.created','token:tests',X'01A28BA4FB2B71A8A7BE369644671839',NULL,2208988800,'{"item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","name":"Synth"}');
INSERT INTO events VALUES (X'01A28BA4FB59774DB1C9A42D7B3059AA','webhook.created','token:tests',X'01A28BA4FB2B71A8A7BE369644671839',NULL,2208988800,'{"host":"127.0.0.1:38639","webhook_id":"01a28ba4-fb59-774d-b1c9-a42cdb8fa825"}');
INSERT INTO events VALUES (X'01A28BA4FB5F7195895E247D8FCEE990','key.issued','token:tests',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB5F7195895E247C75446FF0',2208988800,'{"item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","key":"****-****-****-K8HM","key_id":"01a28ba4-fb5f-7195-895e-247c75446ff0"}');
INSERT INTO events VALUES (X'01A28BA4FB69740FAE9C53972DC83766','key.rotated','token:tests',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB5F7195895E247C75446FF0',2208988800,'{"item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","key":"****-****-****-BFKB","key_id":"01a28ba4-fb5f-7195-895e-247c75446ff0"}');
INSERT INTO events VALUES (X'01A28BA4FB6E709C9BF0E450675A472A','activation.created','app',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB5F7195895E247C75446FF0',2208988800,'{"activation_id":"01a28ba4-fb6e-709c-9bf0-e44f74fdc928","item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","key_id":"01a28ba4-fb5f-7195-895e-247c75446ff0","label":"Desk","machine_id":"a"}');
INSERT INTO events VALUES (X'01A28BA4FB7572CE9142C49F9C9230DD','activation.created','token:tests',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB5F7195895E247C75446FF0',2208988800,'{"activation_id":"01a28ba4-fb75-72ce-9142-c49eccbb2ee1","item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","key_id":"01a28ba4-fb5f-7195-895e-247c75446ff0","label":null,"locked_until":"2040-01-31T00:00:00Z","machine_id":"vault"}');
INSERT INTO events VALUES (X'01A28BA4FB837194969EA8C712E906C3','key.updated','app',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB5F7195895E247C75446FF0',2208988800,'{"changed":["uses"],"item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","key_id":"01a28ba4-fb5f-7195-895e-247c75446ff0","uses":2}');
INSERT INTO events VALUES (X'01A28BA4FB8971B787D4C5455390B71D','item.created','token:tests',X'01A28BA4FB2B71A8A7BE369644671839',NULL,2208988800,'{"item_id":"01a28ba4-fb89-71b7-87d4-c5442538a2bf","name":"Synth"}');
INSERT INTO events VALUES (X'01A28BA4FB8D720A84CDCC3896806205','key.issued','app',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB8D720A84CDCC3706AFD611',2208988800,'{"item_id":"01a28ba4-fb89-71b7-87d4-c5442538a2bf","key":"****-****-****-4HDR","key_id":"01a28ba4-fb8d-720a-84cd-cc3706afd611"}');
INSERT INTO events VALUES (X'01A28BA4FB8D720A84CDCC3AD1C18160','activation.created','app',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB8D720A84CDCC3706AFD611',2208988800,'{"activation_id":"01a28ba4-fb8d-720a-84cd-cc39bc6af615","item_id":"01a28ba4-fb89-71b7-87d4-c5442538a2bf","key_id":"01a28ba4-fb8d-720a-84cd-cc3706afd611","label":null,"machine_id":"a"}');
INSERT INTO events VALUES (X'01A28BA4FB937449B62331B041AC2708','key.issued','token:tests',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB9271358B9817D1C5A329BA',2208988800,'{"item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","key":"****-****-****-MJ97","key_id":"01a28ba4-fb92-7135-8b98-17d1c5a329ba"}');
INSERT INTO events VALUES (X'01A28BA4FB937449B62331B1D28D2A92','purchase.completed','token:tests',X'01A28BA4FB2B71A8A7BE369644671839',NULL,2208988800,'{"amount_cents":null,"currency":null,"item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","order_id":"1","purchase_id":"01a28ba4-fb92-7135-8b98-17cfc62d64fa","quantity":1}');
INSERT INTO events VALUES (X'01A28BA4FB9974C7A820956A4B25793F','purchase.refunded','token:tests',X'01A28BA4FB2B71A8A7BE369644671839',NULL,2208988800,'{"amount_cents":null,"currency":null,"item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","order_id":"1","purchase_id":"01a28ba4-fb92-7135-8b98-17cfc62d64fa","quantity":1,"reason":"refund"}');
INSERT INTO events VALUES (X'01A28BA4FB9974C7A820956BF2ABA362','key.revoked','token:tests',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB9271358B9817D1C5A329BA',2208988800,'{"item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","key_id":"01a28ba4-fb92-7135-8b98-17d1c5a329ba","reason":"refund"}');
INSERT INTO events VALUES (X'01A28BA4FB9E727184A2A7EA948E1165','key.issued','stripe',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB9E727184A2A7E92EFF9378',2208988800,'{"item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","key":"****-****-****-ZKDY","key_id":"01a28ba4-fb9e-7271-84a2-a7e92eff9378"}');
INSERT INTO events VALUES (X'01A28BA4FB9E727184A2A7EBEF71ADD2','purchase.completed','stripe',X'01A28BA4FB2B71A8A7BE369644671839',NULL,2208988800,'{"amount_cents":2000,"currency":"eur","item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","order_id":"cs_****wxyz","purchase_id":"01a28ba4-fb9e-7271-84a2-a7e8ad0c9782","quantity":1}');
INSERT INTO events VALUES (X'01A28BA4FBA474EB910AA0654A188C8C','key.renewed','stripe',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB9E727184A2A7E92EFF9378',2208988800,'{"expires_at":"2040-02-01T00:00:00Z","item_id":"01a28ba4-fb50-76b5-90a7-5db7da504ab2","key_id":"01a28ba4-fb9e-7271-84a2-a7e92eff9378"}');
INSERT INTO events VALUES (X'01A28BA4FBCE756EB560744B48E5909E','user.created','tests',NULL,NULL,2208988800,'{"email":"owner@example.com","role":"admin"}');
INSERT INTO events VALUES (X'01A28BA4FCF374F3A1963669510EC77B','webhook.updated','token:tests',X'01A28BA4FB2B71A8A7BE369644671839',NULL,2208988800,'{"changed":["enabled"],"host":"127.0.0.1:38639","webhook_id":"01a28ba4-fb59-774d-b1c9-a42cdb8fa825"}');
INSERT INTO issue_log VALUES (X'F8A50A8A40ABAA52C830631A77AC5334',X'9A1CF7653C0548FBFE79465408BD1AFE',X'01A28BA4FB5F7195895E247C75446FF0',2208988800);
INSERT INTO items VALUES (X'01A28BA4FB5076B590A75DB7DA504AB2',X'01A28BA4FB2B71A8A7BE369644671839','Synth',1,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,2208988800);
INSERT INTO items VALUES (X'01A28BA4FB8971B787D4C5442538A2BF',X'01A28BA4FB2B71A8A7BE369644671839','Synth',1,3,NULL,NULL,NULL,NULL,NULL,NULL,7,NULL,NULL,NULL,NULL,'Terms',2208988800);
INSERT INTO last_seen VALUES (X'01A28BA4FB6E709C9BF0E44F74FDC928',2208988800);
INSERT INTO last_seen VALUES (X'01A28BA4FB7572CE9142C49ECCBB2EE1',2208988800);
INSERT INTO last_seen VALUES (X'01A28BA4FB8D720A84CDCC39BC6AF615',2208988800);
INSERT INTO licenses VALUES (X'01A28BA4FB5F7195895E247C75446FF0',X'E947049C84091C98DDB3A5D6C4A90CD2','1PKK-CM0N-GJ8X-BFKB',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB5076B590A75DB7DA504AB2',2,2208988800,NULL,NULL,NULL,NULL,2208988800,3,4070995199,2,4071167999,NULL,'["pro"]',NULL,9,2,0,NULL,30,NULL,NULL,NULL,'Renée','{"a":1}');
INSERT INTO licenses VALUES (X'01A28BA4FB8D720A84CDCC3706AFD611',X'BE3666B4AB2DE736307B3E4EAC3FDBBE','C154-AQ9J-6C25-4HDR',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB8971B787D4C5442538A2BF',1,2208988800,NULL,NULL,NULL,NULL,NULL,1,2209593600,NULL,2209593600,NULL,NULL,NULL,NULL,0,1,'a',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO licenses VALUES (X'01A28BA4FB9271358B9817D1C5A329BA',X'C510187C4B2497732E75E9F3D7E275CF','26ZT-XZF3-REZW-MJ97',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB5076B590A75DB7DA504AB2',0,2208988800,2208988800,NULL,NULL,NULL,NULL,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,NULL,NULL,'1','ada@example.com','ada@example.com',NULL,NULL);
INSERT INTO licenses VALUES (X'01A28BA4FB9E727184A2A7E92EFF9378',X'1EDE98CF8AED0B67F985ED1985D9ACC3','N2B6-MQ2T-5C0K-ZKDY',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB5076B590A75DB7DA504AB2',0,2208988800,NULL,NULL,NULL,NULL,NULL,3,2211667200,3,2211926400,NULL,NULL,NULL,NULL,0,0,NULL,NULL,'cs_test_a1b2c3d4e5f6_a_wxyz','ada@example.com','ada@example.com','Ada',NULL);
INSERT INTO logins VALUES (X'86B80CB5C1B32F30493BFC6444AB84BB',X'01A28BA4FBCE756EB560744A2003968E',2210198400);
INSERT INTO payment_facts VALUES ('in_a1','pi_a1','invoice_payment',X'01A28BA4FB2B71A8A7BE369644671839',NULL);
INSERT INTO payment_facts VALUES ('sub_a','in_a1','period_paid',X'01A28BA4FB2B71A8A7BE369644671839',2211667200);
INSERT INTO projects VALUES (X'01A28BA4FB2B71A8A7BE369644671839','Studio',1,'EdDSA','TBdkahRvi4-KIOxSI002GMWS3JYCLGR9EyRQ0zyo3l8','whsec_tests',2208988800);
INSERT INTO purchases VALUES (X'01A28BA4FB9271358B9817CFC62D64FA',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB5076B590A75DB7DA504AB2','1','ada@example.com',NULL,1,NULL,NULL,0,NULL,NULL,NULL,0,2208988800,2208988800);
INSERT INTO purchases VALUES (X'01A28BA4FB9E727184A2A7E8AD0C9782',X'01A28BA4FB2B71A8A7BE369644671839',X'01A28BA4FB5076B590A75DB7DA504AB2','cs_test_a1b2c3d4e5f6_a_wxyz','ada@example.com','Ada',1,2000,'eur',1,NULL,'sub_a',2211667200,0,NULL,2208988800);
INSERT INTO refunds VALUES (X'01A28BA4FB5076B590A75DB7DA504AB2','1',2208988800);
INSERT INTO retired_keys VALUES (X'EE533315A0873E09142CD9462EFF9A05',X'01A28BA4FB5F7195895E247C75446FF0');
INSERT INTO signing_keys VALUES (X'01A28BA4FB2B71A8A7BE369644671839','TBdkahRvi4-KIOxSI002GMWS3JYCLGR9EyRQ0zyo3l8','EdDSA','MC4CAQAwBQYDK2VwBCIEIITjlv/d0Jjj7rL3DqQ7mChR4ntHg+oV9BFRZwbNRcLc',2208988800);
INSERT INTO tallies VALUES (X'C277D8C9322F62D2EDC4F86851182EED',X'01A28BA4FB8C75AF8DFA488DBBE50743',2209075200);
INSERT INTO usage_log VALUES (X'01A28BA4FB5F7195895E247C75446FF0',X'37224ADFE2F0D02D437C9EDE75D6AA6B',2208988800);
INSERT INTO users VALUES (X'01A28BA4FBCE756EB560744A2003968E','owner@example.com','$argon2id$v=19$m=19456,t=2,p=1$hZaBoaQDOCL9QSFOKItUmw$ybsSQNXHHAFOCYAqFyAnEKLK3f3mu+dIYoCUphMoeto','admin',NULL,2208988800);
INSERT INTO webhooks VALUES (X'01A28BA4FB59774DB1C9A42CDB8FA825',X'01A28BA4FB2B71A8A7BE369644671839','http://127.0.0.1:38639','["key.rotated"]',0,'whsec_i2ejgYdDTSRGEK7hSoIrHSvrYjTBE1ClTgBC4F1Uu1g=',2208988800);
