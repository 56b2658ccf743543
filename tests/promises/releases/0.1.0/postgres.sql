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
INSERT INTO public.__diesel_schema_migrations VALUES ('0001', '2026-12-19 01:13:55.856836');
INSERT INTO public.__diesel_schema_migrations VALUES ('0002', '2026-12-19 01:13:55.856836');
INSERT INTO public.__diesel_schema_migrations VALUES ('0003', '2026-12-19 01:13:55.856836');
INSERT INTO public.activations VALUES ('\x01a28bdcd99d77a79849423d6d673f36', 'a', '\x01a28bdcd9da7756ba11e9a685ea9ac1', 2208988800, NULL, NULL, 'Desk');
INSERT INTO public.activations VALUES ('\x01a28bdcd99d77a79849423d6d673f36', 'vault', '\x01a28bdcda0575e7b40beb0e52e19cf7', 2208988800, NULL, 2211580800, NULL);
INSERT INTO public.activations VALUES ('\x01a28bdcdad4742dacf9127341e84ac1', 'a', '\x01a28bdcdad87034b2df0c62f9225137', 2208988800, NULL, NULL, NULL);
INSERT INTO public.api_tokens VALUES ('\x01a28bdcd85871998d8baad182e777a9', '\x1530f55dbefad0ff15a45dc17111e8d3', 'tests', 'admin', NULL, 1797642836);
INSERT INTO public.daily_totals VALUES ('\x01a28bdcd8fd734d87dacaaba971efdd', 2208988800, 750, 1, 1, 1, 0);
INSERT INTO public.daily_totals VALUES ('\x01a28bdcd8fd734d87dacaaba971efdd', 2208988800, 735, 0, 1, 1, 0);
INSERT INTO public.daily_totals VALUES ('\x01a28bdcd8fd734d87dacaaba971efdd', 2208988800, 824, 3, 1, 1, 2);
INSERT INTO public.deliveries VALUES ('\x01a28bdcd9bc7759b5a090a655810896', '\x01a28bdcd9877492aedac62165781207', '\x01a28bdcd9bb77be9034a5bb4db25fff', 'key.rotated', NULL, NULL, 'succeeded', 1, NULL, 2208988800, 200, NULL, 2208988800);
INSERT INTO public.events VALUES ('\x01a28bdcd8597163a5584bd0d843a958', 'token.created', 'cli', NULL, NULL, 1797642836, '{"name":"tests","role":"admin","token_id":"01a28bdc-d858-7199-8d8b-aad182e777a9"}');
INSERT INTO public.events VALUES ('\x01a28bdcd9007627bace86a656467562', 'project.created', 'token:tests', '\x01a28bdcd8fd734d87dacaaba971efdd', NULL, 2208988800, '{"name":"Studio","project_id":"01a28bdc-d8fd-734d-87da-caaba971efdd"}');
INSERT INTO public.events VALUES ('\x01a28bdcd97072369581c9ef648df8bc', 'item.created', 'token:tests', '\x01a28bdcd8fd734d87dacaaba971efdd', NULL, 2208988800, '{"item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","name":"Synth"}');
INSERT INTO public.events VALUES ('\x01a28bdcd98871c39784879dd8d4cd60', 'webhook.created', 'token:tests', '\x01a28bdcd8fd734d87dacaaba971efdd', NULL, 2208988800, '{"host":"127.0.0.1:32967","webhook_id":"01a28bdc-d987-7492-aeda-c62165781207"}');
INSERT INTO public.events VALUES ('\x01a28bdcd9a0752c8c0806170b1b15bd', 'key.issued', 'token:tests', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcd99d77a79849423d6d673f36', 2208988800, '{"item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","key":"****-****-****-RYT9","key_id":"01a28bdc-d99d-77a7-9849-423d6d673f36"}');
INSERT INTO public.events VALUES ('\x01a28bdcd9bb77be9034a5bb4db25fff', 'key.rotated', 'token:tests', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcd99d77a79849423d6d673f36', 2208988800, '{"item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","key":"****-****-****-P04K","key_id":"01a28bdc-d99d-77a7-9849-423d6d673f36"}');
INSERT INTO public.events VALUES ('\x01a28bdcd9dc75aba2aade88a79d1f14', 'activation.created', 'app', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcd99d77a79849423d6d673f36', 2208988800, '{"activation_id":"01a28bdc-d9da-7756-ba11-e9a685ea9ac1","item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","key_id":"01a28bdc-d99d-77a7-9849-423d6d673f36","label":"Desk","machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a28bdcda0973649c795683929d58d9', 'activation.created', 'token:tests', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcd99d77a79849423d6d673f36', 2208988800, '{"activation_id":"01a28bdc-da05-75e7-b40b-eb0e52e19cf7","item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","key_id":"01a28bdc-d99d-77a7-9849-423d6d673f36","label":null,"locked_until":"2040-01-31T00:00:00Z","machine_id":"vault"}');
INSERT INTO public.events VALUES ('\x01a28bdcda2e73d4a7d01ad56ed9e93d', 'key.updated', 'app', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcd99d77a79849423d6d673f36', 2208988800, '{"changed":["uses"],"item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","key_id":"01a28bdc-d99d-77a7-9849-423d6d673f36","uses":2}');
INSERT INTO public.events VALUES ('\x01a28bdcda687558ad656ab293621536', 'project.created', 'token:tests', '\x01a28bdcda67758d96e70e2846c81997', NULL, 2208988800, '{"name":"Studio","project_id":"01a28bdc-da67-758d-96e7-0e2846c81997"}');
INSERT INTO public.events VALUES ('\x01a28bdcda8d728280747520012fe53f', 'project.created', 'token:tests', '\x01a28bdcda8a76a1aff0d36b517df6eb', NULL, 2208988800, '{"name":"Studio","project_id":"01a28bdc-da8a-76a1-aff0-d36b517df6eb"}');
INSERT INTO public.events VALUES ('\x01a28bdcdab3749c99b4b7050b3f9970', 'item.created', 'token:tests', '\x01a28bdcd8fd734d87dacaaba971efdd', NULL, 2208988800, '{"item_id":"01a28bdc-daa5-72f5-ba35-29fbf781da83","name":"Synth"}');
INSERT INTO public.events VALUES ('\x01a28bdcdad676309d856987c8a7f016', 'key.issued', 'app', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcdad4742dacf9127341e84ac1', 2208988800, '{"item_id":"01a28bdc-daa5-72f5-ba35-29fbf781da83","key":"****-****-****-N973","key_id":"01a28bdc-dad4-742d-acf9-127341e84ac1"}');
INSERT INTO public.events VALUES ('\x01a28bdcdad9779c8f96cb2eb7008115', 'activation.created', 'app', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcdad4742dacf9127341e84ac1', 2208988800, '{"activation_id":"01a28bdc-dad8-7034-b2df-0c62f9225137","item_id":"01a28bdc-daa5-72f5-ba35-29fbf781da83","key_id":"01a28bdc-dad4-742d-acf9-127341e84ac1","label":null,"machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a28bdcdb1c7793949e6339e72032b4', 'key.issued', 'token:tests', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcdb1b77f8acf0691a9a2f75d5', 2208988800, '{"item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","key":"****-****-****-TN29","key_id":"01a28bdc-db1b-77f8-acf0-691a9a2f75d5"}');
INSERT INTO public.events VALUES ('\x01a28bdcdb1d7296ba4091ddd1daa588', 'purchase.completed', 'token:tests', '\x01a28bdcd8fd734d87dacaaba971efdd', NULL, 2208988800, '{"amount_cents":null,"currency":null,"item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","order_id":"1","purchase_id":"01a28bdc-db0f-71f6-bf12-3778aee921b5","quantity":1}');
INSERT INTO public.events VALUES ('\x01a28bdcdb6c77dcac89213a4ad8f74a', 'purchase.refunded', 'token:tests', '\x01a28bdcd8fd734d87dacaaba971efdd', NULL, 2208988800, '{"amount_cents":null,"currency":null,"item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","order_id":"1","purchase_id":"01a28bdc-db0f-71f6-bf12-3778aee921b5","quantity":1,"reason":"refund"}');
INSERT INTO public.events VALUES ('\x01a28bdcdb7075f8996586a2d0fc6612', 'key.revoked', 'token:tests', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcdb1b77f8acf0691a9a2f75d5', 2208988800, '{"item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","key_id":"01a28bdc-db1b-77f8-acf0-691a9a2f75d5","reason":"refund"}');
INSERT INTO public.events VALUES ('\x01a28bdcdb8c72439348e6d68066137d', 'key.issued', 'stripe', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcdb8b72bfa042ffa51647cbf5', 2208988800, '{"item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","key":"****-****-****-BXWR","key_id":"01a28bdc-db8b-72bf-a042-ffa51647cbf5"}');
INSERT INTO public.events VALUES ('\x01a28bdcdb8c72439348e6d7ef6ce8c4', 'purchase.completed', 'stripe', '\x01a28bdcd8fd734d87dacaaba971efdd', NULL, 2208988800, '{"amount_cents":2000,"currency":"eur","item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","order_id":"cs_****wxyz","purchase_id":"01a28bdc-db8a-7244-ab34-bcd1058842ed","quantity":1}');
INSERT INTO public.events VALUES ('\x01a28bdcdb99742c9e92dd0997bd0009', 'key.renewed', 'stripe', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcdb8b72bfa042ffa51647cbf5', 2208988800, '{"expires_at":"2040-02-01T00:00:00Z","item_id":"01a28bdc-d96a-7725-8d3b-ee8c48070adb","key_id":"01a28bdc-db8b-72bf-a042-ffa51647cbf5"}');
INSERT INTO public.events VALUES ('\x01a28bdcdbcc7547849bf5a5e6597bc6', 'user.created', 'tests', NULL, NULL, 2208988800, '{"email":"owner@example.com","role":"admin"}');
INSERT INTO public.events VALUES ('\x01a28bdcdc7c766ab825b531ec659cce', 'webhook.updated', 'token:tests', '\x01a28bdcd8fd734d87dacaaba971efdd', NULL, 2208988800, '{"changed":["enabled"],"host":"127.0.0.1:32967","webhook_id":"01a28bdc-d987-7492-aeda-c62165781207"}');
INSERT INTO public.issue_log VALUES ('\xb34e275fb17499b9073df27c1643758e', '\xdfc9834016070d2311e1068c2734b933', '\x01a28bdcd99d77a79849423d6d673f36', 2208988800);
INSERT INTO public.items VALUES ('\x01a28bdcd96a77258d3bee8c48070adb', '\x01a28bdcd8fd734d87dacaaba971efdd', 'Synth', true, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 2208988800);
INSERT INTO public.items VALUES ('\x01a28bdcdaa572f5ba3529fbf781da83', '\x01a28bdcd8fd734d87dacaaba971efdd', 'Synth', true, 3, NULL, NULL, NULL, NULL, NULL, NULL, 7, NULL, NULL, NULL, NULL, 'Terms', 2208988800);
INSERT INTO public.last_seen VALUES ('\x01a28bdcd9da7756ba11e9a685ea9ac1', 2208988800);
INSERT INTO public.last_seen VALUES ('\x01a28bdcda0575e7b40beb0e52e19cf7', 2208988800);
INSERT INTO public.last_seen VALUES ('\x01a28bdcdad87034b2df0c62f9225137', 2208988800);
INSERT INTO public.licenses VALUES ('\x01a28bdcd99d77a79849423d6d673f36', '\x30d9e041986d511d3efe887c5f055fd8', 'HC2Q-GXS0-TFKX-P04K', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcd96a77258d3bee8c48070adb', 2, 2208988800, NULL, NULL, NULL, NULL, 2208988800, 3, 4070995199, 2, 4071167999, NULL, '["pro"]', NULL, 9, 2, false, NULL, 30, NULL, NULL, NULL, 'Renée', '{"a":1}');
INSERT INTO public.licenses VALUES ('\x01a28bdcdad4742dacf9127341e84ac1', '\x51d9ccfb92c48a64fb1fc4d705afb10a', 'WDJS-B1W9-99M3-N973', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcdaa572f5ba3529fbf781da83', 1, 2208988800, NULL, NULL, NULL, NULL, NULL, 1, 2209593600, NULL, 2209593600, NULL, NULL, NULL, NULL, 0, true, 'a', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a28bdcdb1b77f8acf0691a9a2f75d5', '\x4c395b0ec6c1828dc3d400c24fc3ecf2', 'R0FR-PEVV-VBTB-TN29', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcd96a77258d3bee8c48070adb', 0, 2208988800, 2208988800, NULL, NULL, NULL, NULL, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, '1', 'ada@example.com', 'ada@example.com', NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a28bdcdb8b72bfa042ffa51647cbf5', '\xa9ddb39f806b8baaecce71d06e123728', 'HN6M-HVKJ-S0Q2-BXWR', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcd96a77258d3bee8c48070adb', 0, 2208988800, NULL, NULL, NULL, NULL, NULL, 3, 2211667200, 3, 2211926400, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, 'cs_test_a1b2c3d4e5f6_a_wxyz', 'ada@example.com', 'ada@example.com', 'Ada', NULL);
INSERT INTO public.logins VALUES ('\xd4a9f0bcfab4a8d179f607a3ca0e5681', '\x01a28bdcdbc9768c8e8d25ba9aa6d663', 2210198400);
INSERT INTO public.payment_facts VALUES ('in_a1', 'pi_a1', 'invoice_payment', '\x01a28bdcd8fd734d87dacaaba971efdd', NULL);
INSERT INTO public.payment_facts VALUES ('sub_a', 'in_a1', 'period_paid', '\x01a28bdcd8fd734d87dacaaba971efdd', 2211667200);
INSERT INTO public.projects VALUES ('\x01a28bdcd8fd734d87dacaaba971efdd', 'Studio', true, 'EdDSA', '_S0ntH8nj8x8L4RJP85Y943LGzzFSBryFdwAf2Y8gB4', 'whsec_tests', 2208988800);
INSERT INTO public.projects VALUES ('\x01a28bdcda67758d96e70e2846c81997', 'Studio', false, 'ES256', '1WAY7hR5jLKkPg4MxrSdAgYZJM91aDLrx20z4TaCdPg', NULL, 2208988800);
INSERT INTO public.projects VALUES ('\x01a28bdcda8a76a1aff0d36b517df6eb', 'Studio', false, 'HS256', 'fBN9JXqMYXUGhLvSUGAZfg', NULL, 2208988800);
INSERT INTO public.purchases VALUES ('\x01a28bdcdb0f71f6bf123778aee921b5', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcd96a77258d3bee8c48070adb', '1', 'ada@example.com', NULL, 1, NULL, NULL, false, NULL, NULL, NULL, false, 2208988800, 2208988800);
INSERT INTO public.purchases VALUES ('\x01a28bdcdb8a7244ab34bcd1058842ed', '\x01a28bdcd8fd734d87dacaaba971efdd', '\x01a28bdcd96a77258d3bee8c48070adb', 'cs_test_a1b2c3d4e5f6_a_wxyz', 'ada@example.com', 'Ada', 1, 2000, 'eur', true, NULL, 'sub_a', 2211667200, false, NULL, 2208988800);
INSERT INTO public.refunds VALUES ('\x01a28bdcd96a77258d3bee8c48070adb', '1', 2208988800);
INSERT INTO public.retired_keys VALUES ('\xeb12ebd00f0695e86582cc3e2e3c6184', '\x01a28bdcd99d77a79849423d6d673f36');
INSERT INTO public.signing_keys VALUES ('\x01a28bdcd8fd734d87dacaaba971efdd', '_S0ntH8nj8x8L4RJP85Y943LGzzFSBryFdwAf2Y8gB4', 'EdDSA', 'MC4CAQAwBQYDK2VwBCIEIKpdil1pGSF9Mzh7fQU6ncz4MlNfMzsbLB7BJp0Xq2PU', 2208988800);
INSERT INTO public.signing_keys VALUES ('\x01a28bdcda67758d96e70e2846c81997', '1WAY7hR5jLKkPg4MxrSdAgYZJM91aDLrx20z4TaCdPg', 'ES256', 'MIGHAgEAMBMGByqGSM49AgEGCCqGSM49AwEHBG0wawIBAQQgQQL6W2nqCWW6RZjzxi0jzZIHuAdO1WAOuZHTSXJLgWihRANCAATEll/BW1yKLpU08aa1rkQ2mufjTxGOLmiWBmNkoGQwuHmJMM8Pc5RlO4R6rAoMehsOYaSlnkiOu9QbZZ/VHNig', 2208988800);
INSERT INTO public.signing_keys VALUES ('\x01a28bdcda8a76a1aff0d36b517df6eb', 'fBN9JXqMYXUGhLvSUGAZfg', 'HS256', '8hCxq5LFb77HQf7igQR4cN1wla1xBwYcvlSUl-M5PoaTBP9P0mICIz8Kmdu6BdM8kfJM_zyw', 2208988800);
INSERT INTO public.tallies VALUES ('\xc277d8c9322f62d2edc4f86851182eed', '\x01a28bdcdacf77599674c078d21bd4cf', 2209075200);
INSERT INTO public.usage_log VALUES ('\x01a28bdcd99d77a79849423d6d673f36', '\x37224adfe2f0d02d437c9ede75d6aa6b', 2208988800);
INSERT INTO public.users VALUES ('\x01a28bdcdbc9768c8e8d25ba9aa6d663', 'owner@example.com', '$argon2id$v=19$m=19456,t=2,p=1$m8AvVnftCyN7TotxS5P3Aw$nPFguLusTuKo1kvo7/eOC3es4rg/0sypOswF5XejMpk', 'admin', NULL, 2208988800);
INSERT INTO public.webhooks VALUES ('\x01a28bdcd9877492aedac62165781207', '\x01a28bdcd8fd734d87dacaaba971efdd', 'http://127.0.0.1:32967', '["key.rotated"]', false, 'whsec_4Vw6TrzbkVQQH54FvHoAtBO1x9ppuM7CCNIj/y7WjWw=', 2208988800);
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
