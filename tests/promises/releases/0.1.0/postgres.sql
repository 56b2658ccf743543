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
CREATE TABLE public.last_seen (
    activation_id bytea NOT NULL,
    seen_at bigint NOT NULL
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
INSERT INTO public.__diesel_schema_migrations VALUES ('0001', '2026-12-19 00:25:03.039121');
INSERT INTO public.__diesel_schema_migrations VALUES ('0002', '2026-12-19 00:25:03.039121');
INSERT INTO public.__diesel_schema_migrations VALUES ('0003', '2026-12-19 00:25:03.039121');
INSERT INTO public.activations VALUES ('\x01a28bb0180370b586f6ee9ae4f07d17', 'a', '\x01a28bb0181f743092eda84b615fcbbe', 2208988800, NULL, NULL, 'Desk');
INSERT INTO public.activations VALUES ('\x01a28bb0180370b586f6ee9ae4f07d17', 'vault', '\x01a28bb0182f71bfa524617091ff0082', 2208988800, NULL, 2211580800, NULL);
INSERT INTO public.activations VALUES ('\x01a28bb0185173e8889cbcf99f3ec644', 'a', '\x01a28bb018547292adad960da62fef26', 2208988800, NULL, NULL, NULL);
INSERT INTO public.api_tokens VALUES ('\x01a28bb017cc74b892267eca846065f7', '\x13e5926e77053109eb41cafb7fa93931', 'tests', 'admin', NULL, 1797639903);
INSERT INTO public.daily_totals VALUES ('\x01a28bb017e2747ebcd6bc0251c7e73b', 2208988800, 7223, 4, 3, 3, 2);
INSERT INTO public.deliveries VALUES ('\x01a28bb01814726abc335ad6820c4ebf', '\x01a28bb017f97681bbf3c76b8f58c16a', '\x01a28bb0181370fab434c0a6884d9d82', 'key.rotated', NULL, NULL, 'succeeded', 1, NULL, 2208988800, 200, NULL, 2208988800);
INSERT INTO public.events VALUES ('\x01a28bb017ce7072af594cb9c032f124', 'token.created', 'cli', NULL, NULL, 1797639903, '{"name":"tests","role":"admin","token_id":"01a28bb0-17cc-74b8-9226-7eca846065f7"}');
INSERT INTO public.events VALUES ('\x01a28bb017e577138428999d52e21451', 'project.created', 'token:tests', '\x01a28bb017e2747ebcd6bc0251c7e73b', NULL, 2208988800, '{"name":"Studio","project_id":"01a28bb0-17e2-747e-bcd6-bc0251c7e73b"}');
INSERT INTO public.events VALUES ('\x01a28bb017ee710b95d89ea05b83b39c', 'item.created', 'token:tests', '\x01a28bb017e2747ebcd6bc0251c7e73b', NULL, 2208988800, '{"item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","name":"Synth"}');
INSERT INTO public.events VALUES ('\x01a28bb017f97681bbf3c76c0902692f', 'webhook.created', 'token:tests', '\x01a28bb017e2747ebcd6bc0251c7e73b', NULL, 2208988800, '{"host":"127.0.0.1:38613","webhook_id":"01a28bb0-17f9-7681-bbf3-c76b8f58c16a"}');
INSERT INTO public.events VALUES ('\x01a28bb0180774afb3dad55449592875', 'key.issued', 'token:tests', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb0180370b586f6ee9ae4f07d17', 2208988800, '{"item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","key":"****-****-****-J3BR","key_id":"01a28bb0-1803-70b5-86f6-ee9ae4f07d17"}');
INSERT INTO public.events VALUES ('\x01a28bb0181370fab434c0a6884d9d82', 'key.rotated', 'token:tests', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb0180370b586f6ee9ae4f07d17', 2208988800, '{"item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","key":"****-****-****-NZ4M","key_id":"01a28bb0-1803-70b5-86f6-ee9ae4f07d17"}');
INSERT INTO public.events VALUES ('\x01a28bb0182170a2a207691e56bf97b3', 'activation.created', 'app', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb0180370b586f6ee9ae4f07d17', 2208988800, '{"activation_id":"01a28bb0-181f-7430-92ed-a84b615fcbbe","item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","key_id":"01a28bb0-1803-70b5-86f6-ee9ae4f07d17","label":"Desk","machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a28bb01833756ca686515f69c49432', 'activation.created', 'token:tests', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb0180370b586f6ee9ae4f07d17', 2208988800, '{"activation_id":"01a28bb0-182f-71bf-a524-617091ff0082","item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","key_id":"01a28bb0-1803-70b5-86f6-ee9ae4f07d17","label":null,"locked_until":"2040-01-31T00:00:00Z","machine_id":"vault"}');
INSERT INTO public.events VALUES ('\x01a28bb0184076cfb40eddac241b8b6f', 'key.updated', 'app', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb0180370b586f6ee9ae4f07d17', 2208988800, '{"changed":["uses"],"item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","key_id":"01a28bb0-1803-70b5-86f6-ee9ae4f07d17","uses":2}');
INSERT INTO public.events VALUES ('\x01a28bb01848706c8a41499b522145c1', 'item.created', 'token:tests', '\x01a28bb017e2747ebcd6bc0251c7e73b', NULL, 2208988800, '{"item_id":"01a28bb0-1848-706c-8a41-4999393cce7b","name":"Synth"}');
INSERT INTO public.events VALUES ('\x01a28bb0185373ba818afd105a0bab78', 'key.issued', 'app', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb0185173e8889cbcf99f3ec644', 2208988800, '{"item_id":"01a28bb0-1848-706c-8a41-4999393cce7b","key":"****-****-****-DNXK","key_id":"01a28bb0-1851-73e8-889c-bcf99f3ec644"}');
INSERT INTO public.events VALUES ('\x01a28bb01855726d81b269f8bb50563d', 'activation.created', 'app', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb0185173e8889cbcf99f3ec644', 2208988800, '{"activation_id":"01a28bb0-1854-7292-adad-960da62fef26","item_id":"01a28bb0-1848-706c-8a41-4999393cce7b","key_id":"01a28bb0-1851-73e8-889c-bcf99f3ec644","label":null,"machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a28bb0186174a7aea6b029241e0bab', 'key.issued', 'token:tests', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb018607416a85f89c4cc54d96c', 2208988800, '{"item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","key":"****-****-****-GHC7","key_id":"01a28bb0-1860-7416-a85f-89c4cc54d96c"}');
INSERT INTO public.events VALUES ('\x01a28bb0186277e184923912c22062cb', 'purchase.completed', 'token:tests', '\x01a28bb017e2747ebcd6bc0251c7e73b', NULL, 2208988800, '{"amount_cents":null,"currency":null,"item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","order_id":"1","purchase_id":"01a28bb0-185d-73a6-8a87-b0c80e085633","quantity":1}');
INSERT INTO public.events VALUES ('\x01a28bb0186d7562b81f0c101bd03c69', 'purchase.refunded', 'token:tests', '\x01a28bb017e2747ebcd6bc0251c7e73b', NULL, 2208988800, '{"amount_cents":null,"currency":null,"item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","order_id":"1","purchase_id":"01a28bb0-185d-73a6-8a87-b0c80e085633","quantity":1,"reason":"refund"}');
INSERT INTO public.events VALUES ('\x01a28bb0186f711c86eaa9290bf656ab', 'key.revoked', 'token:tests', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb018607416a85f89c4cc54d96c', 2208988800, '{"item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","key_id":"01a28bb0-1860-7416-a85f-89c4cc54d96c","reason":"refund"}');
INSERT INTO public.events VALUES ('\x01a28bb0187a758a89842a3f584d16d5', 'key.issued', 'stripe', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb01879727f83423b9b10c8706f', 2208988800, '{"item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","key":"****-****-****-5RJV","key_id":"01a28bb0-1879-727f-8342-3b9b10c8706f"}');
INSERT INTO public.events VALUES ('\x01a28bb0187a758a89842a40a9033b2e', 'purchase.completed', 'stripe', '\x01a28bb017e2747ebcd6bc0251c7e73b', NULL, 2208988800, '{"amount_cents":2000,"currency":"eur","item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","order_id":"cs_****wxyz","purchase_id":"01a28bb0-1878-741c-ae8d-f7cebbd87161","quantity":1}');
INSERT INTO public.events VALUES ('\x01a28bb0188b740ba9dee19fbdc1a6fc', 'key.renewed', 'stripe', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb01879727f83423b9b10c8706f', 2208988800, '{"expires_at":"2040-02-01T00:00:00Z","item_id":"01a28bb0-17ec-7480-a90a-8e21816f31c2","key_id":"01a28bb0-1879-727f-8342-3b9b10c8706f"}');
INSERT INTO public.events VALUES ('\x01a28bb018cb74eebaa9f945ce7c9922', 'user.created', 'tests', NULL, NULL, 2208988800, '{"email":"owner@example.com","role":"admin"}');
INSERT INTO public.events VALUES ('\x01a28bb019a9754580436f03861761d3', 'webhook.updated', 'token:tests', '\x01a28bb017e2747ebcd6bc0251c7e73b', NULL, 2208988800, '{"changed":["enabled"],"host":"127.0.0.1:38613","webhook_id":"01a28bb0-17f9-7681-bbf3-c76b8f58c16a"}');
INSERT INTO public.issue_log VALUES ('\x4eb32d0b2198e16aa802f27ec00e4945', '\x4457002764671932dfa05c9caf6d70d0', '\x01a28bb0180370b586f6ee9ae4f07d17', 2208988800);
INSERT INTO public.items VALUES ('\x01a28bb017ec7480a90a8e21816f31c2', '\x01a28bb017e2747ebcd6bc0251c7e73b', 'Synth', true, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 2208988800);
INSERT INTO public.items VALUES ('\x01a28bb01848706c8a414999393cce7b', '\x01a28bb017e2747ebcd6bc0251c7e73b', 'Synth', true, 3, NULL, NULL, NULL, NULL, NULL, NULL, 7, NULL, NULL, NULL, NULL, 'Terms', 2208988800);
INSERT INTO public.last_seen VALUES ('\x01a28bb0181f743092eda84b615fcbbe', 2208988800);
INSERT INTO public.last_seen VALUES ('\x01a28bb0182f71bfa524617091ff0082', 2208988800);
INSERT INTO public.last_seen VALUES ('\x01a28bb018547292adad960da62fef26', 2208988800);
INSERT INTO public.licenses VALUES ('\x01a28bb0180370b586f6ee9ae4f07d17', '\x96ae5ca67df0063f13b27473c3ad0fed', 'HB73-EW7Y-SMS7-NZ4M', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb017ec7480a90a8e21816f31c2', 2, 2208988800, NULL, NULL, NULL, NULL, 2208988800, 3, 4070995199, 2, 4071167999, NULL, '["pro"]', NULL, 9, 2, false, NULL, 30, NULL, NULL, NULL, 'Renée', '{"a":1}');
INSERT INTO public.licenses VALUES ('\x01a28bb0185173e8889cbcf99f3ec644', '\xb5833b534a6414709d295009c4e4ea3c', '5FTA-B67F-5YRR-DNXK', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb01848706c8a414999393cce7b', 1, 2208988800, NULL, NULL, NULL, NULL, NULL, 1, 2209593600, NULL, 2209593600, NULL, NULL, NULL, NULL, 0, true, 'a', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a28bb018607416a85f89c4cc54d96c', '\x42f7016d95b7a08d402e7b2b5024f261', 'CZ7P-95V1-K2B7-GHC7', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb017ec7480a90a8e21816f31c2', 0, 2208988800, 2208988800, NULL, NULL, NULL, NULL, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, '1', 'ada@example.com', 'ada@example.com', NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a28bb01879727f83423b9b10c8706f', '\x362149ea11eb7e17f536fc9833654486', '6J6N-33EN-FG8E-5RJV', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb017ec7480a90a8e21816f31c2', 0, 2208988800, NULL, NULL, NULL, NULL, NULL, 3, 2211667200, 3, 2211926400, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, 'cs_test_a1b2c3d4e5f6_a_wxyz', 'ada@example.com', 'ada@example.com', 'Ada', NULL);
INSERT INTO public.logins VALUES ('\x5b673d7cf7bfce40c8827881edd794ea', '\x01a28bb018c772f3b1641eff95c5c49f', 2210198400);
INSERT INTO public.payment_facts VALUES ('in_a1', 'pi_a1', 'invoice_payment', '\x01a28bb017e2747ebcd6bc0251c7e73b', NULL);
INSERT INTO public.payment_facts VALUES ('sub_a', 'in_a1', 'period_paid', '\x01a28bb017e2747ebcd6bc0251c7e73b', 2211667200);
INSERT INTO public.projects VALUES ('\x01a28bb017e2747ebcd6bc0251c7e73b', 'Studio', true, 'EdDSA', 'AaeGapm_siST8cQZe1hMe8F8CcTIOPMy1S5Pi1Dng9o', 'whsec_tests', 2208988800);
INSERT INTO public.purchases VALUES ('\x01a28bb0185d73a68a87b0c80e085633', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb017ec7480a90a8e21816f31c2', '1', 'ada@example.com', NULL, 1, NULL, NULL, false, NULL, NULL, NULL, false, 2208988800, 2208988800);
INSERT INTO public.purchases VALUES ('\x01a28bb01878741cae8df7cebbd87161', '\x01a28bb017e2747ebcd6bc0251c7e73b', '\x01a28bb017ec7480a90a8e21816f31c2', 'cs_test_a1b2c3d4e5f6_a_wxyz', 'ada@example.com', 'Ada', 1, 2000, 'eur', true, NULL, 'sub_a', 2211667200, false, NULL, 2208988800);
INSERT INTO public.refunds VALUES ('\x01a28bb017ec7480a90a8e21816f31c2', '1', 2208988800);
INSERT INTO public.retired_keys VALUES ('\x02491a2b289f6f05f3cfa94663313053', '\x01a28bb0180370b586f6ee9ae4f07d17');
INSERT INTO public.signing_keys VALUES ('\x01a28bb017e2747ebcd6bc0251c7e73b', 'AaeGapm_siST8cQZe1hMe8F8CcTIOPMy1S5Pi1Dng9o', 'EdDSA', 'MC4CAQAwBQYDK2VwBCIEIOr0gzZLo1+pGoMyYjHCFLh1X6DykJqBX9XpNpE1dhS5', 2208988800);
INSERT INTO public.tallies VALUES ('\xc277d8c9322f62d2edc4f86851182eed', '\x01a28bb0185077968fb57b3103fdaed3', 2209075200);
INSERT INTO public.usage_log VALUES ('\x01a28bb0180370b586f6ee9ae4f07d17', '\x37224adfe2f0d02d437c9ede75d6aa6b', 2208988800);
INSERT INTO public.users VALUES ('\x01a28bb018c772f3b1641eff95c5c49f', 'owner@example.com', '$argon2id$v=19$m=19456,t=2,p=1$ey54eZh2oQhi+JU6g+NCLw$4msfUhAWSdBrcMqz+wLegCxslx5gwkmwxgI9TyA44wA', 'admin', NULL, 2208988800);
INSERT INTO public.webhooks VALUES ('\x01a28bb017f97681bbf3c76b8f58c16a', '\x01a28bb017e2747ebcd6bc0251c7e73b', 'http://127.0.0.1:38613', '["key.rotated"]', false, 'whsec_jiaVhuRPanTGpUBoKVS7OdgvqByQm26wnLjLfCOkpkI=', 2208988800);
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
ALTER TABLE ONLY public.last_seen
    ADD CONSTRAINT last_seen_pkey PRIMARY KEY (activation_id);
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
