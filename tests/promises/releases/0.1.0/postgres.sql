SELECT pg_catalog.set_config('search_path', '', false);
CREATE TABLE public.__diesel_schema_migrations (
    version character varying(50) NOT NULL,
    run_on timestamp without time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);
CREATE TABLE public.activations (
    license_id bytea NOT NULL,
    machine_id text NOT NULL COLLATE pg_catalog."C",
    id bytea NOT NULL,
    created_at bigint NOT NULL,
    last_seen_at bigint NOT NULL,
    lapses_at bigint,
    locked_until bigint,
    label text
);
CREATE TABLE public.api_tokens (
    id bytea NOT NULL,
    digest bytea NOT NULL,
    name text NOT NULL,
    role text NOT NULL,
    project_id bytea,
    created_at bigint NOT NULL
);
CREATE TABLE public.daily_totals (
    project_id bytea NOT NULL,
    day bigint NOT NULL,
    writer bigint NOT NULL,
    keys bigint NOT NULL,
    activations bigint NOT NULL,
    seats bigint NOT NULL,
    sales bigint NOT NULL
);
CREATE TABLE public.deliveries (
    id bytea NOT NULL,
    channel bytea NOT NULL,
    event_id bytea,
    event_kind text,
    purchase_id bytea,
    recipient text,
    state text NOT NULL,
    attempts bigint NOT NULL,
    due_at bigint,
    last_attempt_at bigint,
    last_status bigint,
    last_error text,
    created_at bigint NOT NULL
);
CREATE TABLE public.events (
    id bytea NOT NULL,
    kind text NOT NULL,
    actor text NOT NULL,
    project_id bytea,
    license_id bytea,
    created_at bigint NOT NULL,
    data text NOT NULL
);
CREATE TABLE public.issue_log (
    name bytea NOT NULL,
    request bytea NOT NULL,
    license_ids bytea NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.items (
    id bytea NOT NULL,
    project_id bytea NOT NULL,
    name text NOT NULL,
    keys_enabled boolean NOT NULL,
    max_activations bigint,
    valid_days bigint,
    grace_days bigint,
    lease_seconds bigint,
    entitlements text,
    updates_days bigint,
    max_uses bigint,
    trial_days bigint,
    offline_days bigint,
    stripe_payment_link text,
    license_spdx text,
    license_holder text,
    license_text text,
    created_at bigint NOT NULL
);
CREATE TABLE public.licenses (
    id bytea NOT NULL,
    key_digest bytea NOT NULL,
    key text NOT NULL,
    project_id bytea NOT NULL,
    item_id bytea NOT NULL,
    seat_rows bigint NOT NULL,
    created_at bigint NOT NULL,
    revoked_at bigint,
    suspended_at bigint,
    disputed_at bigint,
    stopped_at bigint,
    rotated_at bigint,
    max_activations bigint,
    expires_at bigint,
    grace_days bigint,
    usable_until bigint,
    lease_seconds bigint,
    entitlements text,
    updates_until bigint,
    max_uses bigint,
    uses bigint NOT NULL,
    trial boolean NOT NULL,
    trial_machine text,
    offline_days bigint,
    order_id text,
    email text,
    email_folded text COLLATE pg_catalog."C",
    name text,
    metadata text,
    CONSTRAINT licenses_seat_rows_check CHECK ((seat_rows >= 0))
);
CREATE TABLE public.logins (
    digest bytea NOT NULL,
    user_id bytea NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.payment_facts (
    first_id text NOT NULL,
    second_id text NOT NULL,
    kind text NOT NULL,
    project_id bytea NOT NULL,
    paid_through bigint
);
CREATE TABLE public.projects (
    id bytea NOT NULL,
    name text NOT NULL,
    verification_enabled boolean NOT NULL,
    token_algorithm text NOT NULL,
    default_kid text NOT NULL,
    stripe_webhook_secret text,
    created_at bigint NOT NULL
);
CREATE TABLE public.purchases (
    id bytea NOT NULL,
    project_id bytea NOT NULL,
    item_id bytea NOT NULL,
    order_id text NOT NULL,
    email text,
    name text,
    quantity bigint NOT NULL,
    amount_cents bigint,
    currency text,
    from_stripe boolean NOT NULL,
    payment_id text,
    subscription_id text,
    paid_through bigint,
    is_disputed boolean NOT NULL,
    refunded_at bigint,
    created_at bigint NOT NULL
);
CREATE TABLE public.refunds (
    item_id bytea NOT NULL,
    order_id text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.retired_keys (
    key_digest bytea NOT NULL,
    license_id bytea NOT NULL
);
CREATE TABLE public.signing_keys (
    project_id bytea NOT NULL,
    kid text NOT NULL,
    algorithm text NOT NULL,
    material text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.tallies (
    subject bytea NOT NULL,
    id bytea NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.usage_log (
    license_id bytea NOT NULL,
    request bytea NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.users (
    id bytea NOT NULL,
    email text NOT NULL,
    password_hash text NOT NULL,
    role text NOT NULL,
    project_id bytea,
    created_at bigint NOT NULL
);
CREATE TABLE public.webhooks (
    id bytea NOT NULL,
    project_id bytea NOT NULL,
    url text NOT NULL,
    events text,
    enabled boolean NOT NULL,
    secret text NOT NULL,
    created_at bigint NOT NULL
);
INSERT INTO public.__diesel_schema_migrations VALUES ('0001', '2026-12-18 22:36:51.591168');
INSERT INTO public.activations VALUES ('\x01a28b4d0a8a765b8e6582d9f4e29fdc', 'a', '\x01a28b4d0a9e72d3b668c1a9bb27c2a4', 2208988800, 2208988800, NULL, NULL, 'Desk');
INSERT INTO public.activations VALUES ('\x01a28b4d0a8a765b8e6582d9f4e29fdc', 'vault', '\x01a28b4d0aa671418594e379a7681ce6', 2208988800, 2208988800, NULL, 2211580800, NULL);
INSERT INTO public.activations VALUES ('\x01a28b4d0abe74abbe743ebc3413cc3b', 'a', '\x01a28b4d0abf77939b3439fdafd6cecc', 2208988800, 2208988800, NULL, NULL, NULL);
INSERT INTO public.api_tokens VALUES ('\x01a28b4d0a60758280ffcf9dd6377c16', '\x8c067ac4a43b0ecfeb5d9d2d01a95a34', 'tests', 'admin', NULL, 1797633411);
INSERT INTO public.daily_totals VALUES ('\x01a28b4d0a7375148589c50ab76aa863', 2208988800, 12900, 4, 3, 3, 2);
INSERT INTO public.deliveries VALUES ('\x01a28b4d0a9775db83f79814bdcab14f', '\x01a28b4d0a817647b51133943f1944f8', '\x01a28b4d0a9775db83f798138f29febb', 'key.rotated', NULL, NULL, 'succeeded', 1, NULL, 2208988800, 200, NULL, 2208988800);
INSERT INTO public.events VALUES ('\x01a28b4d0a63708eab736b97bcef7d7c', 'token.created', 'cli', NULL, NULL, 1797633411, '{"name":"tests","role":"admin","token_id":"01a28b4d-0a60-7582-80ff-cf9dd6377c16"}');
INSERT INTO public.events VALUES ('\x01a28b4d0a7575e1a8507e9f07d517ef', 'project.created', 'token:tests', '\x01a28b4d0a7375148589c50ab76aa863', NULL, 2208988800, '{"name":"Studio","project_id":"01a28b4d-0a73-7514-8589-c50ab76aa863"}');
INSERT INTO public.events VALUES ('\x01a28b4d0a7c70f3b789c3fe4fa4bfe0', 'item.created', 'token:tests', '\x01a28b4d0a7375148589c50ab76aa863', NULL, 2208988800, '{"item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","name":"Synth"}');
INSERT INTO public.events VALUES ('\x01a28b4d0a817647b5113395d78c004f', 'webhook.created', 'token:tests', '\x01a28b4d0a7375148589c50ab76aa863', NULL, 2208988800, '{"host":"127.0.0.1:44971","webhook_id":"01a28b4d-0a81-7647-b511-33943f1944f8"}');
INSERT INTO public.events VALUES ('\x01a28b4d0a8e7061bd494ce0cd8fb41a', 'key.issued', 'token:tests', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0a8a765b8e6582d9f4e29fdc', 2208988800, '{"item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","key":"****-****-****-YR3Y","key_id":"01a28b4d-0a8a-765b-8e65-82d9f4e29fdc"}');
INSERT INTO public.events VALUES ('\x01a28b4d0a9775db83f798138f29febb', 'key.rotated', 'token:tests', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0a8a765b8e6582d9f4e29fdc', 2208988800, '{"item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","key":"****-****-****-P3RX","key_id":"01a28b4d-0a8a-765b-8e65-82d9f4e29fdc"}');
INSERT INTO public.events VALUES ('\x01a28b4d0a9f754f83a79d986f476590', 'activation.created', 'app', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0a8a765b8e6582d9f4e29fdc', 2208988800, '{"activation_id":"01a28b4d-0a9e-72d3-b668-c1a9bb27c2a4","item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","key_id":"01a28b4d-0a8a-765b-8e65-82d9f4e29fdc","label":"Desk","machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a28b4d0aa77416a01a9def9640dfcf', 'activation.created', 'token:tests', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0a8a765b8e6582d9f4e29fdc', 2208988800, '{"activation_id":"01a28b4d-0aa6-7141-8594-e379a7681ce6","item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","key_id":"01a28b4d-0a8a-765b-8e65-82d9f4e29fdc","label":null,"locked_until":"2040-01-31T00:00:00Z","machine_id":"vault"}');
INSERT INTO public.events VALUES ('\x01a28b4d0aad73bb8a94fb3b7906b8da', 'key.updated', 'app', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0a8a765b8e6582d9f4e29fdc', 2208988800, '{"changed":["uses"],"item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","key_id":"01a28b4d-0a8a-765b-8e65-82d9f4e29fdc","uses":2}');
INSERT INTO public.events VALUES ('\x01a28b4d0ab2735396d0479caf886ff0', 'item.created', 'token:tests', '\x01a28b4d0a7375148589c50ab76aa863', NULL, 2208988800, '{"item_id":"01a28b4d-0ab1-729c-b415-82c76367b1cb","name":"Synth"}');
INSERT INTO public.events VALUES ('\x01a28b4d0abf77939b3439fce38e1a77', 'key.issued', 'app', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0abe74abbe743ebc3413cc3b', 2208988800, '{"item_id":"01a28b4d-0ab1-729c-b415-82c76367b1cb","key":"****-****-****-FW2X","key_id":"01a28b4d-0abe-74ab-be74-3ebc3413cc3b"}');
INSERT INTO public.events VALUES ('\x01a28b4d0ac07520b78a4bedd7b5a67d', 'activation.created', 'app', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0abe74abbe743ebc3413cc3b', 2208988800, '{"activation_id":"01a28b4d-0abf-7793-9b34-39fdafd6cecc","item_id":"01a28b4d-0ab1-729c-b415-82c76367b1cb","key_id":"01a28b4d-0abe-74ab-be74-3ebc3413cc3b","label":null,"machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a28b4d0ac977dcbcdd1a7f1457d105', 'key.issued', 'token:tests', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0ac871589a64cd7b36f65d8a', 2208988800, '{"item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","key":"****-****-****-8X80","key_id":"01a28b4d-0ac8-7158-9a64-cd7b36f65d8a"}');
INSERT INTO public.events VALUES ('\x01a28b4d0aca75abb8907981825fe021', 'purchase.completed', 'token:tests', '\x01a28b4d0a7375148589c50ab76aa863', NULL, 2208988800, '{"amount_cents":null,"currency":null,"item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","order_id":"1","purchase_id":"01a28b4d-0ac6-77b1-83e4-80595fac5478","quantity":1}');
INSERT INTO public.events VALUES ('\x01a28b4d0ad57728a2438cd5fcc22c7e', 'purchase.refunded', 'token:tests', '\x01a28b4d0a7375148589c50ab76aa863', NULL, 2208988800, '{"amount_cents":null,"currency":null,"item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","order_id":"1","purchase_id":"01a28b4d-0ac6-77b1-83e4-80595fac5478","quantity":1,"reason":"refund"}');
INSERT INTO public.events VALUES ('\x01a28b4d0ad77790ba08f6f78c559ae2', 'key.revoked', 'token:tests', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0ac871589a64cd7b36f65d8a', 2208988800, '{"item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","key_id":"01a28b4d-0ac8-7158-9a64-cd7b36f65d8a","reason":"refund"}');
INSERT INTO public.events VALUES ('\x01a28b4d0ae8766881a9d066257d6f49', 'key.issued', 'stripe', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0ae4776a810f567257836053', 2208988800, '{"item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","key":"****-****-****-DK89","key_id":"01a28b4d-0ae4-776a-810f-567257836053"}');
INSERT INTO public.events VALUES ('\x01a28b4d0ae973c6b8cd068eb7e6f38f', 'purchase.completed', 'stripe', '\x01a28b4d0a7375148589c50ab76aa863', NULL, 2208988800, '{"amount_cents":2000,"currency":"eur","item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","order_id":"cs_****wxyz","purchase_id":"01a28b4d-0adf-703b-8385-eae6f5d9b7e6","quantity":1}');
INSERT INTO public.events VALUES ('\x01a28b4d0afa76b8a625571c35ef04ce', 'key.renewed', 'stripe', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0ae4776a810f567257836053', 2208988800, '{"expires_at":"2040-02-01T00:00:00Z","item_id":"01a28b4d-0a7b-74b7-be1f-9f51dee74f66","key_id":"01a28b4d-0ae4-776a-810f-567257836053"}');
INSERT INTO public.events VALUES ('\x01a28b4d0b2473f39fec138fd54bcd92', 'user.created', 'tests', NULL, NULL, 2208988800, '{"email":"owner@example.com","role":"admin"}');
INSERT INTO public.events VALUES ('\x01a28b4d0c707650975cf49bf1d459cc', 'webhook.updated', 'token:tests', '\x01a28b4d0a7375148589c50ab76aa863', NULL, 2208988800, '{"changed":["enabled"],"host":"127.0.0.1:44971","webhook_id":"01a28b4d-0a81-7647-b511-33943f1944f8"}');
INSERT INTO public.issue_log VALUES ('\x21db708e5a44462c5581e591fe1f0131', '\x698692bc77aa3310e8c47d9fe93bce57', '\x01a28b4d0a8a765b8e6582d9f4e29fdc', 2208988800);
INSERT INTO public.items VALUES ('\x01a28b4d0a7b74b7be1f9f51dee74f66', '\x01a28b4d0a7375148589c50ab76aa863', 'Synth', true, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 2208988800);
INSERT INTO public.items VALUES ('\x01a28b4d0ab1729cb41582c76367b1cb', '\x01a28b4d0a7375148589c50ab76aa863', 'Synth', true, 3, NULL, NULL, NULL, NULL, NULL, NULL, 7, NULL, NULL, NULL, NULL, 'Terms', 2208988800);
INSERT INTO public.licenses VALUES ('\x01a28b4d0a8a765b8e6582d9f4e29fdc', '\xde05a14547ed5e4369ddaf84a54ee353', 'A0AZ-5AM2-2QGH-P3RX', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0a7b74b7be1f9f51dee74f66', 2, 2208988800, NULL, NULL, NULL, NULL, 2208988800, 3, 4070995199, 2, 4071167999, NULL, '["pro"]', NULL, 9, 2, false, NULL, 30, NULL, NULL, NULL, 'Renée', '{"a":1}');
INSERT INTO public.licenses VALUES ('\x01a28b4d0abe74abbe743ebc3413cc3b', '\x693ff3aef7ea43b048d6001db8ae6b71', '9144-Y1F4-6T1Y-FW2X', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0ab1729cb41582c76367b1cb', 1, 2208988800, NULL, NULL, NULL, NULL, NULL, 1, 2209593600, NULL, 2209593600, NULL, NULL, NULL, NULL, 0, true, 'a', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a28b4d0ac871589a64cd7b36f65d8a', '\xcab818c5e04d51ea3262d8b6ee97fd69', 'AF9Y-N63Q-9F4G-8X80', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0a7b74b7be1f9f51dee74f66', 0, 2208988800, 2208988800, NULL, NULL, NULL, NULL, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, '1', 'ada@example.com', 'ada@example.com', NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a28b4d0ae4776a810f567257836053', '\x8691d4f67f65259d7c5bc2454b622876', 'HKBG-NDYJ-G021-DK89', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0a7b74b7be1f9f51dee74f66', 0, 2208988800, NULL, NULL, NULL, NULL, NULL, 3, 2211667200, 3, 2211926400, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, 'cs_test_a1b2c3d4e5f6_a_wxyz', 'ada@example.com', 'ada@example.com', 'Ada', NULL);
INSERT INTO public.logins VALUES ('\x4dc5d4d763f37274f3563984c8ab6fc8', '\x01a28b4d0b2375acb8de8891e8e27585', 2210198400);
INSERT INTO public.payment_facts VALUES ('in_a1', 'pi_a1', 'invoice_payment', '\x01a28b4d0a7375148589c50ab76aa863', NULL);
INSERT INTO public.payment_facts VALUES ('sub_a', 'in_a1', 'period_paid', '\x01a28b4d0a7375148589c50ab76aa863', 2211667200);
INSERT INTO public.projects VALUES ('\x01a28b4d0a7375148589c50ab76aa863', 'Studio', true, 'EdDSA', 'a32a3PAt0Jil_bn8gCVtyXG8j1J6dsCjD7yYbuskMgc', 'whsec_tests', 2208988800);
INSERT INTO public.purchases VALUES ('\x01a28b4d0ac677b183e480595fac5478', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0a7b74b7be1f9f51dee74f66', '1', 'ada@example.com', NULL, 1, NULL, NULL, false, NULL, NULL, NULL, false, 2208988800, 2208988800);
INSERT INTO public.purchases VALUES ('\x01a28b4d0adf703b8385eae6f5d9b7e6', '\x01a28b4d0a7375148589c50ab76aa863', '\x01a28b4d0a7b74b7be1f9f51dee74f66', 'cs_test_a1b2c3d4e5f6_a_wxyz', 'ada@example.com', 'Ada', 1, 2000, 'eur', true, NULL, 'sub_a', 2211667200, false, NULL, 2208988800);
INSERT INTO public.refunds VALUES ('\x01a28b4d0a7b74b7be1f9f51dee74f66', '1', 2208988800);
INSERT INTO public.retired_keys VALUES ('\xcaa7a2b473ebfe3a0a414c0786dd56ea', '\x01a28b4d0a8a765b8e6582d9f4e29fdc');
INSERT INTO public.signing_keys VALUES ('\x01a28b4d0a7375148589c50ab76aa863', 'a32a3PAt0Jil_bn8gCVtyXG8j1J6dsCjD7yYbuskMgc', 'EdDSA', 'MC4CAQAwBQYDK2VwBCIEINBTOVHJFEF6fJRU6vwwf9sbhU7B1TOarlUj2108u+B5', 2208988800);
INSERT INTO public.tallies VALUES ('\xc277d8c9322f62d2edc4f86851182eed', '\x01a28b4d0abc7378b4b18bf9e2375b50', 2209075200);
INSERT INTO public.usage_log VALUES ('\x01a28b4d0a8a765b8e6582d9f4e29fdc', '\x37224adfe2f0d02d437c9ede75d6aa6b', 2208988800);
INSERT INTO public.users VALUES ('\x01a28b4d0b2375acb8de8891e8e27585', 'owner@example.com', '$argon2id$v=19$m=19456,t=2,p=1$pTnG+EMAdBuOlVsI9xXB3Q$Kl6eoHf5EKPpTNwBTcue1hHKUa+GzO0o0b+Petojfhc', 'admin', NULL, 2208988800);
INSERT INTO public.webhooks VALUES ('\x01a28b4d0a817647b51133943f1944f8', '\x01a28b4d0a7375148589c50ab76aa863', 'http://127.0.0.1:44971', '["key.rotated"]', false, 'whsec_wjv6rJb47P4aXFcAI4x0yFK1JGIQjHwBa4tfx0Sccvw=', 2208988800);
ALTER TABLE ONLY public.__diesel_schema_migrations
    ADD CONSTRAINT __diesel_schema_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.activations
    ADD CONSTRAINT activations_pkey PRIMARY KEY (license_id, machine_id);
ALTER TABLE ONLY public.api_tokens
    ADD CONSTRAINT api_tokens_digest_key UNIQUE (digest);
ALTER TABLE ONLY public.api_tokens
    ADD CONSTRAINT api_tokens_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.daily_totals
    ADD CONSTRAINT daily_totals_pkey PRIMARY KEY (project_id, day, writer);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.issue_log
    ADD CONSTRAINT issue_log_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.items
    ADD CONSTRAINT items_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.licenses
    ADD CONSTRAINT licenses_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.logins
    ADD CONSTRAINT logins_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY public.payment_facts
    ADD CONSTRAINT payment_facts_pkey PRIMARY KEY (first_id, second_id, kind, project_id);
ALTER TABLE ONLY public.projects
    ADD CONSTRAINT projects_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.purchases
    ADD CONSTRAINT purchases_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.refunds
    ADD CONSTRAINT refunds_pkey PRIMARY KEY (item_id, order_id);
ALTER TABLE ONLY public.retired_keys
    ADD CONSTRAINT retired_keys_pkey PRIMARY KEY (key_digest);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (project_id, kid);
ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT tallies_pkey PRIMARY KEY (subject, id);
ALTER TABLE ONLY public.usage_log
    ADD CONSTRAINT usage_log_pkey PRIMARY KEY (license_id, request);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_email_key UNIQUE (email);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_pkey PRIMARY KEY (id);
CREATE INDEX activations_floating ON public.activations USING btree (license_id, lapses_at) WHERE (lapses_at IS NOT NULL);
CREATE INDEX deliveries_by_channel ON public.deliveries USING btree (channel, id);
CREATE INDEX deliveries_due ON public.deliveries USING btree (channel, due_at, id) WHERE (due_at IS NOT NULL);
CREATE INDEX deliveries_finished ON public.deliveries USING btree (last_attempt_at) WHERE (due_at IS NULL);
CREATE INDEX events_by_kind ON public.events USING btree (kind, id);
CREATE INDEX events_by_license ON public.events USING btree (license_id, id) WHERE (license_id IS NOT NULL);
CREATE INDEX events_by_project ON public.events USING btree (project_id, id);
CREATE INDEX items_by_project ON public.items USING btree (project_id, id);
CREATE INDEX licenses_by_email ON public.licenses USING btree (email_folded, id) WHERE (email_folded IS NOT NULL);
CREATE INDEX licenses_by_item ON public.licenses USING btree (item_id, id);
CREATE UNIQUE INDEX licenses_by_key ON public.licenses USING btree (key_digest);
CREATE INDEX licenses_by_order ON public.licenses USING btree (order_id, id) WHERE (order_id IS NOT NULL);
CREATE INDEX licenses_by_project ON public.licenses USING btree (project_id, id);
CREATE INDEX licenses_by_trial ON public.licenses USING btree (item_id, trial_machine) WHERE (trial_machine IS NOT NULL);
CREATE INDEX licenses_expiring ON public.licenses USING btree (id, usable_until, project_id, item_id) WHERE (usable_until IS NOT NULL);
CREATE INDEX licenses_revoked ON public.licenses USING btree (id, project_id, item_id) WHERE (revoked_at IS NOT NULL);
CREATE INDEX licenses_suspended ON public.licenses USING btree (id, project_id, item_id) WHERE (stopped_at IS NOT NULL);
CREATE INDEX payment_facts_by_second_id ON public.payment_facts USING btree (second_id);
CREATE UNIQUE INDEX purchases_by_order ON public.purchases USING btree (order_id, item_id);
CREATE INDEX purchases_by_payment ON public.purchases USING btree (payment_id) WHERE (payment_id IS NOT NULL);
CREATE INDEX purchases_by_project ON public.purchases USING btree (project_id, id);
CREATE INDEX purchases_by_subscription ON public.purchases USING btree (subscription_id) WHERE (subscription_id IS NOT NULL);
CREATE INDEX webhooks_by_project ON public.webhooks USING btree (project_id, id);
ALTER TABLE ONLY public.activations
    ADD CONSTRAINT activations_license_id_fkey FOREIGN KEY (license_id) REFERENCES public.licenses(id);
ALTER TABLE ONLY public.api_tokens
    ADD CONSTRAINT api_tokens_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.items
    ADD CONSTRAINT items_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.licenses
    ADD CONSTRAINT licenses_item_id_fkey FOREIGN KEY (item_id) REFERENCES public.items(id);
ALTER TABLE ONLY public.licenses
    ADD CONSTRAINT licenses_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.logins
    ADD CONSTRAINT logins_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.payment_facts
    ADD CONSTRAINT payment_facts_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.purchases
    ADD CONSTRAINT purchases_item_id_fkey FOREIGN KEY (item_id) REFERENCES public.items(id);
ALTER TABLE ONLY public.purchases
    ADD CONSTRAINT purchases_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.refunds
    ADD CONSTRAINT refunds_item_id_fkey FOREIGN KEY (item_id) REFERENCES public.items(id);
ALTER TABLE ONLY public.retired_keys
    ADD CONSTRAINT retired_keys_license_id_fkey FOREIGN KEY (license_id) REFERENCES public.licenses(id);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.usage_log
    ADD CONSTRAINT usage_log_license_id_fkey FOREIGN KEY (license_id) REFERENCES public.licenses(id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
