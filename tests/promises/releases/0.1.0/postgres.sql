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
INSERT INTO public.__diesel_schema_migrations VALUES ('0001', '2026-12-19 00:12:54.92677');
INSERT INTO public.__diesel_schema_migrations VALUES ('0002', '2026-12-19 00:12:54.92677');
INSERT INTO public.__diesel_schema_migrations VALUES ('0003', '2026-12-19 00:12:54.92677');
INSERT INTO public.activations VALUES ('\x01a28ba4fba474eb910aa064ddbdd9b2', 'a', '\x01a28ba4fbb875ec93457f6fba960d41', 2208988800, NULL, NULL, 'Desk');
INSERT INTO public.activations VALUES ('\x01a28ba4fba474eb910aa064ddbdd9b2', 'vault', '\x01a28ba4fbc376df9a107f3c7fc8e370', 2208988800, NULL, 2211580800, NULL);
INSERT INTO public.activations VALUES ('\x01a28ba4fbdb745a99fccdab7b07cd09', 'a', '\x01a28ba4fbdf75989345bf1d02357094', 2208988800, NULL, NULL, NULL);
INSERT INTO public.api_tokens VALUES ('\x01a28ba4fb7b763997249eb869c862a0', '\x5eeae5f5544e11e64a6acf6500692858', 'tests', 'admin', NULL, 1797639175);
INSERT INTO public.daily_totals VALUES ('\x01a28ba4fb8c75af8dfa488c6be6cdb1', 2208988800, 31758, 4, 3, 3, 2);
INSERT INTO public.deliveries VALUES ('\x01a28ba4fbb27711ae16a2d4b42d0f8a', '\x01a28ba4fb9a7546af62730ffbf8bdf6', '\x01a28ba4fbb1717bbd68b1b036e12283', 'key.rotated', NULL, NULL, 'succeeded', 1, NULL, 2208988800, 200, NULL, 2208988800);
INSERT INTO public.events VALUES ('\x01a28ba4fb7d7659a7c6a1c7a9ad2d63', 'token.created', 'cli', NULL, NULL, 1797639175, '{"name":"tests","role":"admin","token_id":"01a28ba4-fb7b-7639-9724-9eb869c862a0"}');
INSERT INTO public.events VALUES ('\x01a28ba4fb8e72cd9e895f6b71c55e57', 'project.created', 'token:tests', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', NULL, 2208988800, '{"name":"Studio","project_id":"01a28ba4-fb8c-75af-8dfa-488c6be6cdb1"}');
INSERT INTO public.events VALUES ('\x01a28ba4fb937449b62331b28634512d', 'item.created', 'token:tests', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', NULL, 2208988800, '{"item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","name":"Synth"}');
INSERT INTO public.events VALUES ('\x01a28ba4fb9b76d19047cbc6e3f14bbc', 'webhook.created', 'token:tests', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', NULL, 2208988800, '{"host":"127.0.0.1:37021","webhook_id":"01a28ba4-fb9a-7546-af62-730ffbf8bdf6"}');
INSERT INTO public.events VALUES ('\x01a28ba4fba6773f998033d700c23063', 'key.issued', 'token:tests', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fba474eb910aa064ddbdd9b2', 2208988800, '{"item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","key":"****-****-****-J1RE","key_id":"01a28ba4-fba4-74eb-910a-a064ddbdd9b2"}');
INSERT INTO public.events VALUES ('\x01a28ba4fbb1717bbd68b1b036e12283', 'key.rotated', 'token:tests', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fba474eb910aa064ddbdd9b2', 2208988800, '{"item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","key":"****-****-****-TP45","key_id":"01a28ba4-fba4-74eb-910a-a064ddbdd9b2"}');
INSERT INTO public.events VALUES ('\x01a28ba4fbb97588988ad6669f7c979d', 'activation.created', 'app', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fba474eb910aa064ddbdd9b2', 2208988800, '{"activation_id":"01a28ba4-fbb8-75ec-9345-7f6fba960d41","item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","key_id":"01a28ba4-fba4-74eb-910a-a064ddbdd9b2","label":"Desk","machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a28ba4fbc47246bac492c151b6e8a3', 'activation.created', 'token:tests', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fba474eb910aa064ddbdd9b2', 2208988800, '{"activation_id":"01a28ba4-fbc3-76df-9a10-7f3c7fc8e370","item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","key_id":"01a28ba4-fba4-74eb-910a-a064ddbdd9b2","label":null,"locked_until":"2040-01-31T00:00:00Z","machine_id":"vault"}');
INSERT INTO public.events VALUES ('\x01a28ba4fbcb70008c2a14129d52707c', 'key.updated', 'app', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fba474eb910aa064ddbdd9b2', 2208988800, '{"changed":["uses"],"item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","key_id":"01a28ba4-fba4-74eb-910a-a064ddbdd9b2","uses":2}');
INSERT INTO public.events VALUES ('\x01a28ba4fbd3707590aaf222630d2a85', 'item.created', 'token:tests', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', NULL, 2208988800, '{"item_id":"01a28ba4-fbd3-7075-90aa-f22114da2aa3","name":"Synth"}');
INSERT INTO public.events VALUES ('\x01a28ba4fbdb745a99fccdacd1479f31', 'key.issued', 'app', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fbdb745a99fccdab7b07cd09', 2208988800, '{"item_id":"01a28ba4-fbd3-7075-90aa-f22114da2aa3","key":"****-****-****-MZT4","key_id":"01a28ba4-fbdb-745a-99fc-cdab7b07cd09"}');
INSERT INTO public.events VALUES ('\x01a28ba4fbe0708a9f89cd10c28d285c', 'activation.created', 'app', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fbdb745a99fccdab7b07cd09', 2208988800, '{"activation_id":"01a28ba4-fbdf-7598-9345-bf1d02357094","item_id":"01a28ba4-fbd3-7075-90aa-f22114da2aa3","key_id":"01a28ba4-fbdb-745a-99fc-cdab7b07cd09","label":null,"machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a28ba4fbeb7263b890f47c8ec6ccd1', 'key.issued', 'token:tests', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fbea771092d8ef88aa22286e', 2208988800, '{"item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","key":"****-****-****-1PNC","key_id":"01a28ba4-fbea-7710-92d8-ef88aa22286e"}');
INSERT INTO public.events VALUES ('\x01a28ba4fbeb7263b890f47d17c483af', 'purchase.completed', 'token:tests', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', NULL, 2208988800, '{"amount_cents":null,"currency":null,"item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","order_id":"1","purchase_id":"01a28ba4-fbe8-73c5-a924-9222b20077d1","quantity":1}');
INSERT INTO public.events VALUES ('\x01a28ba4fbf474a69c153e986e9a9b29', 'purchase.refunded', 'token:tests', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', NULL, 2208988800, '{"amount_cents":null,"currency":null,"item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","order_id":"1","purchase_id":"01a28ba4-fbe8-73c5-a924-9222b20077d1","quantity":1,"reason":"refund"}');
INSERT INTO public.events VALUES ('\x01a28ba4fbf67138b5fe0acf9b1fd610', 'key.revoked', 'token:tests', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fbea771092d8ef88aa22286e', 2208988800, '{"item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","key_id":"01a28ba4-fbea-7710-92d8-ef88aa22286e","reason":"refund"}');
INSERT INTO public.events VALUES ('\x01a28ba4fbfd75a4b8f80b386b491cea', 'key.issued', 'stripe', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fbfc7450a34b564d71836361', 2208988800, '{"item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","key":"****-****-****-NA1R","key_id":"01a28ba4-fbfc-7450-a34b-564d71836361"}');
INSERT INTO public.events VALUES ('\x01a28ba4fbfe73aab3cff65c43a2c5f3', 'purchase.completed', 'stripe', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', NULL, 2208988800, '{"amount_cents":2000,"currency":"eur","item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","order_id":"cs_****wxyz","purchase_id":"01a28ba4-fbfc-7450-a34b-564cae9f9256","quantity":1}');
INSERT INTO public.events VALUES ('\x01a28ba4fc0871cb8d0b107e9f95f310', 'key.renewed', 'stripe', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fbfc7450a34b564d71836361', 2208988800, '{"expires_at":"2040-02-01T00:00:00Z","item_id":"01a28ba4-fb92-7135-8b98-17d0c1a6b818","key_id":"01a28ba4-fbfc-7450-a34b-564d71836361"}');
INSERT INTO public.events VALUES ('\x01a28ba4fc2c7349ba33dd318da88f16', 'user.created', 'tests', NULL, NULL, 2208988800, '{"email":"owner@example.com","role":"admin"}');
INSERT INTO public.events VALUES ('\x01a28ba4fd717563bf879c1f710ca610', 'webhook.updated', 'token:tests', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', NULL, 2208988800, '{"changed":["enabled"],"host":"127.0.0.1:37021","webhook_id":"01a28ba4-fb9a-7546-af62-730ffbf8bdf6"}');
INSERT INTO public.issue_log VALUES ('\xef1d406013bd5595f58234125a2ef3e4', '\x70689e3bab82fef5613911916e200833', '\x01a28ba4fba474eb910aa064ddbdd9b2', 2208988800);
INSERT INTO public.items VALUES ('\x01a28ba4fb9271358b9817d0c1a6b818', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', 'Synth', true, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 2208988800);
INSERT INTO public.items VALUES ('\x01a28ba4fbd3707590aaf22114da2aa3', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', 'Synth', true, 3, NULL, NULL, NULL, NULL, NULL, NULL, 7, NULL, NULL, NULL, NULL, 'Terms', 2208988800);
INSERT INTO public.last_seen VALUES ('\x01a28ba4fbb875ec93457f6fba960d41', 2208988800);
INSERT INTO public.last_seen VALUES ('\x01a28ba4fbc376df9a107f3c7fc8e370', 2208988800);
INSERT INTO public.last_seen VALUES ('\x01a28ba4fbdf75989345bf1d02357094', 2208988800);
INSERT INTO public.licenses VALUES ('\x01a28ba4fba474eb910aa064ddbdd9b2', '\xc710d3a3dad7a3fb4327b9c82443601b', '96EY-5R8M-NY57-TP45', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fb9271358b9817d0c1a6b818', 2, 2208988800, NULL, NULL, NULL, NULL, 2208988800, 3, 4070995199, 2, 4071167999, NULL, '["pro"]', NULL, 9, 2, false, NULL, 30, NULL, NULL, NULL, 'Renée', '{"a":1}');
INSERT INTO public.licenses VALUES ('\x01a28ba4fbdb745a99fccdab7b07cd09', '\xe6dca51950c26bd296e4022c9a7716bf', 'AJW3-TF91-VJPR-MZT4', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fbd3707590aaf22114da2aa3', 1, 2208988800, NULL, NULL, NULL, NULL, NULL, 1, 2209593600, NULL, 2209593600, NULL, NULL, NULL, NULL, 0, true, 'a', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a28ba4fbea771092d8ef88aa22286e', '\xa7147a2bcfba58698443d7f5afd454ad', 'KHFR-BY3Y-54DE-1PNC', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fb9271358b9817d0c1a6b818', 0, 2208988800, 2208988800, NULL, NULL, NULL, NULL, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, '1', 'ada@example.com', 'ada@example.com', NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a28ba4fbfc7450a34b564d71836361', '\x7da20b2e09212c4354b3d4d7cdc7dbd5', '0B3G-77CY-D18C-NA1R', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fb9271358b9817d0c1a6b818', 0, 2208988800, NULL, NULL, NULL, NULL, NULL, 3, 2211667200, 3, 2211926400, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, 'cs_test_a1b2c3d4e5f6_a_wxyz', 'ada@example.com', 'ada@example.com', 'Ada', NULL);
INSERT INTO public.logins VALUES ('\x92b5fea7d96474ccbabf0595c8b9fdd2', '\x01a28ba4fc2c7349ba33dd304347e95c', 2210198400);
INSERT INTO public.payment_facts VALUES ('in_a1', 'pi_a1', 'invoice_payment', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', NULL);
INSERT INTO public.payment_facts VALUES ('sub_a', 'in_a1', 'period_paid', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', 2211667200);
INSERT INTO public.projects VALUES ('\x01a28ba4fb8c75af8dfa488c6be6cdb1', 'Studio', true, 'EdDSA', 'oeDsKy7H9mzNfbWoGlUUYpbuxf-SqA-PvoYVMpPdvhU', 'whsec_tests', 2208988800);
INSERT INTO public.purchases VALUES ('\x01a28ba4fbe873c5a9249222b20077d1', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fb9271358b9817d0c1a6b818', '1', 'ada@example.com', NULL, 1, NULL, NULL, false, NULL, NULL, NULL, false, 2208988800, 2208988800);
INSERT INTO public.purchases VALUES ('\x01a28ba4fbfc7450a34b564cae9f9256', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', '\x01a28ba4fb9271358b9817d0c1a6b818', 'cs_test_a1b2c3d4e5f6_a_wxyz', 'ada@example.com', 'Ada', 1, 2000, 'eur', true, NULL, 'sub_a', 2211667200, false, NULL, 2208988800);
INSERT INTO public.refunds VALUES ('\x01a28ba4fb9271358b9817d0c1a6b818', '1', 2208988800);
INSERT INTO public.retired_keys VALUES ('\xe71921527b9a80c1be78be5ea2f5e590', '\x01a28ba4fba474eb910aa064ddbdd9b2');
INSERT INTO public.signing_keys VALUES ('\x01a28ba4fb8c75af8dfa488c6be6cdb1', 'oeDsKy7H9mzNfbWoGlUUYpbuxf-SqA-PvoYVMpPdvhU', 'EdDSA', 'MC4CAQAwBQYDK2VwBCIEIPyfkkE9URFSj1TJFa/+ZCtIFyEN3mgh1FQP7NCFD2tK', 2208988800);
INSERT INTO public.tallies VALUES ('\xc277d8c9322f62d2edc4f86851182eed', '\x01a28ba4fbd97253a33c127bb23cb7a7', 2209075200);
INSERT INTO public.usage_log VALUES ('\x01a28ba4fba474eb910aa064ddbdd9b2', '\x37224adfe2f0d02d437c9ede75d6aa6b', 2208988800);
INSERT INTO public.users VALUES ('\x01a28ba4fc2c7349ba33dd304347e95c', 'owner@example.com', '$argon2id$v=19$m=19456,t=2,p=1$XxkX8hRUlY0vDddY7p9pOQ$X2Qh5MSYNAxEaSsJPC6ZDwY9N5VehKic+YBa6VDfaFs', 'admin', NULL, 2208988800);
INSERT INTO public.webhooks VALUES ('\x01a28ba4fb9a7546af62730ffbf8bdf6', '\x01a28ba4fb8c75af8dfa488c6be6cdb1', 'http://127.0.0.1:37021', '["key.rotated"]', false, 'whsec_fq3OT27VahuKXMMPAKbjKtpKeNWjYb9vticN4JkmzDo=', 2208988800);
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
