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
, seller_name TEXT, support_email TEXT, website_url TEXT, accent_color TEXT, mail_text TEXT, logo_id BLOB) WITHOUT ROWID;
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
, more_terms TEXT, shop_ids TEXT, archived BOOLEAN NOT NULL DEFAULT FALSE);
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
, more_terms TEXT, subscription_id TEXT, payment_id TEXT);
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
CREATE TABLE api_tokens (
    id BLOB PRIMARY KEY NOT NULL,
    digest BLOB NOT NULL UNIQUE,
    name TEXT NOT NULL,
    role TEXT NOT NULL,
    project_id BLOB REFERENCES projects (id),
    created_at BIGINT NOT NULL
, expires_at BIGINT, last_used_at BIGINT, created_by BLOB);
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
, shop TEXT, customer_id TEXT, line_id TEXT, is_test BOOLEAN NOT NULL DEFAULT FALSE, renews BLOB, added_days BIGINT, added_updates_days BIGINT);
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
CREATE TABLE webhooks (
    id BLOB PRIMARY KEY NOT NULL,
    project_id BLOB NOT NULL REFERENCES projects (id),
    url TEXT NOT NULL,
    events TEXT,
    enabled BOOLEAN NOT NULL,
    secret TEXT NOT NULL,
    created_at BIGINT NOT NULL
);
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
, reset_for TEXT, is_for_listener BOOLEAN NOT NULL DEFAULT FALSE, occasion TEXT, license_ids BLOB);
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
CREATE TABLE setup_links (
    digest BLOB PRIMARY KEY NOT NULL,
    expires_at BIGINT NOT NULL
) WITHOUT ROWID;
CREATE TABLE second_factors (
    user_id BLOB PRIMARY KEY NOT NULL REFERENCES users (id),
    seed TEXT NOT NULL,
    used_step BIGINT NOT NULL
);
CREATE TABLE recovery_codes (
    user_id BLOB NOT NULL REFERENCES users (id),
    digest BLOB NOT NULL,
    PRIMARY KEY (user_id, digest)
) WITHOUT ROWID;
CREATE TABLE challenges (
    digest BLOB PRIMARY KEY NOT NULL,
    user_id BLOB NOT NULL REFERENCES users (id),
    expires_at BIGINT NOT NULL
) WITHOUT ROWID;
CREATE TABLE reset_links (
    digest BLOB PRIMARY KEY NOT NULL,
    user_id BLOB NOT NULL REFERENCES users (id),
    expires_at BIGINT NOT NULL
) WITHOUT ROWID;
CREATE TABLE secret_key (
    proof TEXT PRIMARY KEY NOT NULL,
    is_scrubbed BOOLEAN NOT NULL
);
CREATE TABLE __extension_migrations (
    extension TEXT NOT NULL,
    version TEXT NOT NULL,
    PRIMARY KEY (extension, version)
);
CREATE TABLE billings (
    license_id BLOB PRIMARY KEY NOT NULL REFERENCES licenses (id),
    billing TEXT NOT NULL
);
CREATE TABLE shop_secrets (
    project_id BLOB NOT NULL REFERENCES projects (id),
    shop TEXT NOT NULL,
    secret TEXT NOT NULL,
    PRIMARY KEY (project_id, shop)
);
CREATE TABLE shop_facts (
    project_id BLOB NOT NULL REFERENCES projects (id),
    digest BLOB NOT NULL,
    first_id TEXT NOT NULL,
    second_id TEXT,
    fact TEXT NOT NULL,
    PRIMARY KEY (digest, project_id)
);
CREATE TABLE customers (
    project_id BLOB NOT NULL REFERENCES projects (id),
    id TEXT NOT NULL,
    email TEXT NOT NULL,
    name TEXT,
    as_of_microseconds BIGINT NOT NULL,
    PRIMARY KEY (project_id, id)
);
CREATE TABLE unmatched_sales (
    id BLOB PRIMARY KEY NOT NULL,
    project_id BLOB NOT NULL REFERENCES projects (id),
    shop TEXT NOT NULL,
    lack TEXT NOT NULL,
    license_id BLOB REFERENCES licenses (id),
    order_id TEXT NOT NULL,
    email TEXT,
    name TEXT,
    currency TEXT,
    is_test BOOLEAN NOT NULL,
    payment_id TEXT,
    subscription_id TEXT,
    customer_id TEXT,
    line_id TEXT,
    sold_id TEXT,
    named_item TEXT,
    quantity BIGINT NOT NULL,
    amount_cents BIGINT,
    is_one_off BOOLEAN NOT NULL,
    created_at BIGINT NOT NULL
);
CREATE TABLE last_notices (
    project_id BLOB NOT NULL REFERENCES projects (id),
    shop TEXT NOT NULL,
    is_accepted BOOLEAN NOT NULL,
    text TEXT NOT NULL,
    received_at BIGINT NOT NULL,
    PRIMARY KEY (project_id, shop, is_accepted)
);
CREATE TABLE former_webhook_secrets (
    webhook_id BLOB NOT NULL REFERENCES webhooks (id),
    name TEXT NOT NULL,
    secret TEXT NOT NULL,
    expires_at BIGINT NOT NULL,
    PRIMARY KEY (webhook_id, name)
);
CREATE TABLE logos (
    id BLOB PRIMARY KEY NOT NULL,
    picture BLOB NOT NULL
);
CREATE TABLE key_mails (
    delivery_id BLOB NOT NULL,
    license_id BLOB NOT NULL REFERENCES licenses (id),
    project_id BLOB NOT NULL,
    occasion TEXT NOT NULL,
    recipient TEXT NOT NULL,
    state TEXT NOT NULL,
    last_error TEXT,
    created_at BIGINT NOT NULL,
    PRIMARY KEY (delivery_id, license_id)
);
CREATE TABLE receipts (
    name BLOB PRIMARY KEY NOT NULL,
    attempt BLOB NOT NULL,
    request BLOB NOT NULL,
    reply TEXT,
    created_at BIGINT NOT NULL
);
CREATE TABLE bulk_runs (
    name BLOB PRIMARY KEY NOT NULL,
    request BLOB NOT NULL,
    start BLOB NOT NULL,
    last_id BLOB NOT NULL,
    matched BIGINT NOT NULL,
    seen BIGINT NOT NULL,
    changed BIGINT NOT NULL,
    is_done BOOLEAN NOT NULL
);
CREATE TABLE expiry_notices (
    license_id BLOB NOT NULL REFERENCES licenses (id),
    expires_at BIGINT NOT NULL,
    has_expired BOOLEAN NOT NULL,
    PRIMARY KEY (license_id, expires_at, has_expired)
) WITHOUT ROWID;
CREATE TABLE former_seats (
    license_id BLOB NOT NULL REFERENCES licenses (id),
    machine BLOB NOT NULL,
    left_at BIGINT NOT NULL,
    PRIMARY KEY (license_id, machine)
) WITHOUT ROWID;
CREATE TABLE releases (
    id BLOB PRIMARY KEY NOT NULL,
    item_id BLOB NOT NULL REFERENCES items (id),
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
CREATE TABLE release_files (
    release_id BLOB NOT NULL REFERENCES releases (id),
    name TEXT NOT NULL,
    id BLOB NOT NULL,
    size BIGINT NOT NULL,
    sha256 TEXT NOT NULL,
    sha512 TEXT NOT NULL,
    os TEXT,
    arch TEXT,
    signature TEXT,
    block_map_size BIGINT,
    PRIMARY KEY (release_id, name)
);
CREATE TABLE loose_files (
    id BLOB PRIMARY KEY NOT NULL,
    remove_at BIGINT NOT NULL
) WITHOUT ROWID;
CREATE INDEX items_by_project ON items (project_id, id);
CREATE UNIQUE INDEX licenses_by_key ON licenses (key_digest);
CREATE INDEX licenses_by_project ON licenses (project_id, id);
CREATE INDEX licenses_by_item ON licenses (item_id, id);
CREATE INDEX licenses_by_order ON licenses (order_id, id) WHERE order_id IS NOT NULL;
CREATE INDEX licenses_by_email ON licenses (email_folded, id) WHERE email_folded IS NOT NULL;
CREATE INDEX licenses_revoked ON licenses (id, project_id, item_id) WHERE revoked_at IS NOT NULL;
CREATE INDEX licenses_suspended ON licenses (id, project_id, item_id) WHERE stopped_at IS NOT NULL;
CREATE INDEX licenses_by_trial ON licenses (item_id, trial_machine) WHERE trial_machine IS NOT NULL;
CREATE INDEX activations_floating ON activations (license_id, lapses_at) WHERE lapses_at IS NOT NULL;
CREATE INDEX events_by_project ON events (project_id, id);
CREATE INDEX events_by_license ON events (license_id, id) WHERE license_id IS NOT NULL;
CREATE INDEX events_by_kind ON events (kind, id);
CREATE UNIQUE INDEX purchases_by_order ON purchases (order_id, item_id);
CREATE INDEX purchases_by_project ON purchases (project_id, id);
CREATE INDEX purchases_by_payment ON purchases (payment_id) WHERE payment_id IS NOT NULL;
CREATE INDEX purchases_by_subscription ON purchases (subscription_id) WHERE subscription_id IS NOT NULL;
CREATE INDEX payment_facts_by_second_id ON payment_facts (second_id);
CREATE INDEX webhooks_by_project ON webhooks (project_id, id);
CREATE INDEX deliveries_by_channel ON deliveries (channel, id);
CREATE INDEX deliveries_due ON deliveries (channel, due_at, id) WHERE due_at IS NOT NULL;
CREATE INDEX deliveries_finished ON deliveries (last_attempt_at) WHERE due_at IS NULL;
CREATE INDEX usage_log_by_time ON usage_log (created_at);
CREATE INDEX licenses_by_subscription ON licenses (subscription_id) WHERE subscription_id IS NOT NULL;
CREATE INDEX licenses_by_payment ON licenses (payment_id) WHERE payment_id IS NOT NULL;
CREATE INDEX purchases_by_customer ON purchases (customer_id) WHERE customer_id IS NOT NULL;
CREATE INDEX shop_facts_by_first_id ON shop_facts (first_id);
CREATE INDEX shop_facts_by_second_id ON shop_facts (second_id) WHERE second_id IS NOT NULL;
CREATE INDEX unmatched_sales_by_project ON unmatched_sales (project_id, id);
CREATE INDEX unmatched_sales_by_order ON unmatched_sales (order_id);
CREATE INDEX unmatched_sales_by_payment ON unmatched_sales (payment_id);
CREATE INDEX unmatched_sales_by_subscription ON unmatched_sales (subscription_id);
CREATE INDEX unmatched_sales_by_customer ON unmatched_sales (customer_id);
CREATE INDEX key_mails_by_license ON key_mails (license_id, delivery_id);
CREATE INDEX key_mails_with_error ON key_mails (created_at) WHERE last_error IS NOT NULL;
CREATE INDEX receipts_by_time ON receipts (created_at);
CREATE INDEX licenses_by_key_end ON licenses (upper(substr(key, -4)), id);
CREATE INDEX licenses_by_name ON licenses (lower(name), id) WHERE name IS NOT NULL;
CREATE INDEX licenses_by_domain ON licenses (substr(email_folded, instr(email_folded, '@')), id)
    WHERE email_folded IS NOT NULL;
CREATE INDEX licenses_by_batch ON licenses (json_extract(more_terms, '$.batch'), id)
    WHERE more_terms IS NOT NULL;
CREATE INDEX licenses_expiring
    ON licenses (id, usable_until, expires_at, project_id, item_id, revoked_at, stopped_at)
    WHERE usable_until IS NOT NULL;
CREATE INDEX purchases_by_address ON purchases (lower(email));
CREATE INDEX customers_by_address ON customers (lower(email));
CREATE INDEX key_mails_by_address ON key_mails (lower(recipient));
CREATE INDEX former_seats_by_age ON former_seats (left_at);
CREATE UNIQUE INDEX releases_by_version ON releases (item_id, version_without_build);
INSERT INTO __diesel_schema_migrations (version) VALUES ('0001');
INSERT INTO __diesel_schema_migrations (version) VALUES ('0002');
INSERT INTO __diesel_schema_migrations (version) VALUES ('0003');
INSERT INTO __diesel_schema_migrations (version) VALUES ('0004');
INSERT INTO __diesel_schema_migrations (version) VALUES ('0005');
INSERT INTO __diesel_schema_migrations (version) VALUES ('0006');
INSERT INTO __diesel_schema_migrations (version) VALUES ('0007');
INSERT INTO __diesel_schema_migrations (version) VALUES ('0008');
INSERT INTO __diesel_schema_migrations (version) VALUES ('0009');
INSERT INTO __diesel_schema_migrations (version) VALUES ('0010');
INSERT INTO activations VALUES (X'01A29310832F77CBB8D4CCDCE8A91A00','a',X'01A29310838777A5AD864FDA36F852AA',2208988800,NULL,NULL,'Desk');
INSERT INTO activations VALUES (X'01A29310832F77CBB8D4CCDCE8A91A00','vault',X'01A29310839D73468BFC8E9854E33C8B',2208988800,NULL,2211580800,NULL);
INSERT INTO activations VALUES (X'01A29310840472C5B46BCAFCB456AA12','a',X'01A2931084057443988A69BB11E58170',2208988800,NULL,NULL,NULL);
INSERT INTO api_tokens VALUES (X'01A29310807376A19CA809CFC1AE7FA0',X'C2320F49895BB5B7072A4528CCA55063','tests','admin',NULL,1797763661,NULL,2208988800,NULL);
INSERT INTO billings VALUES (X'01A29310840A7319B9EEFEC630FECF56','{"sold_as":"01a29310-82be-72c6-a0fc-b5955ce74f39","is_sold":false,"line_id":null,"is_one_off":false,"is_disputed":false,"is_revoked_by_shop":false,"is_revoked_by_refund":false,"subscription_id":null,"covered_through":null,"base_expiry":null,"paid_through":null,"base_updates_until":null,"withheld_grace_days":null,"sold_id":null,"unmatched_ids":[],"quantity":null,"seats_each":3}');
INSERT INTO billings VALUES (X'01A29310867776E1A4DB7A51DA0E429C','{"sold_as":null,"is_sold":true,"line_id":null,"is_one_off":false,"is_disputed":false,"is_revoked_by_shop":false,"is_revoked_by_refund":false,"subscription_id":"stripe:sub_a","covered_through":"2040-02-01T00:00:00Z","base_expiry":"2040-02-01T00:00:00Z","paid_through":"2040-02-01T00:00:00Z","base_updates_until":null,"withheld_grace_days":null,"sold_id":null,"unmatched_ids":[],"quantity":1,"seats_each":3}');
INSERT INTO bulk_runs VALUES (X'470B46917DC6EABB1FFFB59E430CD145',X'67C89C594A0F21353AAFC1184FD1F8DD',X'01A29310841F75C9B007A5E5EE7F2E37',X'01A29310832F77CBB8D4CCDCE8A91A00',1,1,0,1);
INSERT INTO challenges VALUES (X'7E1014986F54F19107924C1DD66BD3BA',X'01A2931089CB71A09C8A2B118D2DB78E',2208989400);
INSERT INTO customers VALUES (X'01A2931080E67367ADD33875A5415BE0','paddle:ctm_1','ada@example.com',NULL,2208988800000000);
INSERT INTO daily_totals VALUES (X'01A2931080E67367ADD33875A5415BE0',2208988800,0,7,4,3,2);
INSERT INTO deliveries VALUES (X'01A2931083587057BF7FAB6818EF794E',X'01A2931082FE73E684196767C6355FFE',X'01A2931083577518B9FE4A232A738B83','key.rotated',NULL,NULL,'succeeded',1,NULL,2208988800,200,NULL,2208988800,NULL,0,NULL,NULL);
INSERT INTO events VALUES (X'01A293108086754A8D5A40237E934B6C','token.created','cli',NULL,NULL,1797763661,'{"name":"tests","role":"admin","token_id":"01a29310-8073-76a1-9ca8-09cfc1ae7fa0"}');
INSERT INTO events VALUES (X'01A2931080E7753D80555D8B866B3156','project.created','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"name":"Studio","project_id":"01a29310-80e6-7367-add3-3875a5415be0"}');
INSERT INTO events VALUES (X'01A2931082BF7013947579554EE49015','item.created','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","name":"Synth"}');
INSERT INTO events VALUES (X'01A2931082FF77AABC1BCC75C31706A4','webhook.created','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"host":"127.0.0.1:35985","webhook_id":"01a29310-82fe-73e6-8419-6767c6355ffe"}');
INSERT INTO events VALUES (X'01A29310833075B0802D1651E2B47A46','key.issued','token:tests',X'01A2931080E67367ADD33875A5415BE0',X'01A29310832F77CBB8D4CCDCE8A91A00',2208988800,'{"item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key":"****-****-****-P9NB","key_id":"01a29310-832f-77cb-b8d4-ccdce8a91a00"}');
INSERT INTO events VALUES (X'01A2931083577518B9FE4A232A738B83','key.rotated','token:tests',X'01A2931080E67367ADD33875A5415BE0',X'01A29310832F77CBB8D4CCDCE8A91A00',2208988800,'{"item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key":"****-****-****-QSRC","key_id":"01a29310-832f-77cb-b8d4-ccdce8a91a00"}');
INSERT INTO events VALUES (X'01A29310838777A5AD864FDB2FFB8702','activation.created','app',X'01A2931080E67367ADD33875A5415BE0',X'01A29310832F77CBB8D4CCDCE8A91A00',2208988800,'{"activation_id":"01a29310-8387-77a5-ad86-4fda36f852aa","item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key_id":"01a29310-832f-77cb-b8d4-ccdce8a91a00","label":"Desk","machine_id":"a"}');
INSERT INTO events VALUES (X'01A29310839D73468BFC8E99D4A9E25D','activation.created','token:tests',X'01A2931080E67367ADD33875A5415BE0',X'01A29310832F77CBB8D4CCDCE8A91A00',2208988800,'{"activation_id":"01a29310-839d-7346-8bfc-8e9854e33c8b","item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key_id":"01a29310-832f-77cb-b8d4-ccdce8a91a00","label":null,"locked_until":"2040-01-31T00:00:00Z","machine_id":"vault"}');
INSERT INTO events VALUES (X'01A2931083B3716DB856D8B7CAEE00D6','key.updated','app',X'01A2931080E67367ADD33875A5415BE0',X'01A29310832F77CBB8D4CCDCE8A91A00',2208988800,'{"changed":["uses"],"item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key_id":"01a29310-832f-77cb-b8d4-ccdce8a91a00","uses":2}');
INSERT INTO events VALUES (X'01A2931083D6774B9BF695C0EDD1464F','project.updated','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"changed":["logo"],"name":"Studio","project_id":"01a29310-80e6-7367-add3-3875a5415be0"}');
INSERT INTO events VALUES (X'01A2931083EC779D83D84848CB097DF7','project.created','token:tests',X'01A2931083EC779D83D84847BE4EBA62',NULL,2208988800,'{"name":"Studio","project_id":"01a29310-83ec-779d-83d8-4847be4eba62"}');
INSERT INTO events VALUES (X'01A2931083F773C28E1703CD2FC17342','project.created','token:tests',X'01A2931083F671A49C5B61DB7A65C7E0',NULL,2208988800,'{"name":"Studio","project_id":"01a29310-83f6-71a4-9c5b-61db7a65c7e0"}');
INSERT INTO events VALUES (X'01A2931083FE7654AFB714966B48DC46','item.created','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"item_id":"01a29310-83fd-74fb-902f-70fbbed495c0","name":"Synth"}');
INSERT INTO events VALUES (X'01A2931084057443988A69BA3C2A8AAC','key.issued','app',X'01A2931080E67367ADD33875A5415BE0',X'01A29310840472C5B46BCAFCB456AA12',2208988800,'{"item_id":"01a29310-83fd-74fb-902f-70fbbed495c0","key":"****-****-****-AE7D","key_id":"01a29310-8404-72c5-b46b-cafcb456aa12"}');
INSERT INTO events VALUES (X'01A293108406725F991BA786F54A2443','activation.created','app',X'01A2931080E67367ADD33875A5415BE0',X'01A29310840472C5B46BCAFCB456AA12',2208988800,'{"activation_id":"01a29310-8405-7443-988a-69bb11e58170","item_id":"01a29310-83fd-74fb-902f-70fbbed495c0","key_id":"01a29310-8404-72c5-b46b-cafcb456aa12","label":null,"machine_id":"a"}');
INSERT INTO events VALUES (X'01A29310840B7612809045BAC4842210','key.issued','token:tests',X'01A2931080E67367ADD33875A5415BE0',X'01A29310840A7319B9EEFEC630FECF56',2208988800,'{"item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key":"****-****-****-6QKN","key_id":"01a29310-840a-7319-b9ee-fec630fecf56"}');
INSERT INTO events VALUES (X'01A29310841173CAB6C0C9984FF1060E','key.moved','token:tests',X'01A2931080E67367ADD33875A5415BE0',X'01A29310840A7319B9EEFEC630FECF56',2208988800,'{"from_item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","item_id":"01a29310-83fd-74fb-902f-70fbbed495c0","key_id":"01a29310-840a-7319-b9ee-fec630fecf56"}');
INSERT INTO events VALUES (X'01A29310849776DBAC4F324CE3764F43','key.issued','token:tests',X'01A2931080E67367ADD33875A5415BE0',X'01A29310849776DBAC4F324B3ABEE62B',2208988800,'{"item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key":"****-****-****-3ZF0","key_id":"01a29310-8497-76db-ac4f-324b3abee62b"}');
INSERT INTO events VALUES (X'01A29310853775309E53E623C9395823','activation.created','app',X'01A2931080E67367ADD33875A5415BE0',X'01A29310849776DBAC4F324B3ABEE62B',2208988800,'{"activation_id":"01a29310-8536-72ba-b19a-5740f25c9b7a","item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key_id":"01a29310-8497-76db-ac4f-324b3abee62b","label":null,"machine_id":"a"}');
INSERT INTO events VALUES (X'01A29310855674D5B8C730067E8755A1','activation.removed','app',X'01A2931080E67367ADD33875A5415BE0',X'01A29310849776DBAC4F324B3ABEE62B',2208988800,'{"activation_id":"01a29310-8536-72ba-b19a-5740f25c9b7a","item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key_id":"01a29310-8497-76db-ac4f-324b3abee62b","label":null,"machine_id":"a"}');
INSERT INTO events VALUES (X'01A2931085BB719D95AB837172014B5B','key.issued','token:tests',X'01A2931080E67367ADD33875A5415BE0',X'01A2931085BA71D1BBB26EF36F55035A',2208988800,'{"item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key":"****-****-****-W0J8","key_id":"01a29310-85ba-71d1-bbb2-6ef36f55035a"}');
INSERT INTO events VALUES (X'01A29310860C72729F9E3AD7DA264AF6','key.expiring','system',X'01A2931080E67367ADD33875A5415BE0',X'01A29310840472C5B46BCAFCB456AA12',2208988800,'{"expires_at":"2040-01-08T00:00:00Z","item_id":"01a29310-83fd-74fb-902f-70fbbed495c0","key_id":"01a29310-8404-72c5-b46b-cafcb456aa12","subscription_id":null}');
INSERT INTO events VALUES (X'01A29310860D7711932E8877912B3853','key.expiring','system',X'01A2931080E67367ADD33875A5415BE0',X'01A2931085BA71D1BBB26EF36F55035A',2208988800,'{"expires_at":"2040-01-02T23:59:59Z","item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key_id":"01a29310-85ba-71d1-bbb2-6ef36f55035a","subscription_id":null}');
INSERT INTO events VALUES (X'01A29310862273E0801C0BF860F5DCF6','release.created','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"channel":"stable","item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","release_id":"01a29310-8621-7397-8057-276340a7e075","version":"1.0.0"}');
INSERT INTO events VALUES (X'01A29310862373C18FB30E8B1DDCB6E2','release.published','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"channel":"stable","item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","release_id":"01a29310-8621-7397-8057-276340a7e075","version":"1.0.0"}');
INSERT INTO events VALUES (X'01A29310864F7524AED9642A81D06431','release.updated','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"changed":["files"],"channel":"stable","item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","release_id":"01a29310-8621-7397-8057-276340a7e075","version":"1.0.0"}');
INSERT INTO events VALUES (X'01A293108660741081540D1A1481DA93','key.issued','token:tests',X'01A2931080E67367ADD33875A5415BE0',X'01A29310865F70DF9BFDC04444D753E1',2208988800,'{"item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key":"****-****-****-JHDH","key_id":"01a29310-865f-70df-9bfd-c04444d753e1"}');
INSERT INTO events VALUES (X'01A29310866170579AE6F393FAFCC40C','purchase.completed','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"amount_cents":null,"currency":null,"item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","order_id":"1","purchase_id":"01a29310-865f-70df-9bfd-c04373b0476f","quantity":1}');
INSERT INTO events VALUES (X'01A29310866873F4A7F4CB23771AB2F4','purchase.refunded','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"amount_cents":null,"currency":null,"item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","order_id":"1","purchase_id":"01a29310-865f-70df-9bfd-c04373b0476f","quantity":1,"reason":"refund"}');
INSERT INTO events VALUES (X'01A29310866A7364A339BDEF7B8164FA','key.revoked','token:tests',X'01A2931080E67367ADD33875A5415BE0',X'01A29310865F70DF9BFDC04444D753E1',2208988800,'{"item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key_id":"01a29310-865f-70df-9bfd-c04444d753e1","reason":"refund"}');
INSERT INTO events VALUES (X'01A2931086787768AA3F79BFD07B6E3C','key.issued','stripe',X'01A2931080E67367ADD33875A5415BE0',X'01A29310867776E1A4DB7A51DA0E429C',2208988800,'{"item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key":"****-****-****-7QEP","key_id":"01a29310-8677-76e1-a4db-7a51da0e429c"}');
INSERT INTO events VALUES (X'01A2931086797761A0E1FAE0F0FE041C','purchase.completed','stripe',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"amount_cents":2000,"currency":"eur","item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","order_id":"cs_****wxyz","purchase_id":"01a29310-8677-76e1-a4db-7a50db0047f5","quantity":1,"shop":"stripe"}');
INSERT INTO events VALUES (X'01A29310869177A69319A5BCE1DD23C2','key.renewed','stripe',X'01A2931080E67367ADD33875A5415BE0',X'01A29310867776E1A4DB7A51DA0E429C',2208988800,'{"changed":["expires_at"],"expires_at":"2040-02-01T00:00:00Z","item_id":"01a29310-82be-72c6-a0fc-b5955ce74f39","key_id":"01a29310-8677-76e1-a4db-7a51da0e429c"}');
INSERT INTO events VALUES (X'01A2931086A57408BD92AA127D38341E','purchase.unmatched','stripe',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"amount_cents":2000,"currency":"eur","email":"ada@example.com","keystile_item":"no such item","order_id":"cs_****wxyz","payment_intent":"pi_b","payment_link":null,"quantity":1,"shop":"stripe","shop_ids":[],"subscription_id":null}');
INSERT INTO events VALUES (X'01A2931086C2723BBC901F7183A08AA1','project.updated','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"changed":["paddle_webhook_secret"],"name":"Studio","project_id":"01a29310-80e6-7367-add3-3875a5415be0"}');
INSERT INTO events VALUES (X'01A29310880A7127A762CFB7599ACC06','user.created','tests',NULL,NULL,2208988800,'{"email":"owner@example.com","role":"admin"}');
INSERT INTO events VALUES (X'01A2931089CB71A09C8A2B12BE16233F','user.created','tests',NULL,NULL,2208988800,'{"email":"careful@example.com","role":"viewer"}');
INSERT INTO events VALUES (X'01A293108C09779E91D246B671091964','user.updated','user:careful@example.com',NULL,NULL,2208988800,'{"changed":["second_factor"],"email":"careful@example.com","role":"viewer","second_factor":true}');
INSERT INTO events VALUES (X'01A293108DE27431B5D66440ED15FD19','webhook.updated','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"changed":["enabled"],"host":"127.0.0.1:35985","webhook_id":"01a29310-82fe-73e6-8419-6767c6355ffe"}');
INSERT INTO events VALUES (X'01A293108E0D75279A3AA40CDE160468','webhook.updated','token:tests',X'01A2931080E67367ADD33875A5415BE0',NULL,2208988800,'{"changed":["secret"],"host":"127.0.0.1:35985","webhook_id":"01a29310-82fe-73e6-8419-6767c6355ffe"}');
INSERT INTO expiry_notices VALUES (X'01A29310840472C5B46BCAFCB456AA12',2209593600,0);
INSERT INTO expiry_notices VALUES (X'01A2931085BA71D1BBB26EF36F55035A',2209161599,0);
INSERT INTO former_seats VALUES (X'01A29310849776DBAC4F324B3ABEE62B',X'FFE9AAEAA2A2D5048174DF0B80599EF0',2208988800);
INSERT INTO former_webhook_secrets VALUES (X'01A2931082FE73E684196767C6355FFE','01a29310-8e0c-724c-ac73-d7a1e77e8457','encrypted:v1:s74H6wlHRjXodiSkrvhseILQ6IrHedtkvhTDQyd1N6/7JJ333TLssASz2FJSYbqYhV9kvcRoBYQDa4mz6Y84kCR63aoeLOFDFbnz+bzb',2209075200);
INSERT INTO issue_log VALUES (X'6D5BA3B814740EAEFE0C0587A899050E',X'44591CF7C0CECD8404EDB06043972D53',X'01A29310832F77CBB8D4CCDCE8A91A00',2208988800);
INSERT INTO items VALUES (X'01A2931082BE72C6A0FCB5955CE74F39',X'01A2931080E67367ADD33875A5415BE0','Synth',1,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,2208988800,NULL,NULL,0);
INSERT INTO items VALUES (X'01A2931083FD74FB902F70FBBED495C0',X'01A2931080E67367ADD33875A5415BE0','Synth',1,3,NULL,NULL,NULL,NULL,NULL,NULL,7,NULL,NULL,NULL,NULL,'Terms',2208988800,NULL,NULL,0);
INSERT INTO key_mails VALUES (X'01A29310865F70DF9BFDC04444D753E1',X'01A29310865F70DF9BFDC04444D753E1',X'01A2931080E67367ADD33875A5415BE0','resend','ada@example.com','succeeded',NULL,2208988800);
INSERT INTO key_mails VALUES (X'01A29310867776E1A4DB7A51DA0E429C',X'01A29310867776E1A4DB7A51DA0E429C',X'01A2931080E67367ADD33875A5415BE0','resend','ada@example.com','succeeded',NULL,2208988800);
INSERT INTO last_notices VALUES (X'01A2931080E67367ADD33875A5415BE0','paddle',1,'customer.created',2208988800);
INSERT INTO last_notices VALUES (X'01A2931080E67367ADD33875A5415BE0','stripe',1,'checkout.session.completed',2208988800);
INSERT INTO last_seen VALUES (X'01A29310838777A5AD864FDA36F852AA',2208988800);
INSERT INTO last_seen VALUES (X'01A29310839D73468BFC8E9854E33C8B',2208988800);
INSERT INTO last_seen VALUES (X'01A2931084057443988A69BB11E58170',2208988800);
INSERT INTO licenses VALUES (X'01A29310832F77CBB8D4CCDCE8A91A00',X'58AA1411CBF90FBBE9F0FA5557C62C1B','6063-VW2D-TN12-QSRC',X'01A2931080E67367ADD33875A5415BE0',X'01A2931082BE72C6A0FCB5955CE74F39',2,2208988800,NULL,NULL,NULL,NULL,2208988800,3,4070995199,2,4071167999,NULL,'["pro"]',NULL,9,2,0,NULL,30,NULL,NULL,NULL,'Renée','{"a":1}',NULL,NULL,NULL);
INSERT INTO licenses VALUES (X'01A29310840472C5B46BCAFCB456AA12',X'F3F1CA3C20CE7BDD51594F3C552CB9D3','ZYQV-PAJ7-BW42-AE7D',X'01A2931080E67367ADD33875A5415BE0',X'01A2931083FD74FB902F70FBBED495C0',1,2208988800,NULL,NULL,NULL,NULL,NULL,1,2209593600,NULL,2209593600,NULL,NULL,NULL,NULL,0,1,'a',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO licenses VALUES (X'01A29310840A7319B9EEFEC630FECF56',X'DA79533F904530449A017A3837442859','G5FR-234H-DCF9-6QKN',X'01A2931080E67367ADD33875A5415BE0',X'01A2931083FD74FB902F70FBBED495C0',0,2208988800,NULL,NULL,NULL,NULL,NULL,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO licenses VALUES (X'01A29310849776DBAC4F324B3ABEE62B',X'753C58285F76737D93BC7BAA203C78F1','A6V6-6PKW-K7SB-3ZF0',X'01A2931080E67367ADD33875A5415BE0',X'01A2931082BE72C6A0FCB5955CE74F39',0,2208988800,NULL,NULL,NULL,NULL,NULL,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"max_transfers":1}',NULL,NULL);
INSERT INTO licenses VALUES (X'01A2931085BA71D1BBB26EF36F55035A',X'29F5AF4C301A05B84FD0D4494B5E8B39','Y726-R17J-FVAX-W0J8',X'01A2931080E67367ADD33875A5415BE0',X'01A2931082BE72C6A0FCB5955CE74F39',0,2208988800,NULL,NULL,NULL,NULL,NULL,3,2209161599,NULL,2209161599,NULL,NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO licenses VALUES (X'01A29310865F70DF9BFDC04444D753E1',X'00FC4DEC7DEBCC1C18F75E82A544D33D','S3CD-3GED-P2DC-JHDH',X'01A2931080E67367ADD33875A5415BE0',X'01A2931082BE72C6A0FCB5955CE74F39',0,2208988800,2208988800,NULL,NULL,NULL,NULL,3,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,NULL,NULL,'1','ada@example.com','ada@example.com',NULL,NULL,NULL,NULL,NULL);
INSERT INTO licenses VALUES (X'01A29310867776E1A4DB7A51DA0E429C',X'8F990F32894C83C5F00CC5275AD95126','6P4N-9N6S-TZ1M-7QEP',X'01A2931080E67367ADD33875A5415BE0',X'01A2931082BE72C6A0FCB5955CE74F39',0,2208988800,NULL,NULL,NULL,NULL,NULL,3,2211667200,3,2211926400,NULL,NULL,NULL,NULL,0,0,NULL,NULL,'cs_test_a1b2c3d4e5f6_a_wxyz','ada@example.com','ada@example.com','Ada',NULL,NULL,'stripe:sub_a',NULL);
INSERT INTO logins VALUES (X'BC6EBB40D1650118686DE2CCF79AA7A3',X'01A2931089CB71A09C8A2B118D2DB78E',2210198400);
INSERT INTO logins VALUES (X'E572277EE170659B0B4640B479EDF57A',X'01A29310880A7127A762CFB6B73034CA',2210198400);
INSERT INTO logos VALUES (X'01A2931083D6774B9BF695BFFCB9EE92',X'524946463030303057454250');
INSERT INTO loose_files VALUES (X'FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF',4070908800);
INSERT INTO payment_facts VALUES ('cs_test_a1b2c3d4e5f6_b_wxyz','','unmatched',X'01A2931080E67367ADD33875A5415BE0',NULL);
INSERT INTO payment_facts VALUES ('in_a1','pi_a1','invoice_payment',X'01A2931080E67367ADD33875A5415BE0',NULL);
INSERT INTO payment_facts VALUES ('sub_a','in_a1','period_paid',X'01A2931080E67367ADD33875A5415BE0',2211667200);
INSERT INTO projects VALUES (X'01A2931080E67367ADD33875A5415BE0','Studio',1,'EdDSA','fpb2e4y_cRv2AKg9avg3q-matWe0k7GEGeNaAe-ZktU','encrypted:v1:7JN5gYzJ2HxrR5MJQKqC8pKG3l49VB9aJYM8IBY1EK7EStRu5OmI',2208988800,NULL,NULL,NULL,NULL,NULL,X'01A2931083D6774B9BF695BFFCB9EE92');
INSERT INTO projects VALUES (X'01A2931083EC779D83D84847BE4EBA62','Studio',0,'ES256','j_LGw1mfnk1bf2AG-ociHu6SnL40DlB6EGUATfDbWPM',NULL,2208988800,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO projects VALUES (X'01A2931083F671A49C5B61DB7A65C7E0','Studio',0,'HS256','BVWr8Cw9q6JZfdhIJQjuEA',NULL,2208988800,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO purchases VALUES (X'01A29310865F70DF9BFDC04373B0476F',X'01A2931080E67367ADD33875A5415BE0',X'01A2931082BE72C6A0FCB5955CE74F39','1','ada@example.com',NULL,1,NULL,NULL,0,NULL,NULL,NULL,0,2208988800,2208988800,NULL,NULL,NULL,0,NULL,NULL,NULL);
INSERT INTO purchases VALUES (X'01A29310867776E1A4DB7A50DB0047F5',X'01A2931080E67367ADD33875A5415BE0',X'01A2931082BE72C6A0FCB5955CE74F39','cs_test_a1b2c3d4e5f6_a_wxyz','ada@example.com','Ada',1,2000,'eur',1,NULL,'sub_a',2211667200,0,NULL,2208988800,NULL,NULL,NULL,0,NULL,NULL,NULL);
INSERT INTO receipts VALUES (X'F52FE6E3107F5CD5B8C7BB797B127E69',X'01A29310840F77D4A93F6B89E53BFA51',X'11B351E551257FD7842A5A18EE599493','200 {"id":"01a29310-840a-7319-b9ee-fec630fecf56","key":"G5FR-234H-DCF9-6QKN","project_id":"01a29310-80e6-7367-add3-3875a5415be0","item_id":"01a29310-83fd-74fb-902f-70fbbed495c0","status":"active","email":null,"name":null,"order_id":null,"subscription_id":null,"payment_id":null,"batch":null,"metadata":null,"max_activations":3,"expires_at":null,"grace_days":null,"lease_seconds":null,"entitlements":null,"updates_until":null,"max_uses":null,"offline_days":null,"uses":0,"trial":false,"test":false,"max_transfers":null,"token_days":null,"sites":false,"starts_on_activation":false,"pending_valid_days":null,"pending_updates_days":null,"activation_count":0,"created_at":"2040-01-01T00:00:00Z"}',2208988800);
INSERT INTO recovery_codes VALUES (X'01A2931089CB71A09C8A2B118D2DB78E',X'031E4F151D3A7B2198E3668B21F24D8E');
INSERT INTO recovery_codes VALUES (X'01A2931089CB71A09C8A2B118D2DB78E',X'1903A77C204B3A62A4B636408D4051F6');
INSERT INTO recovery_codes VALUES (X'01A2931089CB71A09C8A2B118D2DB78E',X'34264B58DABA2699B056C6B14DC306E0');
INSERT INTO recovery_codes VALUES (X'01A2931089CB71A09C8A2B118D2DB78E',X'35BA13B86997ACB316ACDB8C6897536F');
INSERT INTO recovery_codes VALUES (X'01A2931089CB71A09C8A2B118D2DB78E',X'3A3EED3CE66E76C40601EC2416C16D8A');
INSERT INTO recovery_codes VALUES (X'01A2931089CB71A09C8A2B118D2DB78E',X'7D47E26FCCDFAF54D6BB2BFF8DFC7B4C');
INSERT INTO recovery_codes VALUES (X'01A2931089CB71A09C8A2B118D2DB78E',X'A4948130DFE10081A619DF6C874CC454');
INSERT INTO recovery_codes VALUES (X'01A2931089CB71A09C8A2B118D2DB78E',X'A7F43970270F19F4A73BE516F0D38403');
INSERT INTO recovery_codes VALUES (X'01A2931089CB71A09C8A2B118D2DB78E',X'D5D3270870C92D9BC857A6A24538EAE9');
INSERT INTO recovery_codes VALUES (X'01A2931089CB71A09C8A2B118D2DB78E',X'EDAF90807EAEF4182A69DB9AAF626565');
INSERT INTO refunds VALUES (X'01A2931082BE72C6A0FCB5955CE74F39','1',2208988800);
INSERT INTO release_files VALUES (X'01A29310862173978057276340A7E075','a.AppImage',X'3E2FDA766B2E31FE017B72031151E933',5,'92521fc3cbd964bdc9f584a991b89fddaa5754ed1cc96d6d42445338669c1305','10910aab7de5e168e04fa5d8df2ecc66e4aab45e676bc4ac6f222787cd461cfa6efbe9fe81769747c1993c76c3e744600134778dd83df837cafa1e6689372f40','linux',NULL,'c2ln',NULL);
INSERT INTO releases VALUES (X'01A29310862173978057276340A7E075',X'01A2931082BE72C6A0FCB5955CE74F39','1.0.0','1.0.0','stable','Néw',2208988800,NULL,1,2208988800,2208988800);
INSERT INTO reset_links VALUES (X'01A29310880A7127A762CFB6B73034CA',X'01A29310880A7127A762CFB6B73034CA',2208988800);
INSERT INTO reset_links VALUES (X'01A2931089CB71A09C8A2B118D2DB78E',X'01A2931089CB71A09C8A2B118D2DB78E',2208988800);
INSERT INTO retired_keys VALUES (X'709F61656078B174544598212C7968EF',X'01A29310832F77CBB8D4CCDCE8A91A00');
INSERT INTO second_factors VALUES (X'01A2931089CB71A09C8A2B118D2DB78E','encrypted:v1:HT3Qx7urSYQTaWprJ9OzkxBVzIKnJpvOnucihr2YBfPi/RyZIbvIKBrDiCfR9J5TbNfya+8o7Hchtjoj',73632960);
INSERT INTO secret_key VALUES ('encrypted:v1:ZZusImuM1GG+ELh+PWrG5EUovnEBYEvrgcyqWA==',1);
INSERT INTO setup_links VALUES (X'01A29310880A7127A762CFB6B73034CA',2208988800);
INSERT INTO setup_links VALUES (X'01A2931089CB71A09C8A2B118D2DB78E',2208988800);
INSERT INTO shop_facts VALUES (X'01A2931080E67367ADD33875A5415BE0',X'9EA5779BCCD52C31416482773399A8FE','stripe:in_a1','stripe:pi_a1','{"kind":"invoice_payment","invoice_id":"stripe:in_a1","payment_id":"stripe:pi_a1"}');
INSERT INTO shop_facts VALUES (X'01A2931080E67367ADD33875A5415BE0',X'AD75B80893BD2B24C88F458487FECADD','stripe:sub_a','stripe:in_a1','{"kind":"period_paid","subscription_id":"stripe:sub_a","invoice_id":"stripe:in_a1","as_of":null,"start":null,"end":"2040-02-01T00:00:00Z","sold_ids":[],"line_ids":[]}');
INSERT INTO shop_facts VALUES (X'01A2931080E67367ADD33875A5415BE0',X'B607A8644053F588CF502D1B38789E60','cs_test_a1b2c3d4e5f6_b_wxyz',NULL,'{"kind":"reported","order_id":"cs_test_a1b2c3d4e5f6_b_wxyz"}');
INSERT INTO shop_secrets VALUES (X'01A2931080E67367ADD33875A5415BE0','paddle','encrypted:v1:so6ey4NVk+zYOVcsnf3FC29wh4b3nflxSwJcZ1C6O73DzOwCBX6s');
INSERT INTO signing_keys VALUES (X'01A2931080E67367ADD33875A5415BE0','fpb2e4y_cRv2AKg9avg3q-matWe0k7GEGeNaAe-ZktU','EdDSA','encrypted:v1:TMC5/JidxonTLp5UmkvBwm1eLyH9mk5kQnkj/SE7cxlJJYW2+OoLcYxEhhll3PjVKsvecN2U9bbkyWMoRKr2R3S6/TghIGx8sQ91WUuYfmuCjZ6p64e5SDq+KsE=',2208988800);
INSERT INTO signing_keys VALUES (X'01A2931083EC779D83D84847BE4EBA62','j_LGw1mfnk1bf2AG-ociHu6SnL40DlB6EGUATfDbWPM','ES256','encrypted:v1:75HCYgu4wOR+Xks8g7zYegEaD6DDMoj7G1/gXZlREQ+YhokampLb81qBiYSlPA/2Nfm5c8TRyxn4jPnzOlG4eAKkaSBJJ4IwcX95ERZ8+dTeNTJ5pdOCg1VElvSX8WSgYHPg/k8yv6joLVJIk9J5T6yvOLpg/IUFwULPgzdJo1Cj3bVEcnLSdBkikWlyTfQplwUiQYPCcDZH3dhrUAf0uK7odzDmoUo2bX5+2BXDNCurj2ugHxEBHMCqVbaM5h1YUmENum7Rr6OmC+tCfdBnMaJ5V+0=',2208988800);
INSERT INTO signing_keys VALUES (X'01A2931083F671A49C5B61DB7A65C7E0','BVWr8Cw9q6JZfdhIJQjuEA','HS256','encrypted:v1:cC7RVthXPlzMUGmkYfJ6Z2vuU1Ngxq/wfGjwWsR9Funjog7rCfyU6yhR19Z4jMDk6qa9S0//iHfVQdBtht6kYwS3/ssbv17fdgrlka4W18GHgty4nuWko1fckoT4Y7oBXsarnw==',2208988800);
INSERT INTO tallies VALUES (X'C277D8C9322F62D2EDC4F86851182EED',X'01A29310840472C5B46BCAFB7C82158B',2209075200);
INSERT INTO unmatched_sales VALUES (X'01A2931086A57408BD92AA11F8E59593',X'01A2931080E67367ADD33875A5415BE0','stripe','item',NULL,'cs_test_a1b2c3d4e5f6_b_wxyz','ada@example.com','Ada','eur',0,'stripe:pi_b',NULL,NULL,NULL,NULL,'no such item',1,2000,0,2208988800);
INSERT INTO usage_log VALUES (X'01A29310832F77CBB8D4CCDCE8A91A00',X'37224ADFE2F0D02D437C9EDE75D6AA6B',2208988800);
INSERT INTO users VALUES (X'01A29310880A7127A762CFB6B73034CA','owner@example.com','$argon2id$v=19$m=19456,t=2,p=1$hfMn98rZoOIDmtFUjalIjg$TJ4WENHH0muYe9U70aMfPNdKhz6lFpPZxJ5lIy1jvHc','admin',NULL,2208988800);
INSERT INTO users VALUES (X'01A2931089CB71A09C8A2B118D2DB78E','careful@example.com','$argon2id$v=19$m=19456,t=2,p=1$At9oedGuLG9UTxYsBt3lVA$uFmMAmTmYVURFN8pJ4p8DUBq+Wrha+6Z38okgBYERR8','viewer',NULL,2208988800);
INSERT INTO webhooks VALUES (X'01A2931082FE73E684196767C6355FFE',X'01A2931080E67367ADD33875A5415BE0','http://127.0.0.1:35985','["key.rotated"]',0,'encrypted:v1:IYYbzXkTCNXEFe1J1JlPsYo0S915/NMFLIYDjtR6kF7KhXhS5ZGK/v12tt5Xg5X0vRbKrH/1BwMaMrmkEYJN/BKTxQHMnzanQk2mY2bA',2208988800);
