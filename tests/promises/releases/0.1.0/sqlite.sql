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
INSERT INTO activations VALUES (X'01A28BB017F6721EB2964CE304D8C3F5','a',X'01A28BB0180674F3A296F6D794606AD1',2208988800,NULL,NULL,'Desk');
INSERT INTO activations VALUES (X'01A28BB017F6721EB2964CE304D8C3F5','vault',X'01A28BB0180E70C38C13C4D560CE60C0',2208988800,NULL,2211580800,NULL);
INSERT INTO activations VALUES (X'01A28BB0182477FE8A9F5BD5B58AB3E3','a',X'01A28BB01825770294091E2D2EEF367A',2208988800,NULL,NULL,NULL);
INSERT INTO api_tokens VALUES (X'01A28BB0171572319A781A11A778C5C2',X'21CD3F28144B170C7F0203C7DFE4C1FF','tests','admin',NULL,1797639902);
INSERT INTO daily_totals VALUES (X'01A28BB0179176499CCCA9CDE11E2F9D',2208988800,0,4,3,3,2);
INSERT INTO deliveries VALUES (X'01A28BB017FF772DA02C8BF799DC6204',X'01A28BB017EE710B95D89EA186FDCE16',X'01A28BB017FF772DA02C8BF606718EF6','key.rotated',NULL,NULL,'succeeded',1,NULL,2208988800,200,NULL,2208988800);
INSERT INTO events VALUES (X'01A28BB0171676539509708FF061DC0B','token.created','cli',NULL,NULL,1797639902,'{"name":"tests","role":"admin","token_id":"01a28bb0-1715-7231-9a78-1a11a778c5c2"}');
INSERT INTO events VALUES (X'01A28BB0179272D3890CD524074D1DEC','project.created','token:tests',X'01A28BB0179176499CCCA9CDE11E2F9D',NULL,2208988800,'{"name":"Studio","project_id":"01a28bb0-1791-7649-9ccc-a9cde11e2f9d"}');
INSERT INTO events VALUES (X'01A28BB017E373CBA95A3A2258B38806','item.created','token:tests',X'01A28BB0179176499CCCA9CDE11E2F9D',NULL,2208988800,'{"item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","name":"Synth"}');
INSERT INTO events VALUES (X'01A28BB017EE710B95D89EA2CB3D4E05','webhook.created','token:tests',X'01A28BB0179176499CCCA9CDE11E2F9D',NULL,2208988800,'{"host":"127.0.0.1:35477","webhook_id":"01a28bb0-17ee-710b-95d8-9ea186fdce16"}');
INSERT INTO events VALUES (X'01A28BB017F776C2BEECEE5AA26DEF89','key.issued','token:tests',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB017F6721EB2964CE304D8C3F5',2208988800,'{"item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","key":"****-****-****-48CR","key_id":"01a28bb0-17f6-721e-b296-4ce304d8c3f5"}');
INSERT INTO events VALUES (X'01A28BB017FF772DA02C8BF606718EF6','key.rotated','token:tests',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB017F6721EB2964CE304D8C3F5',2208988800,'{"item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","key":"****-****-****-TP8K","key_id":"01a28bb0-17f6-721e-b296-4ce304d8c3f5"}');
INSERT INTO events VALUES (X'01A28BB0180774AFB3DAD5535EE05908','activation.created','app',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB017F6721EB2964CE304D8C3F5',2208988800,'{"activation_id":"01a28bb0-1806-74f3-a296-f6d794606ad1","item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","key_id":"01a28bb0-17f6-721e-b296-4ce304d8c3f5","label":"Desk","machine_id":"a"}');
INSERT INTO events VALUES (X'01A28BB0180E70C38C13C4D6113548AE','activation.created','token:tests',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB017F6721EB2964CE304D8C3F5',2208988800,'{"activation_id":"01a28bb0-180e-70c3-8c13-c4d560ce60c0","item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","key_id":"01a28bb0-17f6-721e-b296-4ce304d8c3f5","label":null,"locked_until":"2040-01-31T00:00:00Z","machine_id":"vault"}');
INSERT INTO events VALUES (X'01A28BB01815759CB917D7C055782943','key.updated','app',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB017F6721EB2964CE304D8C3F5',2208988800,'{"changed":["uses"],"item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","key_id":"01a28bb0-17f6-721e-b296-4ce304d8c3f5","uses":2}');
INSERT INTO events VALUES (X'01A28BB0181D7122A3A7C672FAB717F2','item.created','token:tests',X'01A28BB0179176499CCCA9CDE11E2F9D',NULL,2208988800,'{"item_id":"01a28bb0-181d-7122-a3a7-c671cda5e50a","name":"Synth"}');
INSERT INTO events VALUES (X'01A28BB0182477FE8A9F5BD65785BF81','key.issued','app',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB0182477FE8A9F5BD5B58AB3E3',2208988800,'{"item_id":"01a28bb0-181d-7122-a3a7-c671cda5e50a","key":"****-****-****-2ZY4","key_id":"01a28bb0-1824-77fe-8a9f-5bd5b58ab3e3"}');
INSERT INTO events VALUES (X'01A28BB01825770294091E2E67606F69','activation.created','app',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB0182477FE8A9F5BD5B58AB3E3',2208988800,'{"activation_id":"01a28bb0-1825-7702-9409-1e2d2eef367a","item_id":"01a28bb0-181d-7122-a3a7-c671cda5e50a","key_id":"01a28bb0-1824-77fe-8a9f-5bd5b58ab3e3","label":null,"machine_id":"a"}');
INSERT INTO events VALUES (X'01A28BB0183174C9AAC84CBD1BA22408','key.issued','token:tests',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB0183174C9AAC84CBC0A910C42',2208988800,'{"item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","key":"****-****-****-DSBE","key_id":"01a28bb0-1831-74c9-aac8-4cbc0a910c42"}');
INSERT INTO events VALUES (X'01A28BB0183174C9AAC84CBE5F419511','purchase.completed','token:tests',X'01A28BB0179176499CCCA9CDE11E2F9D',NULL,2208988800,'{"amount_cents":null,"currency":null,"item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","order_id":"1","purchase_id":"01a28bb0-1830-7772-941a-ef24dd6f5251","quantity":1}');
INSERT INTO events VALUES (X'01A28BB0183B75169913216BE6C03880','purchase.refunded','token:tests',X'01A28BB0179176499CCCA9CDE11E2F9D',NULL,2208988800,'{"amount_cents":null,"currency":null,"item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","order_id":"1","purchase_id":"01a28bb0-1830-7772-941a-ef24dd6f5251","quantity":1,"reason":"refund"}');
INSERT INTO events VALUES (X'01A28BB0183E77CFB861AF5056E387FB','key.revoked','token:tests',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB0183174C9AAC84CBC0A910C42',2208988800,'{"item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","key_id":"01a28bb0-1831-74c9-aac8-4cbc0a910c42","reason":"refund"}');
INSERT INTO events VALUES (X'01A28BB0184772EAAFD05B90F3F58FD1','key.issued','stripe',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB0184772EAAFD05B8F99627D0F',2208988800,'{"item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","key":"****-****-****-Y92J","key_id":"01a28bb0-1847-72ea-afd0-5b8f99627d0f"}');
INSERT INTO events VALUES (X'01A28BB01848706C8A41499A4B8C9C83','purchase.completed','stripe',X'01A28BB0179176499CCCA9CDE11E2F9D',NULL,2208988800,'{"amount_cents":2000,"currency":"eur","item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","order_id":"cs_****wxyz","purchase_id":"01a28bb0-1846-7230-b778-6d9728123264","quantity":1}');
INSERT INTO events VALUES (X'01A28BB0185373BA818AFD0F9D32628C','key.renewed','stripe',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB0184772EAAFD05B8F99627D0F',2208988800,'{"expires_at":"2040-02-01T00:00:00Z","item_id":"01a28bb0-17e3-73cb-a95a-3a216ab4fc5b","key_id":"01a28bb0-1847-72ea-afd0-5b8f99627d0f"}');
INSERT INTO events VALUES (X'01A28BB0188C7477884F31D6F43F0D04','user.created','tests',NULL,NULL,2208988800,'{"email":"owner@example.com","role":"admin"}');
INSERT INTO events VALUES (X'01A28BB01910711394713846347376C5','webhook.updated','token:tests',X'01A28BB0179176499CCCA9CDE11E2F9D',NULL,2208988800,'{"changed":["enabled"],"host":"127.0.0.1:35477","webhook_id":"01a28bb0-17ee-710b-95d8-9ea186fdce16"}');
INSERT INTO issue_log VALUES (X'36FBC85DBA051F17CAE92A117AC62C8E',X'E30C89890B511A0E91184E4EF9DC2096',X'01A28BB017F6721EB2964CE304D8C3F5',2208988800);
INSERT INTO items VALUES (X'01A28BB017E373CBA95A3A216AB4FC5B',X'01A28BB0179176499CCCA9CDE11E2F9D','Synth',1,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,2208988800);
INSERT INTO items VALUES (X'01A28BB0181D7122A3A7C671CDA5E50A',X'01A28BB0179176499CCCA9CDE11E2F9D','Synth',1,3,NULL,NULL,NULL,NULL,NULL,NULL,7,NULL,NULL,NULL,NULL,'Terms',2208988800);
INSERT INTO last_seen VALUES (X'01A28BB0180674F3A296F6D794606AD1',2208988800);
INSERT INTO last_seen VALUES (X'01A28BB0180E70C38C13C4D560CE60C0',2208988800);
INSERT INTO last_seen VALUES (X'01A28BB01825770294091E2D2EEF367A',2208988800);
INSERT INTO licenses VALUES (X'01A28BB017F6721EB2964CE304D8C3F5',X'6EC1B3A2305BE1A20F50EB77F9701E31','YATH-YZ0P-3XMJ-TP8K',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB017E373CBA95A3A216AB4FC5B',2,2208988800,NULL,NULL,NULL,NULL,2208988800,3,4070995199,2,4071167999,NULL,'["pro"]',NULL,9,2,0,NULL,30,NULL,NULL,NULL,'Renée','{"a":1}');
INSERT INTO licenses VALUES (X'01A28BB0182477FE8A9F5BD5B58AB3E3',X'2B9ABAC85B41B60C393B300F622F1ABA','XWAP-BZFX-FWR6-2ZY4',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB0181D7122A3A7C671CDA5E50A',1,2208988800,NULL,NULL,NULL,NULL,NULL,1,2209593600,NULL,2209593600,NULL,NULL,NULL,NULL,0,1,'a',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO licenses VALUES (X'01A28BB0183174C9AAC84CBC0A910C42',X'D555B1E8D71402D3A70201C9729B9BDC','Z6ST-3899-HJ62-DSBE',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB017E373CBA95A3A216AB4FC5B',0,2208988800,2208988800,NULL,NULL,NULL,NULL,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,NULL,NULL,'1','ada@example.com','ada@example.com',NULL,NULL);
INSERT INTO licenses VALUES (X'01A28BB0184772EAAFD05B8F99627D0F',X'752422CB9B0BD4A39D348124CE1AEB98','79F1-P4CD-HKPV-Y92J',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB017E373CBA95A3A216AB4FC5B',0,2208988800,NULL,NULL,NULL,NULL,NULL,3,2211667200,3,2211926400,NULL,NULL,NULL,NULL,0,0,NULL,NULL,'cs_test_a1b2c3d4e5f6_a_wxyz','ada@example.com','ada@example.com','Ada',NULL);
INSERT INTO logins VALUES (X'F45E53403791C79555FA6848ED266373',X'01A28BB0188C7477884F31D5E3DB7BDE',2210198400);
INSERT INTO payment_facts VALUES ('in_a1','pi_a1','invoice_payment',X'01A28BB0179176499CCCA9CDE11E2F9D',NULL);
INSERT INTO payment_facts VALUES ('sub_a','in_a1','period_paid',X'01A28BB0179176499CCCA9CDE11E2F9D',2211667200);
INSERT INTO projects VALUES (X'01A28BB0179176499CCCA9CDE11E2F9D','Studio',1,'EdDSA','ODEuz4edqEFyZXDQWJmKZHWrZzuR0emV4w9lBh0f2fs','whsec_tests',2208988800);
INSERT INTO purchases VALUES (X'01A28BB018307772941AEF24DD6F5251',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB017E373CBA95A3A216AB4FC5B','1','ada@example.com',NULL,1,NULL,NULL,0,NULL,NULL,NULL,0,2208988800,2208988800);
INSERT INTO purchases VALUES (X'01A28BB018467230B7786D9728123264',X'01A28BB0179176499CCCA9CDE11E2F9D',X'01A28BB017E373CBA95A3A216AB4FC5B','cs_test_a1b2c3d4e5f6_a_wxyz','ada@example.com','Ada',1,2000,'eur',1,NULL,'sub_a',2211667200,0,NULL,2208988800);
INSERT INTO refunds VALUES (X'01A28BB017E373CBA95A3A216AB4FC5B','1',2208988800);
INSERT INTO retired_keys VALUES (X'FA063880E77104767CCABA2E82CB58A8',X'01A28BB017F6721EB2964CE304D8C3F5');
INSERT INTO signing_keys VALUES (X'01A28BB0179176499CCCA9CDE11E2F9D','ODEuz4edqEFyZXDQWJmKZHWrZzuR0emV4w9lBh0f2fs','EdDSA','MC4CAQAwBQYDK2VwBCIEIO8nGA97ibHkfWmvcR2bme0k+hCcfVAhZtT3AviRKr3h',2208988800);
INSERT INTO tallies VALUES (X'C277D8C9322F62D2EDC4F86851182EED',X'01A28BB01823741A891DF02E685AC2EB',2209075200);
INSERT INTO usage_log VALUES (X'01A28BB017F6721EB2964CE304D8C3F5',X'37224ADFE2F0D02D437C9EDE75D6AA6B',2208988800);
INSERT INTO users VALUES (X'01A28BB0188C7477884F31D5E3DB7BDE','owner@example.com','$argon2id$v=19$m=19456,t=2,p=1$TWNqUfHtuilrEf+NtkRSFg$jyJpCBTFuf0c4ZO2kcoAFsedZ0/gazRt8FW1QeFekkU','admin',NULL,2208988800);
INSERT INTO webhooks VALUES (X'01A28BB017EE710B95D89EA186FDCE16',X'01A28BB0179176499CCCA9CDE11E2F9D','http://127.0.0.1:35477','["key.rotated"]',0,'whsec_qfmFXhP0ylIKW++pKY3MyOCH+YP1zcRUkUtqrYNm5Ck=',2208988800);
