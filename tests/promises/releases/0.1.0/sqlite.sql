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
INSERT INTO activations VALUES (X'01A28BDCD97E75F388CBA92A123F7B7D','a',X'01A28BDCD9B2710F8EAD817D0478F45A',2208988800,NULL,NULL,'Desk');
INSERT INTO activations VALUES (X'01A28BDCD97E75F388CBA92A123F7B7D','vault',X'01A28BDCD9C974F5B7BEDC98F7256B99',2208988800,NULL,2211580800,NULL);
INSERT INTO activations VALUES (X'01A28BDCDA5775048DD00F89943C1DC5','a',X'01A28BDCDA5872CDA9F6DCE19190E8DA',2208988800,NULL,NULL,NULL);
INSERT INTO api_tokens VALUES (X'01A28BDCD810739AB900D0A5816D841E',X'13DFF1AA3C9790FF415F935B6B44FF18','tests','admin',NULL,1797642835);
INSERT INTO daily_totals VALUES (X'01A28BDCD8FC7763B6BA4215C14FAAC5',2208988800,0,4,3,3,2);
INSERT INTO deliveries VALUES (X'01A28BDCD99476F9AB8F6DE22B9B1946',X'01A28BDCD96B744FBD0141FEBBE1BD0D',X'01A28BDCD99476F9AB8F6DE14B9844AF','key.rotated',NULL,NULL,'succeeded',1,NULL,2208988800,200,NULL,2208988800);
INSERT INTO events VALUES (X'01A28BDCD81172C3A623DA5266ED8D24','token.created','cli',NULL,NULL,1797642835,'{"name":"tests","role":"admin","token_id":"01a28bdc-d810-739a-b900-d0a5816d841e"}');
INSERT INTO events VALUES (X'01A28BDCD8FD734D87DACAAA5C851FE9','project.created','token:tests',X'01A28BDCD8FC7763B6BA4215C14FAAC5',NULL,2208988800,'{"name":"Studio","project_id":"01a28bdc-d8fc-7763-b6ba-4215c14faac5"}');
INSERT INTO events VALUES (X'01A28BDCD957754B84A50BDB4056BB98','item.created','token:tests',X'01A28BDCD8FC7763B6BA4215C14FAAC5',NULL,2208988800,'{"item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","name":"Synth"}');
INSERT INTO events VALUES (X'01A28BDCD96B744FBD0141FF3403A4CC','webhook.created','token:tests',X'01A28BDCD8FC7763B6BA4215C14FAAC5',NULL,2208988800,'{"host":"127.0.0.1:36053","webhook_id":"01a28bdc-d96b-744f-bd01-41febbe1bd0d"}');
INSERT INTO events VALUES (X'01A28BDCD97F71D2A208FF8722D118A7','key.issued','token:tests',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCD97E75F388CBA92A123F7B7D',2208988800,'{"item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","key":"****-****-****-AEMD","key_id":"01a28bdc-d97e-75f3-88cb-a92a123f7b7d"}');
INSERT INTO events VALUES (X'01A28BDCD99476F9AB8F6DE14B9844AF','key.rotated','token:tests',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCD97E75F388CBA92A123F7B7D',2208988800,'{"item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","key":"****-****-****-SVKA","key_id":"01a28bdc-d97e-75f3-88cb-a92a123f7b7d"}');
INSERT INTO events VALUES (X'01A28BDCD9B2710F8EAD817E97DB0A5E','activation.created','app',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCD97E75F388CBA92A123F7B7D',2208988800,'{"activation_id":"01a28bdc-d9b2-710f-8ead-817d0478f45a","item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","key_id":"01a28bdc-d97e-75f3-88cb-a92a123f7b7d","label":"Desk","machine_id":"a"}');
INSERT INTO events VALUES (X'01A28BDCD9C974F5B7BEDC99E0E77FE9','activation.created','token:tests',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCD97E75F388CBA92A123F7B7D',2208988800,'{"activation_id":"01a28bdc-d9c9-74f5-b7be-dc98f7256b99","item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","key_id":"01a28bdc-d97e-75f3-88cb-a92a123f7b7d","label":null,"locked_until":"2040-01-31T00:00:00Z","machine_id":"vault"}');
INSERT INTO events VALUES (X'01A28BDCD9EA74F7976A239FD1F4FF51','key.updated','app',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCD97E75F388CBA92A123F7B7D',2208988800,'{"changed":["uses"],"item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","key_id":"01a28bdc-d97e-75f3-88cb-a92a123f7b7d","uses":2}');
INSERT INTO events VALUES (X'01A28BDCDA0D745FB4236374754DCC32','project.created','token:tests',X'01A28BDCDA0D745FB4236373E2961112',NULL,2208988800,'{"name":"Studio","project_id":"01a28bdc-da0d-745f-b423-6373e2961112"}');
INSERT INTO events VALUES (X'01A28BDCDA1B7079927C127D394B4D7E','project.created','token:tests',X'01A28BDCDA1B7079927C127C465238D0',NULL,2208988800,'{"name":"Studio","project_id":"01a28bdc-da1b-7079-927c-127c465238d0"}');
INSERT INTO events VALUES (X'01A28BDCDA4F777E89A6F124D0EA4CD2','item.created','token:tests',X'01A28BDCD8FC7763B6BA4215C14FAAC5',NULL,2208988800,'{"item_id":"01a28bdc-da4f-777e-89a6-f123f87e64d1","name":"Synth"}');
INSERT INTO events VALUES (X'01A28BDCDA5775048DD00F8A78A27551','key.issued','app',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCDA5775048DD00F89943C1DC5',2208988800,'{"item_id":"01a28bdc-da4f-777e-89a6-f123f87e64d1","key":"****-****-****-8XSN","key_id":"01a28bdc-da57-7504-8dd0-0f89943c1dc5"}');
INSERT INTO events VALUES (X'01A28BDCDA5872CDA9F6DCE23629E1B3','activation.created','app',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCDA5775048DD00F89943C1DC5',2208988800,'{"activation_id":"01a28bdc-da58-72cd-a9f6-dce19190e8da","item_id":"01a28bdc-da4f-777e-89a6-f123f87e64d1","key_id":"01a28bdc-da57-7504-8dd0-0f89943c1dc5","label":null,"machine_id":"a"}');
INSERT INTO events VALUES (X'01A28BDCDA64730EAA931DEF77800474','key.issued','token:tests',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCDA6375F888ACDB2F71C8A3C4',2208988800,'{"item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","key":"****-****-****-3AKC","key_id":"01a28bdc-da63-75f8-88ac-db2f71c8a3c4"}');
INSERT INTO events VALUES (X'01A28BDCDA64730EAA931DF00149524F','purchase.completed','token:tests',X'01A28BDCD8FC7763B6BA4215C14FAAC5',NULL,2208988800,'{"amount_cents":null,"currency":null,"item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","order_id":"1","purchase_id":"01a28bdc-da63-75f8-88ac-db2e610cb46a","quantity":1}');
INSERT INTO events VALUES (X'01A28BDCDA6E752BA54CC1592AC9F4A7','purchase.refunded','token:tests',X'01A28BDCD8FC7763B6BA4215C14FAAC5',NULL,2208988800,'{"amount_cents":null,"currency":null,"item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","order_id":"1","purchase_id":"01a28bdc-da63-75f8-88ac-db2e610cb46a","quantity":1,"reason":"refund"}');
INSERT INTO events VALUES (X'01A28BDCDA6E752BA54CC15A10DF00EF','key.revoked','token:tests',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCDA6375F888ACDB2F71C8A3C4',2208988800,'{"item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","key_id":"01a28bdc-da63-75f8-88ac-db2f71c8a3c4","reason":"refund"}');
INSERT INTO events VALUES (X'01A28BDCDA8476B1AC7DA6BC9858ABAE','key.issued','stripe',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCDA8377888060158812098B8B',2208988800,'{"item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","key":"****-****-****-XPH7","key_id":"01a28bdc-da83-7788-8060-158812098b8b"}');
INSERT INTO events VALUES (X'01A28BDCDA8476B1AC7DA6BDCC96964D','purchase.completed','stripe',X'01A28BDCD8FC7763B6BA4215C14FAAC5',NULL,2208988800,'{"amount_cents":2000,"currency":"eur","item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","order_id":"cs_****wxyz","purchase_id":"01a28bdc-da83-7788-8060-15878adb3b65","quantity":1}');
INSERT INTO events VALUES (X'01A28BDCDA9F73989082FFBE76FB7AF4','key.renewed','stripe',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCDA8377888060158812098B8B',2208988800,'{"expires_at":"2040-02-01T00:00:00Z","item_id":"01a28bdc-d957-754b-84a5-0bda2582cf5b","key_id":"01a28bdc-da83-7788-8060-158812098b8b"}');
INSERT INTO events VALUES (X'01A28BDCDB0F71F6BF12377772C2E4C8','user.created','tests',NULL,NULL,2208988800,'{"email":"owner@example.com","role":"admin"}');
INSERT INTO events VALUES (X'01A28BDCDBA57342BF52C87B4C4EDB57','webhook.updated','token:tests',X'01A28BDCD8FC7763B6BA4215C14FAAC5',NULL,2208988800,'{"changed":["enabled"],"host":"127.0.0.1:36053","webhook_id":"01a28bdc-d96b-744f-bd01-41febbe1bd0d"}');
INSERT INTO issue_log VALUES (X'6A57DB17C471BA675985210B4B7EAE40',X'D45F4E9BE75033E78B77E19BCA1BF3B2',X'01A28BDCD97E75F388CBA92A123F7B7D',2208988800);
INSERT INTO items VALUES (X'01A28BDCD957754B84A50BDA2582CF5B',X'01A28BDCD8FC7763B6BA4215C14FAAC5','Synth',1,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,2208988800);
INSERT INTO items VALUES (X'01A28BDCDA4F777E89A6F123F87E64D1',X'01A28BDCD8FC7763B6BA4215C14FAAC5','Synth',1,3,NULL,NULL,NULL,NULL,NULL,NULL,7,NULL,NULL,NULL,NULL,'Terms',2208988800);
INSERT INTO last_seen VALUES (X'01A28BDCD9B2710F8EAD817D0478F45A',2208988800);
INSERT INTO last_seen VALUES (X'01A28BDCD9C974F5B7BEDC98F7256B99',2208988800);
INSERT INTO last_seen VALUES (X'01A28BDCDA5872CDA9F6DCE19190E8DA',2208988800);
INSERT INTO licenses VALUES (X'01A28BDCD97E75F388CBA92A123F7B7D',X'1681A465A75AB028F31C30108B95BC6A','9ZYJ-1DGJ-JJTH-SVKA',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCD957754B84A50BDA2582CF5B',2,2208988800,NULL,NULL,NULL,NULL,2208988800,3,4070995199,2,4071167999,NULL,'["pro"]',NULL,9,2,0,NULL,30,NULL,NULL,NULL,'Renée','{"a":1}');
INSERT INTO licenses VALUES (X'01A28BDCDA5775048DD00F89943C1DC5',X'4C7E78CD9506989DFE679D5C618B1DB4','HXED-QM72-H7MP-8XSN',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCDA4F777E89A6F123F87E64D1',1,2208988800,NULL,NULL,NULL,NULL,NULL,1,2209593600,NULL,2209593600,NULL,NULL,NULL,NULL,0,1,'a',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO licenses VALUES (X'01A28BDCDA6375F888ACDB2F71C8A3C4',X'16EB6058E03EAE1F92DE08EEB1DB8B7D','XRE9-H6WC-ZBYC-3AKC',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCD957754B84A50BDA2582CF5B',0,2208988800,2208988800,NULL,NULL,NULL,NULL,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,NULL,NULL,'1','ada@example.com','ada@example.com',NULL,NULL);
INSERT INTO licenses VALUES (X'01A28BDCDA8377888060158812098B8B',X'E3E0F62394CFDA8E3591F1ACA79E9466','TAA9-DGWE-0DT1-XPH7',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCD957754B84A50BDA2582CF5B',0,2208988800,NULL,NULL,NULL,NULL,NULL,3,2211667200,3,2211926400,NULL,NULL,NULL,NULL,0,0,NULL,NULL,'cs_test_a1b2c3d4e5f6_a_wxyz','ada@example.com','ada@example.com','Ada',NULL);
INSERT INTO logins VALUES (X'A5C136EAE8F7D259ADBF8807390EBD7E',X'01A28BDCDB0F71F6BF12377684324F59',2210198400);
INSERT INTO payment_facts VALUES ('in_a1','pi_a1','invoice_payment',X'01A28BDCD8FC7763B6BA4215C14FAAC5',NULL);
INSERT INTO payment_facts VALUES ('sub_a','in_a1','period_paid',X'01A28BDCD8FC7763B6BA4215C14FAAC5',2211667200);
INSERT INTO projects VALUES (X'01A28BDCD8FC7763B6BA4215C14FAAC5','Studio',1,'EdDSA','xVkGbRp4rJNi0vuinpdqVr9RFicuQZT7z0SGEzmYJBA','whsec_tests',2208988800);
INSERT INTO projects VALUES (X'01A28BDCDA0D745FB4236373E2961112','Studio',0,'ES256','eI6p8eE_ZrWmniqo1fWRewacv3TUveGNCaZPaskC7r4',NULL,2208988800);
INSERT INTO projects VALUES (X'01A28BDCDA1B7079927C127C465238D0','Studio',0,'HS256','LPFjuru42r8B_AIx-qRVZg',NULL,2208988800);
INSERT INTO purchases VALUES (X'01A28BDCDA6375F888ACDB2E610CB46A',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCD957754B84A50BDA2582CF5B','1','ada@example.com',NULL,1,NULL,NULL,0,NULL,NULL,NULL,0,2208988800,2208988800);
INSERT INTO purchases VALUES (X'01A28BDCDA837788806015878ADB3B65',X'01A28BDCD8FC7763B6BA4215C14FAAC5',X'01A28BDCD957754B84A50BDA2582CF5B','cs_test_a1b2c3d4e5f6_a_wxyz','ada@example.com','Ada',1,2000,'eur',1,NULL,'sub_a',2211667200,0,NULL,2208988800);
INSERT INTO refunds VALUES (X'01A28BDCD957754B84A50BDA2582CF5B','1',2208988800);
INSERT INTO retired_keys VALUES (X'D8AD3C3C65024642BD25C6FB436CCA88',X'01A28BDCD97E75F388CBA92A123F7B7D');
INSERT INTO signing_keys VALUES (X'01A28BDCD8FC7763B6BA4215C14FAAC5','xVkGbRp4rJNi0vuinpdqVr9RFicuQZT7z0SGEzmYJBA','EdDSA','MC4CAQAwBQYDK2VwBCIEIMvfSfA+91l+M4MTC84CzRfVcr0lzuqJOOgw5Xl+EzWw',2208988800);
INSERT INTO signing_keys VALUES (X'01A28BDCDA0D745FB4236373E2961112','eI6p8eE_ZrWmniqo1fWRewacv3TUveGNCaZPaskC7r4','ES256','MIGHAgEAMBMGByqGSM49AgEGCCqGSM49AwEHBG0wawIBAQQgF/DEDEkKn58hlhCt5BzWyzFgQWBKJwOK8iGXeu2i15KhRANCAASea8GJpF7nhBlJk5Q50BRc/nRMgW8FEC/OL+f5TgEcsR2x/PpZ0lwlqfj68r0InYWWKCCIh0+E18RKSmSGuuC+',2208988800);
INSERT INTO signing_keys VALUES (X'01A28BDCDA1B7079927C127C465238D0','LPFjuru42r8B_AIx-qRVZg','HS256','BnxsMy8bpc-RYLdp6H-rvELUlVyejhCuJoruNjdTq0SeqQ2ULV36tIA7v8Na7rvAvrl8xr-b',2208988800);
INSERT INTO tallies VALUES (X'C277D8C9322F62D2EDC4F86851182EED',X'01A28BDCDA5775048DD00F88D37F6026',2209075200);
INSERT INTO usage_log VALUES (X'01A28BDCD97E75F388CBA92A123F7B7D',X'37224ADFE2F0D02D437C9EDE75D6AA6B',2208988800);
INSERT INTO users VALUES (X'01A28BDCDB0F71F6BF12377684324F59','owner@example.com','$argon2id$v=19$m=19456,t=2,p=1$N8PLYb8VMq9h1edX/KqBJw$ti3mlO77kKT32yqN8mmvIWwHaSmUXUuMW7NaNL6uhuU','admin',NULL,2208988800);
INSERT INTO webhooks VALUES (X'01A28BDCD96B744FBD0141FEBBE1BD0D',X'01A28BDCD8FC7763B6BA4215C14FAAC5','http://127.0.0.1:36053','["key.rotated"]',0,'whsec_xB+WBzkFsxf+sQVepDEEv3ZJFtxjfhvedCi82pjO3ic=',2208988800);
