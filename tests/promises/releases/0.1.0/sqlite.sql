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
INSERT INTO activations VALUES (X'01A28B4D0A71710FB1BF64DC8DAD31C2','a',X'01A28B4D0A7D7694AF7DA2151E609FA2',2208988800,2208988800,NULL,NULL,'Desk');
INSERT INTO activations VALUES (X'01A28B4D0A71710FB1BF64DC8DAD31C2','vault',X'01A28B4D0A8275E2B99D4B5EB3549323',2208988800,2208988800,NULL,2211580800,NULL);
INSERT INTO activations VALUES (X'01A28B4D0A907167BAB0CC956A738918','a',X'01A28B4D0A9174219DAD3969B557C20E',2208988800,2208988800,NULL,NULL,NULL);
INSERT INTO api_tokens VALUES (X'01A28B4D0A327723A65FE3BC61E45807',X'7A754EFC400F48B0A7A79B8D9CDC9E93','tests','admin',NULL,1797633411);
INSERT INTO daily_totals VALUES (X'01A28B4D0A5476C8B4FD8B0D4B995AAB',2208988800,0,4,3,3,2);
INSERT INTO deliveries VALUES (X'01A28B4D0A77710689520D9B0FC4D6D6',X'01A28B4D0A66766AA4C0F838D7527D81',X'01A28B4D0A77710689520D9AD25912EF','key.rotated',NULL,NULL,'succeeded',1,NULL,2208988800,200,NULL,2208988800);
INSERT INTO events VALUES (X'01A28B4D0A38734794534D5D9CE1DECF','token.created','cli',NULL,NULL,1797633411,'{"name":"tests","role":"admin","token_id":"01a28b4d-0a32-7723-a65f-e3bc61e45807"}');
INSERT INTO events VALUES (X'01A28B4D0A5476C8B4FD8B0E326535D2','project.created','token:tests',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',NULL,2208988800,'{"name":"Studio","project_id":"01a28b4d-0a54-76c8-b4fd-8b0d4b995aab"}');
INSERT INTO events VALUES (X'01A28B4D0A61719E8BFB2DDD1BCC39DB','item.created','token:tests',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',NULL,2208988800,'{"item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","name":"Synth"}');
INSERT INTO events VALUES (X'01A28B4D0A6776ABBE3CD3A07B18026D','webhook.created','token:tests',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',NULL,2208988800,'{"host":"127.0.0.1:41841","webhook_id":"01a28b4d-0a66-766a-a4c0-f838d7527d81"}');
INSERT INTO events VALUES (X'01A28B4D0A7273DA92D101CEC68B5C36','key.issued','token:tests',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A71710FB1BF64DC8DAD31C2',2208988800,'{"item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","key":"****-****-****-ZPDG","key_id":"01a28b4d-0a71-710f-b1bf-64dc8dad31c2"}');
INSERT INTO events VALUES (X'01A28B4D0A77710689520D9AD25912EF','key.rotated','token:tests',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A71710FB1BF64DC8DAD31C2',2208988800,'{"item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","key":"****-****-****-N0C7","key_id":"01a28b4d-0a71-710f-b1bf-64dc8dad31c2"}');
INSERT INTO events VALUES (X'01A28B4D0A7D7694AF7DA2163CBD2038','activation.created','app',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A71710FB1BF64DC8DAD31C2',2208988800,'{"activation_id":"01a28b4d-0a7d-7694-af7d-a2151e609fa2","item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","key_id":"01a28b4d-0a71-710f-b1bf-64dc8dad31c2","label":"Desk","machine_id":"a"}');
INSERT INTO events VALUES (X'01A28B4D0A8275E2B99D4B5F8DE81A9F','activation.created','token:tests',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A71710FB1BF64DC8DAD31C2',2208988800,'{"activation_id":"01a28b4d-0a82-75e2-b99d-4b5eb3549323","item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","key_id":"01a28b4d-0a71-710f-b1bf-64dc8dad31c2","label":null,"locked_until":"2040-01-31T00:00:00Z","machine_id":"vault"}');
INSERT INTO events VALUES (X'01A28B4D0A8675EFB6C84C3F6141A6C9','key.updated','app',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A71710FB1BF64DC8DAD31C2',2208988800,'{"changed":["uses"],"item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","key_id":"01a28b4d-0a71-710f-b1bf-64dc8dad31c2","uses":2}');
INSERT INTO events VALUES (X'01A28B4D0A8B71B3B0EE9B7E7789DC58','item.created','token:tests',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',NULL,2208988800,'{"item_id":"01a28b4d-0a8b-71b3-b0ee-9b7d91810c8e","name":"Synth"}');
INSERT INTO events VALUES (X'01A28B4D0A907167BAB0CC9693A2F46C','key.issued','app',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A907167BAB0CC956A738918',2208988800,'{"item_id":"01a28b4d-0a8b-71b3-b0ee-9b7d91810c8e","key":"****-****-****-VK8X","key_id":"01a28b4d-0a90-7167-bab0-cc956a738918"}');
INSERT INTO events VALUES (X'01A28B4D0A9174219DAD396AD37E08EA','activation.created','app',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A907167BAB0CC956A738918',2208988800,'{"activation_id":"01a28b4d-0a91-7421-9dad-3969b557c20e","item_id":"01a28b4d-0a8b-71b3-b0ee-9b7d91810c8e","key_id":"01a28b4d-0a90-7167-bab0-cc956a738918","label":null,"machine_id":"a"}');
INSERT INTO events VALUES (X'01A28B4D0A967757BF766F6DF0EBE421','key.issued','token:tests',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A967757BF766F6CBAEF54A6',2208988800,'{"item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","key":"****-****-****-Q624","key_id":"01a28b4d-0a96-7757-bf76-6f6cbaef54a6"}');
INSERT INTO events VALUES (X'01A28B4D0A967757BF766F6EDB1CC86D','purchase.completed','token:tests',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',NULL,2208988800,'{"amount_cents":null,"currency":null,"item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","order_id":"1","purchase_id":"01a28b4d-0a95-7392-bded-61ae5773d9f1","quantity":1}');
INSERT INTO events VALUES (X'01A28B4D0A9B7534BCB0B0EF062FE6C6','purchase.refunded','token:tests',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',NULL,2208988800,'{"amount_cents":null,"currency":null,"item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","order_id":"1","purchase_id":"01a28b4d-0a95-7392-bded-61ae5773d9f1","quantity":1,"reason":"refund"}');
INSERT INTO events VALUES (X'01A28B4D0A9C71E1BDC33D2FDE922A42','key.revoked','token:tests',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A967757BF766F6CBAEF54A6',2208988800,'{"item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","key_id":"01a28b4d-0a96-7757-bf76-6f6cbaef54a6","reason":"refund"}');
INSERT INTO events VALUES (X'01A28B4D0AA1718881206BD4995CDA54','key.issued','stripe',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0AA1718881206BD3B931AB93',2208988800,'{"item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","key":"****-****-****-4FRT","key_id":"01a28b4d-0aa1-7188-8120-6bd3b931ab93"}');
INSERT INTO events VALUES (X'01A28B4D0AA1718881206BD59A84D4A0','purchase.completed','stripe',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',NULL,2208988800,'{"amount_cents":2000,"currency":"eur","item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","order_id":"cs_****wxyz","purchase_id":"01a28b4d-0aa0-7290-b50d-4badc4597f04","quantity":1}');
INSERT INTO events VALUES (X'01A28B4D0AA9717EADF293B53A7F79DD','key.renewed','stripe',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0AA1718881206BD3B931AB93',2208988800,'{"expires_at":"2040-02-01T00:00:00Z","item_id":"01a28b4d-0a61-719e-8bfb-2ddc59017dab","key_id":"01a28b4d-0aa1-7188-8120-6bd3b931ab93"}');
INSERT INTO events VALUES (X'01A28B4D0ADA77C5AC0C195970B1647F','user.created','tests',NULL,NULL,2208988800,'{"email":"owner@example.com","role":"admin"}');
INSERT INTO events VALUES (X'01A28B4D0C2F7005ABA5E84B5D243CBC','webhook.updated','token:tests',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',NULL,2208988800,'{"changed":["enabled"],"host":"127.0.0.1:41841","webhook_id":"01a28b4d-0a66-766a-a4c0-f838d7527d81"}');
INSERT INTO issue_log VALUES (X'8D9D7CB83E176E3AC7445BAB7257112F',X'BF5BAF3F2AC10EFEF7BAA95911B56801',X'01A28B4D0A71710FB1BF64DC8DAD31C2',2208988800);
INSERT INTO items VALUES (X'01A28B4D0A61719E8BFB2DDC59017DAB',X'01A28B4D0A5476C8B4FD8B0D4B995AAB','Synth',1,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,2208988800);
INSERT INTO items VALUES (X'01A28B4D0A8B71B3B0EE9B7D91810C8E',X'01A28B4D0A5476C8B4FD8B0D4B995AAB','Synth',1,3,NULL,NULL,NULL,NULL,NULL,NULL,7,NULL,NULL,NULL,NULL,'Terms',2208988800);
INSERT INTO licenses VALUES (X'01A28B4D0A71710FB1BF64DC8DAD31C2',X'72180A4C15CF0F144273DEA587E32ACB','VKNR-A9G9-0HNA-N0C7',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A61719E8BFB2DDC59017DAB',2,2208988800,NULL,NULL,NULL,NULL,2208988800,3,4070995199,2,4071167999,NULL,'["pro"]',NULL,9,2,0,NULL,30,NULL,NULL,NULL,'Renée','{"a":1}');
INSERT INTO licenses VALUES (X'01A28B4D0A907167BAB0CC956A738918',X'ABD30C5AC5721C8630CBB749B5F5F7AD','SGZD-W4VA-S1V0-VK8X',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A8B71B3B0EE9B7D91810C8E',1,2208988800,NULL,NULL,NULL,NULL,NULL,1,2209593600,NULL,2209593600,NULL,NULL,NULL,NULL,0,1,'a',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO licenses VALUES (X'01A28B4D0A967757BF766F6CBAEF54A6',X'54A3774A7961C41944B02ED976C5DEB8','KGT9-G0DC-DS3B-Q624',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A61719E8BFB2DDC59017DAB',0,2208988800,2208988800,NULL,NULL,NULL,NULL,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,NULL,NULL,'1','ada@example.com','ada@example.com',NULL,NULL);
INSERT INTO licenses VALUES (X'01A28B4D0AA1718881206BD3B931AB93',X'B716A290D09AF2FBEBE35F1674CAAFB3','B26W-7SVZ-5QHK-4FRT',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A61719E8BFB2DDC59017DAB',0,2208988800,NULL,NULL,NULL,NULL,NULL,3,2211667200,3,2211926400,NULL,NULL,NULL,NULL,0,0,NULL,NULL,'cs_test_a1b2c3d4e5f6_a_wxyz','ada@example.com','ada@example.com','Ada',NULL);
INSERT INTO logins VALUES (X'9F69583D478E800639607E1F926DADC9',X'01A28B4D0ADA77C5AC0C1958CFB959CD',2210198400);
INSERT INTO payment_facts VALUES ('in_a1','pi_a1','invoice_payment',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',NULL);
INSERT INTO payment_facts VALUES ('sub_a','in_a1','period_paid',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',2211667200);
INSERT INTO projects VALUES (X'01A28B4D0A5476C8B4FD8B0D4B995AAB','Studio',1,'EdDSA','yk0MhMTokslIOcovBFfaPzi8uwR6x42iCRovvJywAGk','whsec_tests',2208988800);
INSERT INTO purchases VALUES (X'01A28B4D0A957392BDED61AE5773D9F1',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A61719E8BFB2DDC59017DAB','1','ada@example.com',NULL,1,NULL,NULL,0,NULL,NULL,NULL,0,2208988800,2208988800);
INSERT INTO purchases VALUES (X'01A28B4D0AA07290B50D4BADC4597F04',X'01A28B4D0A5476C8B4FD8B0D4B995AAB',X'01A28B4D0A61719E8BFB2DDC59017DAB','cs_test_a1b2c3d4e5f6_a_wxyz','ada@example.com','Ada',1,2000,'eur',1,NULL,'sub_a',2211667200,0,NULL,2208988800);
INSERT INTO refunds VALUES (X'01A28B4D0A61719E8BFB2DDC59017DAB','1',2208988800);
INSERT INTO retired_keys VALUES (X'8FFB64E75A7E15F565541621C726D98E',X'01A28B4D0A71710FB1BF64DC8DAD31C2');
INSERT INTO signing_keys VALUES (X'01A28B4D0A5476C8B4FD8B0D4B995AAB','yk0MhMTokslIOcovBFfaPzi8uwR6x42iCRovvJywAGk','EdDSA','MC4CAQAwBQYDK2VwBCIEIHigVjh+NTUahgYLHV4/5s9K9Ht9PTpVexERQFAdV+PR',2208988800);
INSERT INTO tallies VALUES (X'C277D8C9322F62D2EDC4F86851182EED',X'01A28B4D0A8F7391B90F57A737412A4D',2209075200);
INSERT INTO usage_log VALUES (X'01A28B4D0A71710FB1BF64DC8DAD31C2',X'37224ADFE2F0D02D437C9EDE75D6AA6B',2208988800);
INSERT INTO users VALUES (X'01A28B4D0ADA77C5AC0C1958CFB959CD','owner@example.com','$argon2id$v=19$m=19456,t=2,p=1$MT1dFWvxHALJCbRYH7F7ig$EkuL4SDCvf5YQk7Ziv5YPIfsbvs+ml95Ldt7dnUpHh0','admin',NULL,2208988800);
INSERT INTO webhooks VALUES (X'01A28B4D0A66766AA4C0F838D7527D81',X'01A28B4D0A5476C8B4FD8B0D4B995AAB','http://127.0.0.1:41841','["key.rotated"]',0,'whsec_XHKxsKJj1JvGarZPKnqEPURAvrpFe593kNd8557bJTc=',2208988800);
