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
    last_seen_at BIGINT NOT NULL,
    lapses_at BIGINT,
    locked_until BIGINT,
    label TEXT,
    PRIMARY KEY (license_id, machine_id)
) WITHOUT ROWID;
CREATE INDEX activations_floating ON activations (license_id, lapses_at) WHERE lapses_at IS NOT NULL;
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
INSERT INTO activations VALUES (X'01A28B5CF1A67325B5360409788CB0BB','a',X'01A28B5CF1B2721AA97F84316665D40B',2208988800,2208988800,NULL,NULL,'Desk');
INSERT INTO activations VALUES (X'01A28B5CF1A67325B5360409788CB0BB','vault',X'01A28B5CF1B874639E9A2CABEE6192E2',2208988800,2208988800,NULL,2211580800,NULL);
INSERT INTO activations VALUES (X'01A28B5CF1C576829A362B52D2CDA1BC','a',X'01A28B5CF1C675258C91D1DE42102912',2208988800,2208988800,NULL,NULL,NULL);
INSERT INTO api_tokens VALUES (X'01A28B5CF154730293C0AD7B0BA2C36A',X'2AD85E168D211A0EF66C4C2DF4BF7FD2','tests','admin',NULL,1797634453);
INSERT INTO daily_totals VALUES (X'01A28B5CF199753DAFF393D4E99A81F3',2208988800,0,4,3,3,2);
INSERT INTO deliveries VALUES (X'01A28B5CF1AD775CB64C5EBEAFC1FDA2',X'01A28B5CF1A2735FAC6DC6851A286F40',X'01A28B5CF1AC7556A472BB6D558E0CFB','key.rotated',NULL,NULL,'succeeded',1,NULL,2208988800,200,NULL,2208988800);
INSERT INTO events VALUES (X'01A28B5CF154730293C0AD7C119272D6','token.created','cli',NULL,NULL,1797634453,'{"name":"tests","role":"admin","token_id":"01a28b5c-f154-7302-93c0-ad7b0ba2c36a"}');
INSERT INTO events VALUES (X'01A28B5CF199753DAFF393D6DAD2546B','project.created','token:tests',X'01A28B5CF199753DAFF393D4E99A81F3',NULL,2208988800,'{"name":"Studio","project_id":"01a28b5c-f199-753d-aff3-93d4e99a81f3"}');
INSERT INTO events VALUES (X'01A28B5CF19E74E9A722A746E19FEDA1','item.created','token:tests',X'01A28B5CF199753DAFF393D4E99A81F3',NULL,2208988800,'{"item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","name":"Synth"}');
INSERT INTO events VALUES (X'01A28B5CF1A2735FAC6DC686A6934D8A','webhook.created','token:tests',X'01A28B5CF199753DAFF393D4E99A81F3',NULL,2208988800,'{"host":"127.0.0.1:38377","webhook_id":"01a28b5c-f1a2-735f-ac6d-c6851a286f40"}');
INSERT INTO events VALUES (X'01A28B5CF1A776B1A1EFAB9776466E39','key.issued','token:tests',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF1A67325B5360409788CB0BB',2208988800,'{"item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","key":"****-****-****-2XPR","key_id":"01a28b5c-f1a6-7325-b536-0409788cb0bb"}');
INSERT INTO events VALUES (X'01A28B5CF1AC7556A472BB6D558E0CFB','key.rotated','token:tests',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF1A67325B5360409788CB0BB',2208988800,'{"item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","key":"****-****-****-3GTD","key_id":"01a28b5c-f1a6-7325-b536-0409788cb0bb"}');
INSERT INTO events VALUES (X'01A28B5CF1B373E2A8DA916B1D2782D2','activation.created','app',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF1A67325B5360409788CB0BB',2208988800,'{"activation_id":"01a28b5c-f1b2-721a-a97f-84316665d40b","item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","key_id":"01a28b5c-f1a6-7325-b536-0409788cb0bb","label":"Desk","machine_id":"a"}');
INSERT INTO events VALUES (X'01A28B5CF1B874639E9A2CAC15FA4D88','activation.created','token:tests',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF1A67325B5360409788CB0BB',2208988800,'{"activation_id":"01a28b5c-f1b8-7463-9e9a-2cabee6192e2","item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","key_id":"01a28b5c-f1a6-7325-b536-0409788cb0bb","label":null,"locked_until":"2040-01-31T00:00:00Z","machine_id":"vault"}');
INSERT INTO events VALUES (X'01A28B5CF1BC719587F2B336A6C42566','key.updated','app',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF1A67325B5360409788CB0BB',2208988800,'{"changed":["uses"],"item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","key_id":"01a28b5c-f1a6-7325-b536-0409788cb0bb","uses":2}');
INSERT INTO events VALUES (X'01A28B5CF1C171D2842F6D6E8FB97A9F','item.created','token:tests',X'01A28B5CF199753DAFF393D4E99A81F3',NULL,2208988800,'{"item_id":"01a28b5c-f1c1-71d2-842f-6d6dbed85bcd","name":"Synth"}');
INSERT INTO events VALUES (X'01A28B5CF1C576829A362B53829EB714','key.issued','app',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF1C576829A362B52D2CDA1BC',2208988800,'{"item_id":"01a28b5c-f1c1-71d2-842f-6d6dbed85bcd","key":"****-****-****-E4F8","key_id":"01a28b5c-f1c5-7682-9a36-2b52d2cda1bc"}');
INSERT INTO events VALUES (X'01A28B5CF1C675258C91D1DFE7B1C4F3','activation.created','app',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF1C576829A362B52D2CDA1BC',2208988800,'{"activation_id":"01a28b5c-f1c6-7525-8c91-d1de42102912","item_id":"01a28b5c-f1c1-71d2-842f-6d6dbed85bcd","key_id":"01a28b5c-f1c5-7682-9a36-2b52d2cda1bc","label":null,"machine_id":"a"}');
INSERT INTO events VALUES (X'01A28B5CF1CC703CB20E662D2B481EB8','key.issued','token:tests',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF1CB75CC94E0FCDDB9F7539C',2208988800,'{"item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","key":"****-****-****-SMNN","key_id":"01a28b5c-f1cb-75cc-94e0-fcddb9f7539c"}');
INSERT INTO events VALUES (X'01A28B5CF1CC703CB20E662ED022AF91','purchase.completed','token:tests',X'01A28B5CF199753DAFF393D4E99A81F3',NULL,2208988800,'{"amount_cents":null,"currency":null,"item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","order_id":"1","purchase_id":"01a28b5c-f1cb-75cc-94e0-fcdcf39dd3ff","quantity":1}');
INSERT INTO events VALUES (X'01A28B5CF1D17032B4AFAFF3A271D389','purchase.refunded','token:tests',X'01A28B5CF199753DAFF393D4E99A81F3',NULL,2208988800,'{"amount_cents":null,"currency":null,"item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","order_id":"1","purchase_id":"01a28b5c-f1cb-75cc-94e0-fcdcf39dd3ff","quantity":1,"reason":"refund"}');
INSERT INTO events VALUES (X'01A28B5CF1D27429A8F7EBFE5CE5C3A9','key.revoked','token:tests',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF1CB75CC94E0FCDDB9F7539C',2208988800,'{"item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","key_id":"01a28b5c-f1cb-75cc-94e0-fcddb9f7539c","reason":"refund"}');
INSERT INTO events VALUES (X'01A28B5CF1D676BC8103AA2256DE3E86','key.issued','stripe',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF1D676BC8103AA21C78AD44B',2208988800,'{"item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","key":"****-****-****-04C6","key_id":"01a28b5c-f1d6-76bc-8103-aa21c78ad44b"}');
INSERT INTO events VALUES (X'01A28B5CF1D776BCBF3A63E4AF8B301D','purchase.completed','stripe',X'01A28B5CF199753DAFF393D4E99A81F3',NULL,2208988800,'{"amount_cents":2000,"currency":"eur","item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","order_id":"cs_****wxyz","purchase_id":"01a28b5c-f1d6-76bc-8103-aa205e743b35","quantity":1}');
INSERT INTO events VALUES (X'01A28B5CF1DC71A0A8B9B3E9DB2EF20E','key.renewed','stripe',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF1D676BC8103AA21C78AD44B',2208988800,'{"expires_at":"2040-02-01T00:00:00Z","item_id":"01a28b5c-f19e-74e9-a722-a745cc253133","key_id":"01a28b5c-f1d6-76bc-8103-aa21c78ad44b"}');
INSERT INTO events VALUES (X'01A28B5CF20275CA9A75A3D866A131E9','user.created','tests',NULL,NULL,2208988800,'{"email":"owner@example.com","role":"admin"}');
INSERT INTO events VALUES (X'01A28B5CF34D7790B0739A22A3676A8F','webhook.updated','token:tests',X'01A28B5CF199753DAFF393D4E99A81F3',NULL,2208988800,'{"changed":["enabled"],"host":"127.0.0.1:38377","webhook_id":"01a28b5c-f1a2-735f-ac6d-c6851a286f40"}');
INSERT INTO issue_log VALUES (X'1435606D1E20C4A045E134DC3FF2C05E',X'9C134005C076AAA33E30BA179B4D6564',X'01A28B5CF1A67325B5360409788CB0BB',2208988800);
INSERT INTO items VALUES (X'01A28B5CF19E74E9A722A745CC253133',X'01A28B5CF199753DAFF393D4E99A81F3','Synth',1,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,2208988800);
INSERT INTO items VALUES (X'01A28B5CF1C171D2842F6D6DBED85BCD',X'01A28B5CF199753DAFF393D4E99A81F3','Synth',1,3,NULL,NULL,NULL,NULL,NULL,NULL,7,NULL,NULL,NULL,NULL,'Terms',2208988800);
INSERT INTO licenses VALUES (X'01A28B5CF1A67325B5360409788CB0BB',X'69A49293248CFE1ABAF7494306E8F72E','XDXE-W75F-3JW2-3GTD',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF19E74E9A722A745CC253133',2,2208988800,NULL,NULL,NULL,NULL,2208988800,3,4070995199,2,4071167999,NULL,'["pro"]',NULL,9,2,0,NULL,30,NULL,NULL,NULL,'Renée','{"a":1}');
INSERT INTO licenses VALUES (X'01A28B5CF1C576829A362B52D2CDA1BC',X'D4D6D9741861F904C1B880ABFC5A4462','BE0P-NX4V-5HG3-E4F8',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF1C171D2842F6D6DBED85BCD',1,2208988800,NULL,NULL,NULL,NULL,NULL,1,2209593600,NULL,2209593600,NULL,NULL,NULL,NULL,0,1,'a',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO licenses VALUES (X'01A28B5CF1CB75CC94E0FCDDB9F7539C',X'80E3A9A6252EE8DFCAA564DF74399CF2','HJR9-0NX7-9VCE-SMNN',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF19E74E9A722A745CC253133',0,2208988800,2208988800,NULL,NULL,NULL,NULL,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,NULL,NULL,'1','ada@example.com','ada@example.com',NULL,NULL);
INSERT INTO licenses VALUES (X'01A28B5CF1D676BC8103AA21C78AD44B',X'E2A50D4B59BFB0476097D2FCF06FE24B','JXJR-MBC5-KZ35-04C6',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF19E74E9A722A745CC253133',0,2208988800,NULL,NULL,NULL,NULL,NULL,3,2211667200,3,2211926400,NULL,NULL,NULL,NULL,0,0,NULL,NULL,'cs_test_a1b2c3d4e5f6_a_wxyz','ada@example.com','ada@example.com','Ada',NULL);
INSERT INTO logins VALUES (X'AE44B719979E674CDA8A993FD43C5BF6',X'01A28B5CF20275CA9A75A3D7003A8E1D',2210198400);
INSERT INTO payment_facts VALUES ('in_a1','pi_a1','invoice_payment',X'01A28B5CF199753DAFF393D4E99A81F3',NULL);
INSERT INTO payment_facts VALUES ('sub_a','in_a1','period_paid',X'01A28B5CF199753DAFF393D4E99A81F3',2211667200);
INSERT INTO projects VALUES (X'01A28B5CF199753DAFF393D4E99A81F3','Studio',1,'EdDSA','uK0aUCtUf3qtTtwb4Mo2Whd4OZrALa8chzbBJ1WePCk','whsec_tests',2208988800);
INSERT INTO purchases VALUES (X'01A28B5CF1CB75CC94E0FCDCF39DD3FF',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF19E74E9A722A745CC253133','1','ada@example.com',NULL,1,NULL,NULL,0,NULL,NULL,NULL,0,2208988800,2208988800);
INSERT INTO purchases VALUES (X'01A28B5CF1D676BC8103AA205E743B35',X'01A28B5CF199753DAFF393D4E99A81F3',X'01A28B5CF19E74E9A722A745CC253133','cs_test_a1b2c3d4e5f6_a_wxyz','ada@example.com','Ada',1,2000,'eur',1,NULL,'sub_a',2211667200,0,NULL,2208988800);
INSERT INTO refunds VALUES (X'01A28B5CF19E74E9A722A745CC253133','1',2208988800);
INSERT INTO retired_keys VALUES (X'C768614340CF54150121D3D758BCD849',X'01A28B5CF1A67325B5360409788CB0BB');
INSERT INTO signing_keys VALUES (X'01A28B5CF199753DAFF393D4E99A81F3','uK0aUCtUf3qtTtwb4Mo2Whd4OZrALa8chzbBJ1WePCk','EdDSA','MC4CAQAwBQYDK2VwBCIEID8VLFJJBmCvg3CCm/1oTUcpc/oi1bA3T+eesxWDgNZA',2208988800);
INSERT INTO tallies VALUES (X'C277D8C9322F62D2EDC4F86851182EED',X'01A28B5CF1C576829A362B514EA325A2',2209075200);
INSERT INTO usage_log VALUES (X'01A28B5CF1A67325B5360409788CB0BB',X'37224ADFE2F0D02D437C9EDE75D6AA6B',2208988800);
INSERT INTO users VALUES (X'01A28B5CF20275CA9A75A3D7003A8E1D','owner@example.com','$argon2id$v=19$m=19456,t=2,p=1$zEPwMsMUe0L92PQgijso9w$/+9EM2g8y2Gh9M8JxF31LpTPABdKrBczNjWd0cpmhKc','admin',NULL,2208988800);
INSERT INTO webhooks VALUES (X'01A28B5CF1A2735FAC6DC6851A286F40',X'01A28B5CF199753DAFF393D4E99A81F3','http://127.0.0.1:38377','["key.rotated"]',0,'whsec_Ijharr5kK3TTMeOA5Ka5fejSt/gBdU+fhl0YsgTFqnk=',2208988800);
