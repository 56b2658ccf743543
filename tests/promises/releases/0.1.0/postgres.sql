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
INSERT INTO public.__diesel_schema_migrations VALUES ('0001', '2026-12-18 22:54:13.771403');
INSERT INTO public.__diesel_schema_migrations VALUES ('0002', '2026-12-18 22:54:13.771403');
INSERT INTO public.__diesel_schema_migrations VALUES ('0003', '2026-12-18 22:54:13.771403');
INSERT INTO public.activations VALUES ('\x01a28b5cf1b5731f965624bea919d946', 'a', '\x01a28b5cf1ca72e5bbc06d59a9dd6735', 2208988800, 2208988800, NULL, NULL, 'Desk');
INSERT INTO public.activations VALUES ('\x01a28b5cf1b5731f965624bea919d946', 'vault', '\x01a28b5cf1d373edb7c642e65ea1e848', 2208988800, 2208988800, NULL, 2211580800, NULL);
INSERT INTO public.activations VALUES ('\x01a28b5cf1e4770eb6721297ec6f87c2', 'a', '\x01a28b5cf1e671efbcd0b41e47547ca2', 2208988800, 2208988800, NULL, NULL, NULL);
INSERT INTO public.api_tokens VALUES ('\x01a28b5cf17972dbbf61db59055cf373', '\x49b4f2420de87e211859454d1e6b4a5c', 'tests', 'admin', NULL, 1797634453);
INSERT INTO public.daily_totals VALUES ('\x01a28b5cf199753daff393d58956ebf9', 2208988800, 26041, 4, 3, 3, 2);
INSERT INTO public.deliveries VALUES ('\x01a28b5cf1c37302bcd525bd5231784e', '\x01a28b5cf1ab70a5b60cac76f0aef84a', '\x01a28b5cf1c37302bcd525bcb312cd77', 'key.rotated', NULL, NULL, 'succeeded', 1, NULL, 2208988800, 200, NULL, 2208988800);
INSERT INTO public.events VALUES ('\x01a28b5cf17b7635994a51306ec49885', 'token.created', 'cli', NULL, NULL, 1797634453, '{"name":"tests","role":"admin","token_id":"01a28b5c-f179-72db-bf61-db59055cf373"}');
INSERT INTO public.events VALUES ('\x01a28b5cf19b7259a50c474f2e64a56d', 'project.created', 'token:tests', '\x01a28b5cf199753daff393d58956ebf9', NULL, 2208988800, '{"name":"Studio","project_id":"01a28b5c-f199-753d-aff3-93d58956ebf9"}');
INSERT INTO public.events VALUES ('\x01a28b5cf1a37754bdfe9b4a1d2a6ba0', 'item.created', 'token:tests', '\x01a28b5cf199753daff393d58956ebf9', NULL, 2208988800, '{"item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","name":"Synth"}');
INSERT INTO public.events VALUES ('\x01a28b5cf1ab70a5b60cac77d8ca3d33', 'webhook.created', 'token:tests', '\x01a28b5cf199753daff393d58956ebf9', NULL, 2208988800, '{"host":"127.0.0.1:43739","webhook_id":"01a28b5c-f1ab-70a5-b60c-ac76f0aef84a"}');
INSERT INTO public.events VALUES ('\x01a28b5cf1b975cd94ab36db3f7db2f2', 'key.issued', 'token:tests', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1b5731f965624bea919d946', 2208988800, '{"item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","key":"****-****-****-K5FF","key_id":"01a28b5c-f1b5-731f-9656-24bea919d946"}');
INSERT INTO public.events VALUES ('\x01a28b5cf1c37302bcd525bcb312cd77', 'key.rotated', 'token:tests', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1b5731f965624bea919d946', 2208988800, '{"item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","key":"****-****-****-4CJP","key_id":"01a28b5c-f1b5-731f-9656-24bea919d946"}');
INSERT INTO public.events VALUES ('\x01a28b5cf1cb75cc94e0fcde1dfc3da5', 'activation.created', 'app', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1b5731f965624bea919d946', 2208988800, '{"activation_id":"01a28b5c-f1ca-72e5-bbc0-6d59a9dd6735","item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","key_id":"01a28b5c-f1b5-731f-9656-24bea919d946","label":"Desk","machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a28b5cf1d4775194f5cf1f6b4c1eff', 'activation.created', 'token:tests', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1b5731f965624bea919d946', 2208988800, '{"activation_id":"01a28b5c-f1d3-73ed-b7c6-42e65ea1e848","item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","key_id":"01a28b5c-f1b5-731f-9656-24bea919d946","label":null,"locked_until":"2040-01-31T00:00:00Z","machine_id":"vault"}');
INSERT INTO public.events VALUES ('\x01a28b5cf1da77f4b0ec0c88194bde22', 'key.updated', 'app', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1b5731f965624bea919d946', 2208988800, '{"changed":["uses"],"item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","key_id":"01a28b5c-f1b5-731f-9656-24bea919d946","uses":2}');
INSERT INTO public.events VALUES ('\x01a28b5cf1df717daa5746be04732866', 'item.created', 'token:tests', '\x01a28b5cf199753daff393d58956ebf9', NULL, 2208988800, '{"item_id":"01a28b5c-f1df-717d-aa57-46bdd302ce61","name":"Synth"}');
INSERT INTO public.events VALUES ('\x01a28b5cf1e571bb880dc9a71ef41e65', 'key.issued', 'app', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1e4770eb6721297ec6f87c2', 2208988800, '{"item_id":"01a28b5c-f1df-717d-aa57-46bdd302ce61","key":"****-****-****-68CH","key_id":"01a28b5c-f1e4-770e-b672-1297ec6f87c2"}');
INSERT INTO public.events VALUES ('\x01a28b5cf1e671efbcd0b41fc7eb18fb', 'activation.created', 'app', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1e4770eb6721297ec6f87c2', 2208988800, '{"activation_id":"01a28b5c-f1e6-71ef-bcd0-b41e47547ca2","item_id":"01a28b5c-f1df-717d-aa57-46bdd302ce61","key_id":"01a28b5c-f1e4-770e-b672-1297ec6f87c2","label":null,"machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a28b5cf1f07142a829623ecff2d162', 'key.issued', 'token:tests', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1ef77e68cdc1b97b2f1ed73', 2208988800, '{"item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","key":"****-****-****-8JGC","key_id":"01a28b5c-f1ef-77e6-8cdc-1b97b2f1ed73"}');
INSERT INTO public.events VALUES ('\x01a28b5cf1f17385bf48382095e71364', 'purchase.completed', 'token:tests', '\x01a28b5cf199753daff393d58956ebf9', NULL, 2208988800, '{"amount_cents":null,"currency":null,"item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","order_id":"1","purchase_id":"01a28b5c-f1ed-7624-84ff-b7d38eb888da","quantity":1}');
INSERT INTO public.events VALUES ('\x01a28b5cf1f970e382b2bdf76e801017', 'purchase.refunded', 'token:tests', '\x01a28b5cf199753daff393d58956ebf9', NULL, 2208988800, '{"amount_cents":null,"currency":null,"item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","order_id":"1","purchase_id":"01a28b5c-f1ed-7624-84ff-b7d38eb888da","quantity":1,"reason":"refund"}');
INSERT INTO public.events VALUES ('\x01a28b5cf1fb7540b6e2067b8e3de44b', 'key.revoked', 'token:tests', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1ef77e68cdc1b97b2f1ed73', 2208988800, '{"item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","key_id":"01a28b5c-f1ef-77e6-8cdc-1b97b2f1ed73","reason":"refund"}');
INSERT INTO public.events VALUES ('\x01a28b5cf203774b8fac0b76ac3dc386', 'key.issued', 'stripe', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf20275ca9a75a3d6d3dcafc0', 2208988800, '{"item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","key":"****-****-****-JY9G","key_id":"01a28b5c-f202-75ca-9a75-a3d6d3dcafc0"}');
INSERT INTO public.events VALUES ('\x01a28b5cf203774b8fac0b77731f3bbe', 'purchase.completed', 'stripe', '\x01a28b5cf199753daff393d58956ebf9', NULL, 2208988800, '{"amount_cents":2000,"currency":"eur","item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","order_id":"cs_****wxyz","purchase_id":"01a28b5c-f201-706e-9ecc-fe645fd4d34e","quantity":1}');
INSERT INTO public.events VALUES ('\x01a28b5cf21570539463c7bcd67cc914', 'key.renewed', 'stripe', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf20275ca9a75a3d6d3dcafc0', 2208988800, '{"expires_at":"2040-02-01T00:00:00Z","item_id":"01a28b5c-f1a2-735f-ac6d-c6872be53a91","key_id":"01a28b5c-f202-75ca-9a75-a3d6d3dcafc0"}');
INSERT INTO public.events VALUES ('\x01a28b5cf23f754cbfcf12ce6ea787c5', 'user.created', 'tests', NULL, NULL, 2208988800, '{"email":"owner@example.com","role":"admin"}');
INSERT INTO public.events VALUES ('\x01a28b5cf37173c8a11fc87a5c6a612c', 'webhook.updated', 'token:tests', '\x01a28b5cf199753daff393d58956ebf9', NULL, 2208988800, '{"changed":["enabled"],"host":"127.0.0.1:43739","webhook_id":"01a28b5c-f1ab-70a5-b60c-ac76f0aef84a"}');
INSERT INTO public.issue_log VALUES ('\xc73362c095b1c12cec613ff7f529ba34', '\x0d0b69442a0a3e28448d983caf0c8e21', '\x01a28b5cf1b5731f965624bea919d946', 2208988800);
INSERT INTO public.items VALUES ('\x01a28b5cf1a2735fac6dc6872be53a91', '\x01a28b5cf199753daff393d58956ebf9', 'Synth', true, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 2208988800);
INSERT INTO public.items VALUES ('\x01a28b5cf1df717daa5746bdd302ce61', '\x01a28b5cf199753daff393d58956ebf9', 'Synth', true, 3, NULL, NULL, NULL, NULL, NULL, NULL, 7, NULL, NULL, NULL, NULL, 'Terms', 2208988800);
INSERT INTO public.licenses VALUES ('\x01a28b5cf1b5731f965624bea919d946', '\x068ca1a5fe893ea2e953df3a1a542e85', 'JVEC-HTZ4-PZAW-4CJP', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1a2735fac6dc6872be53a91', 2, 2208988800, NULL, NULL, NULL, NULL, 2208988800, 3, 4070995199, 2, 4071167999, NULL, '["pro"]', NULL, 9, 2, false, NULL, 30, NULL, NULL, NULL, 'Renée', '{"a":1}');
INSERT INTO public.licenses VALUES ('\x01a28b5cf1e4770eb6721297ec6f87c2', '\xa51c536660e1a7b23250c711920dc5f3', '68XC-WVDX-A475-68CH', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1df717daa5746bdd302ce61', 1, 2208988800, NULL, NULL, NULL, NULL, NULL, 1, 2209593600, NULL, 2209593600, NULL, NULL, NULL, NULL, 0, true, 'a', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a28b5cf1ef77e68cdc1b97b2f1ed73', '\x22dd22f6104b7a99ab0f6bd6480b5ca2', 'E844-T1F3-RF6E-8JGC', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1a2735fac6dc6872be53a91', 0, 2208988800, 2208988800, NULL, NULL, NULL, NULL, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, '1', 'ada@example.com', 'ada@example.com', NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a28b5cf20275ca9a75a3d6d3dcafc0', '\x655be5934e0c5aac1f2dd2c8c8c51cd1', '613R-335R-DG4R-JY9G', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1a2735fac6dc6872be53a91', 0, 2208988800, NULL, NULL, NULL, NULL, NULL, 3, 2211667200, 3, 2211926400, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, 'cs_test_a1b2c3d4e5f6_a_wxyz', 'ada@example.com', 'ada@example.com', 'Ada', NULL);
INSERT INTO public.logins VALUES ('\xe55a559dc47af0f4bd40d6e624d93645', '\x01a28b5cf23f754cbfcf12cd0faa3918', 2210198400);
INSERT INTO public.payment_facts VALUES ('in_a1', 'pi_a1', 'invoice_payment', '\x01a28b5cf199753daff393d58956ebf9', NULL);
INSERT INTO public.payment_facts VALUES ('sub_a', 'in_a1', 'period_paid', '\x01a28b5cf199753daff393d58956ebf9', 2211667200);
INSERT INTO public.projects VALUES ('\x01a28b5cf199753daff393d58956ebf9', 'Studio', true, 'EdDSA', 'jWfYp-eBmNV3F_O7J4Wikzh204OcOJO2c61Btwrdb1g', 'whsec_tests', 2208988800);
INSERT INTO public.purchases VALUES ('\x01a28b5cf1ed762484ffb7d38eb888da', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1a2735fac6dc6872be53a91', '1', 'ada@example.com', NULL, 1, NULL, NULL, false, NULL, NULL, NULL, false, 2208988800, 2208988800);
INSERT INTO public.purchases VALUES ('\x01a28b5cf201706e9eccfe645fd4d34e', '\x01a28b5cf199753daff393d58956ebf9', '\x01a28b5cf1a2735fac6dc6872be53a91', 'cs_test_a1b2c3d4e5f6_a_wxyz', 'ada@example.com', 'Ada', 1, 2000, 'eur', true, NULL, 'sub_a', 2211667200, false, NULL, 2208988800);
INSERT INTO public.refunds VALUES ('\x01a28b5cf1a2735fac6dc6872be53a91', '1', 2208988800);
INSERT INTO public.retired_keys VALUES ('\x3d18ea28528440e31db94a222d343315', '\x01a28b5cf1b5731f965624bea919d946');
INSERT INTO public.signing_keys VALUES ('\x01a28b5cf199753daff393d58956ebf9', 'jWfYp-eBmNV3F_O7J4Wikzh204OcOJO2c61Btwrdb1g', 'EdDSA', 'MC4CAQAwBQYDK2VwBCIEINW7tf4rnEGl0E+dyrti8v46FK0MaDkA2qgYZH5YBXF2', 2208988800);
INSERT INTO public.tallies VALUES ('\xc277d8c9322f62d2edc4f86851182eed', '\x01a28b5cf1e375da964d06e8ad7fbef1', 2209075200);
INSERT INTO public.usage_log VALUES ('\x01a28b5cf1b5731f965624bea919d946', '\x37224adfe2f0d02d437c9ede75d6aa6b', 2208988800);
INSERT INTO public.users VALUES ('\x01a28b5cf23f754cbfcf12cd0faa3918', 'owner@example.com', '$argon2id$v=19$m=19456,t=2,p=1$8mIra0WGyohrdPqxn0BtFA$obBClW5Autop5KBAa2tCkf5akQIuspNjXF9nZkH++ho', 'admin', NULL, 2208988800);
INSERT INTO public.webhooks VALUES ('\x01a28b5cf1ab70a5b60cac76f0aef84a', '\x01a28b5cf199753daff393d58956ebf9', 'http://127.0.0.1:43739', '["key.rotated"]', false, 'whsec_ikUh+G6Nt2/3SSsC/5A1gaLQTpBwF0Q9ZKvlxjUXyUQ=', 2208988800);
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
