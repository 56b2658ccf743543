SELECT pg_catalog.set_config('search_path', '', false);
CREATE TABLE public.__diesel_schema_migrations (
    version character varying(50) NOT NULL,
    run_on timestamp without time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);
CREATE TABLE public.__extension_migrations (
    extension text NOT NULL,
    version text NOT NULL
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
    created_at bigint NOT NULL,
    expires_at bigint,
    last_used_at bigint,
    created_by bytea
);
CREATE TABLE public.billings (
    license_id bytea NOT NULL,
    billing text NOT NULL
);
CREATE TABLE public.bulk_runs (
    name bytea NOT NULL,
    request bytea NOT NULL,
    start bytea NOT NULL,
    last_id bytea NOT NULL,
    matched bigint NOT NULL,
    seen bigint NOT NULL,
    changed bigint NOT NULL,
    is_done boolean NOT NULL
);
CREATE TABLE public.challenges (
    digest bytea NOT NULL,
    user_id bytea NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.customers (
    project_id bytea NOT NULL,
    id text NOT NULL,
    email text NOT NULL,
    name text,
    as_of_microseconds bigint NOT NULL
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
    created_at bigint NOT NULL,
    reset_for text,
    is_for_listener boolean DEFAULT false NOT NULL,
    occasion text,
    license_ids bytea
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
CREATE TABLE public.expiry_notices (
    license_id bytea NOT NULL,
    expires_at bigint NOT NULL,
    has_expired boolean NOT NULL
);
CREATE TABLE public.former_seats (
    license_id bytea NOT NULL,
    machine bytea NOT NULL,
    left_at bigint NOT NULL
);
CREATE TABLE public.former_webhook_secrets (
    webhook_id bytea NOT NULL,
    name text NOT NULL,
    secret text NOT NULL,
    expires_at bigint NOT NULL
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
    created_at bigint NOT NULL,
    more_terms text,
    shop_ids text,
    archived boolean DEFAULT false NOT NULL
);
CREATE TABLE public.key_mails (
    delivery_id bytea NOT NULL,
    license_id bytea NOT NULL,
    project_id bytea NOT NULL,
    occasion text NOT NULL,
    recipient text NOT NULL,
    state text NOT NULL,
    last_error text,
    created_at bigint NOT NULL
);
CREATE TABLE public.last_notices (
    project_id bytea NOT NULL,
    shop text NOT NULL,
    is_accepted boolean NOT NULL,
    text text NOT NULL,
    received_at bigint NOT NULL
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
    more_terms text,
    subscription_id text,
    payment_id text,
    CONSTRAINT licenses_seat_rows_check CHECK ((seat_rows >= 0))
);
CREATE TABLE public.logins (
    digest bytea NOT NULL,
    user_id bytea NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.logos (
    id bytea NOT NULL,
    picture bytea NOT NULL
);
CREATE TABLE public.loose_files (
    id bytea NOT NULL,
    remove_at bigint NOT NULL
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
    created_at bigint NOT NULL,
    seller_name text,
    support_email text,
    website_url text,
    accent_color text,
    mail_text text,
    logo_id bytea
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
    created_at bigint NOT NULL,
    shop text,
    customer_id text,
    line_id text,
    is_test boolean DEFAULT false NOT NULL,
    renews bytea,
    added_days bigint,
    added_updates_days bigint
);
CREATE TABLE public.receipts (
    name bytea NOT NULL,
    attempt bytea NOT NULL,
    request bytea NOT NULL,
    reply text,
    created_at bigint NOT NULL
);
CREATE TABLE public.recovery_codes (
    user_id bytea NOT NULL,
    digest bytea NOT NULL
);
CREATE TABLE public.refunds (
    item_id bytea NOT NULL,
    order_id text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.release_files (
    release_id bytea NOT NULL,
    name text NOT NULL,
    id bytea NOT NULL,
    size bigint NOT NULL,
    sha256 text NOT NULL,
    sha512 text NOT NULL,
    os text,
    arch text,
    signature text,
    block_map_size bigint
);
CREATE TABLE public.releases (
    id bytea NOT NULL,
    item_id bytea NOT NULL,
    version text NOT NULL,
    version_without_build text NOT NULL,
    channel text NOT NULL,
    notes text,
    build_date bigint NOT NULL,
    build_number text,
    published boolean NOT NULL,
    published_at bigint,
    created_at bigint NOT NULL
);
CREATE TABLE public.reset_links (
    digest bytea NOT NULL,
    user_id bytea NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.retired_keys (
    key_digest bytea NOT NULL,
    license_id bytea NOT NULL
);
CREATE TABLE public.second_factors (
    user_id bytea NOT NULL,
    seed text NOT NULL,
    used_step bigint NOT NULL
);
CREATE TABLE public.secret_key (
    proof text NOT NULL,
    is_scrubbed boolean NOT NULL
);
CREATE TABLE public.setup_links (
    digest bytea NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.shop_facts (
    project_id bytea NOT NULL,
    digest bytea NOT NULL,
    first_id text NOT NULL,
    second_id text,
    fact text NOT NULL
);
CREATE TABLE public.shop_secrets (
    project_id bytea NOT NULL,
    shop text NOT NULL,
    secret text NOT NULL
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
CREATE TABLE public.unmatched_sales (
    id bytea NOT NULL,
    project_id bytea NOT NULL,
    shop text NOT NULL,
    lack text NOT NULL,
    license_id bytea,
    order_id text NOT NULL,
    email text,
    name text,
    currency text,
    is_test boolean NOT NULL,
    payment_id text,
    subscription_id text,
    customer_id text,
    line_id text,
    sold_id text,
    named_item text,
    quantity bigint NOT NULL,
    amount_cents bigint,
    is_one_off boolean NOT NULL,
    created_at bigint NOT NULL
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
INSERT INTO public.__diesel_schema_migrations VALUES ('0001', '2026-12-20 10:47:41.654302');
INSERT INTO public.__diesel_schema_migrations VALUES ('0002', '2026-12-20 10:47:41.654302');
INSERT INTO public.__diesel_schema_migrations VALUES ('0003', '2026-12-20 10:47:41.654302');
INSERT INTO public.__diesel_schema_migrations VALUES ('0004', '2026-12-20 10:47:41.654302');
INSERT INTO public.__diesel_schema_migrations VALUES ('0005', '2026-12-20 10:47:41.654302');
INSERT INTO public.__diesel_schema_migrations VALUES ('0006', '2026-12-20 10:47:41.654302');
INSERT INTO public.__diesel_schema_migrations VALUES ('0007', '2026-12-20 10:47:41.654302');
INSERT INTO public.__diesel_schema_migrations VALUES ('0008', '2026-12-20 10:47:41.654302');
INSERT INTO public.__diesel_schema_migrations VALUES ('0009', '2026-12-20 10:47:41.654302');
INSERT INTO public.__diesel_schema_migrations VALUES ('0010', '2026-12-20 10:47:41.654302');
INSERT INTO public.activations VALUES ('\x01a2931084c8754ab23f82781cec798c', 'a', '\x01a2931084f57642811c970247ce5573', 2208988800, NULL, NULL, 'Desk');
INSERT INTO public.activations VALUES ('\x01a2931084c8754ab23f82781cec798c', 'vault', '\x01a293108504774eb3088a9025b57bb3', 2208988800, NULL, 2211580800, NULL);
INSERT INTO public.activations VALUES ('\x01a2931085ea7295be0df7cb0e2a72f0', 'a', '\x01a2931085ee72d7860efb02c221e300', 2208988800, NULL, NULL, NULL);
INSERT INTO public.api_tokens VALUES ('\x01a293108372748194035e95897c7cdc', '\x588f4fa2d47d33ee2849696d9d6c07fa', 'tests', 'admin', NULL, 1797763662, NULL, 2208988800, NULL);
INSERT INTO public.billings VALUES ('\x01a2931085f9752c9f83adc95bac2bcd', '{"sold_as":"01a29310-8438-70ce-a416-202c1ced3eb8","is_sold":false,"line_id":null,"is_one_off":false,"is_disputed":false,"is_revoked_by_shop":false,"is_revoked_by_refund":false,"subscription_id":null,"covered_through":null,"base_expiry":null,"paid_through":null,"base_updates_until":null,"withheld_grace_days":null,"sold_id":null,"unmatched_ids":[],"quantity":null,"seats_each":3}');
INSERT INTO public.billings VALUES ('\x01a2931088e370d0a43ce10cca4c1aa6', '{"sold_as":null,"is_sold":true,"line_id":null,"is_one_off":false,"is_disputed":false,"is_revoked_by_shop":false,"is_revoked_by_refund":false,"subscription_id":"stripe:sub_a","covered_through":"2040-02-01T00:00:00Z","base_expiry":"2040-02-01T00:00:00Z","paid_through":"2040-02-01T00:00:00Z","base_updates_until":null,"withheld_grace_days":null,"sold_id":null,"unmatched_ids":[],"quantity":1,"seats_each":3}');
INSERT INTO public.bulk_runs VALUES ('\x9a14067d41a35e1dd27dfdee39429e19', '\x112ad9923f7e073eb22ed66f681569f3', '\x01a29310861277f68ff7c37073048027', '\x01a2931084c8754ab23f82781cec798c', 1, 1, 0, true);
INSERT INTO public.challenges VALUES ('\x74e2700eb7cb6bdd93bfe44231057c32', '\x01a293108e54712ba8b615c55970fc96', 2208989400);
INSERT INTO public.customers VALUES ('\x01a2931083df72ebb88547eb593c4c63', 'paddle:ctm_1', 'ada@example.com', NULL, 2208988800000000);
INSERT INTO public.daily_totals VALUES ('\x01a2931083df72ebb88547eb593c4c63', 2208988800, 4632, 1, 0, 0, 0);
INSERT INTO public.daily_totals VALUES ('\x01a2931083df72ebb88547eb593c4c63', 2208988800, 4679, 6, 4, 3, 2);
INSERT INTO public.deliveries VALUES ('\x01a2931084e875cb93ebb8a24b13d3d8', '\x01a29310847973069b92518e508b7475', '\x01a2931084e771aea1f25ef619dbc6e4', 'key.rotated', NULL, NULL, 'succeeded', 1, NULL, 2208988800, 200, NULL, 2208988800, NULL, false, NULL, NULL);
INSERT INTO public.events VALUES ('\x01a29310838671fdb3404d17f13da217', 'token.created', 'cli', NULL, NULL, 1797763662, '{"name":"tests","role":"admin","token_id":"01a29310-8372-7481-9403-5e95897c7cdc"}');
INSERT INTO public.events VALUES ('\x01a2931083f976baab6e7f195934efd0', 'project.created', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"name":"Studio","project_id":"01a29310-83df-72eb-b885-47eb593c4c63"}');
INSERT INTO public.events VALUES ('\x01a29310843b75518ec74210c5d6b0b1', 'item.created', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","name":"Synth"}');
INSERT INTO public.events VALUES ('\x01a29310847a73a3833672a08be34eea', 'webhook.created', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"host":"127.0.0.1:40635","webhook_id":"01a29310-8479-7306-9b92-518e508b7475"}');
INSERT INTO public.events VALUES ('\x01a2931084cf7037b25f4daaf0051fb4', 'key.issued', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931084c8754ab23f82781cec798c', 2208988800, '{"item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key":"****-****-****-3RQ3","key_id":"01a29310-84c8-754a-b23f-82781cec798c"}');
INSERT INTO public.events VALUES ('\x01a2931084e771aea1f25ef619dbc6e4', 'key.rotated', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931084c8754ab23f82781cec798c', 2208988800, '{"item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key":"****-****-****-364Q","key_id":"01a29310-84c8-754a-b23f-82781cec798c"}');
INSERT INTO public.events VALUES ('\x01a2931084f57642811c9703c7ecc345', 'activation.created', 'app', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931084c8754ab23f82781cec798c', 2208988800, '{"activation_id":"01a29310-84f5-7642-811c-970247ce5573","item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key_id":"01a29310-84c8-754a-b23f-82781cec798c","label":"Desk","machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a293108505749c975990394a3f1545', 'activation.created', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931084c8754ab23f82781cec798c', 2208988800, '{"activation_id":"01a29310-8504-774e-b308-8a9025b57bb3","item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key_id":"01a29310-84c8-754a-b23f-82781cec798c","label":null,"locked_until":"2040-01-31T00:00:00Z","machine_id":"vault"}');
INSERT INTO public.events VALUES ('\x01a29310851371d29f8b46443c32c0e7', 'key.updated', 'app', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931084c8754ab23f82781cec798c', 2208988800, '{"changed":["uses"],"item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key_id":"01a29310-84c8-754a-b23f-82781cec798c","uses":2}');
INSERT INTO public.events VALUES ('\x01a2931085557284bc7dcbf71456d85b', 'project.updated', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"changed":["logo"],"name":"Studio","project_id":"01a29310-83df-72eb-b885-47eb593c4c63"}');
INSERT INTO public.events VALUES ('\x01a293108593738cb3cdaa2ae1a908f1', 'project.created', 'token:tests', '\x01a29310859277ce8bd86e513fda9f3d', NULL, 2208988800, '{"name":"Studio","project_id":"01a29310-8592-77ce-8bd8-6e513fda9f3d"}');
INSERT INTO public.events VALUES ('\x01a2931085d8756b95505b8d0e58a7ba', 'project.created', 'token:tests', '\x01a2931085c871fea2d0208e9ede8784', NULL, 2208988800, '{"name":"Studio","project_id":"01a29310-85c8-71fe-a2d0-208e9ede8784"}');
INSERT INTO public.events VALUES ('\x01a2931085e2774baf91e016950b3ba7', 'item.created', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"item_id":"01a29310-85e1-708f-b97d-0706f45e1f3b","name":"Synth"}');
INSERT INTO public.events VALUES ('\x01a2931085ed7160b4ccbe19051dadff', 'key.issued', 'app', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931085ea7295be0df7cb0e2a72f0', 2208988800, '{"item_id":"01a29310-85e1-708f-b97d-0706f45e1f3b","key":"****-****-****-JDMR","key_id":"01a29310-85ea-7295-be0d-f7cb0e2a72f0"}');
INSERT INTO public.events VALUES ('\x01a2931085f077f2a75a315242ad3b77', 'activation.created', 'app', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931085ea7295be0df7cb0e2a72f0', 2208988800, '{"activation_id":"01a29310-85ee-72d7-860e-fb02c221e300","item_id":"01a29310-85e1-708f-b97d-0706f45e1f3b","key_id":"01a29310-85ea-7295-be0d-f7cb0e2a72f0","label":null,"machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a2931085fa72f6b8efc1f1611bc032', 'key.issued', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931085f9752c9f83adc95bac2bcd', 2208988800, '{"item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key":"****-****-****-8MJQ","key_id":"01a29310-85f9-752c-9f83-adc95bac2bcd"}');
INSERT INTO public.events VALUES ('\x01a293108606775da4ac79fc30ee27b3', 'key.moved', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931085f9752c9f83adc95bac2bcd', 2208988800, '{"from_item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","item_id":"01a29310-85e1-708f-b97d-0706f45e1f3b","key_id":"01a29310-85f9-752c-9f83-adc95bac2bcd"}');
INSERT INTO public.events VALUES ('\x01a29310866d73b8abf3aa1f8800e0ab', 'key.issued', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', '\x01a29310866b76e897351ad52019cc37', 2208988800, '{"item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key":"****-****-****-AVAT","key_id":"01a29310-866b-76e8-9735-1ad52019cc37"}');
INSERT INTO public.events VALUES ('\x01a29310868370c48dc24e4d522180c6', 'activation.created', 'app', '\x01a2931083df72ebb88547eb593c4c63', '\x01a29310866b76e897351ad52019cc37', 2208988800, '{"activation_id":"01a29310-8682-76a8-a930-3ae9061dffb5","item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key_id":"01a29310-866b-76e8-9735-1ad52019cc37","label":null,"machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a2931086a071479b9e3f6b4f07634b', 'activation.removed', 'app', '\x01a2931083df72ebb88547eb593c4c63', '\x01a29310866b76e897351ad52019cc37', 2208988800, '{"activation_id":"01a29310-8682-76a8-a930-3ae9061dffb5","item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key_id":"01a29310-866b-76e8-9735-1ad52019cc37","label":null,"machine_id":"a"}');
INSERT INTO public.events VALUES ('\x01a2931086af7273a3b169a5e21cf9f1', 'key.issued', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931086ae70c3a353849c41b1a0da', 2208988800, '{"item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key":"****-****-****-FF79","key_id":"01a29310-86ae-70c3-a353-849c41b1a0da"}');
INSERT INTO public.events VALUES ('\x01a2931086bd7599ae79294faf1cf068', 'key.expiring', 'system', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931086ae70c3a353849c41b1a0da', 2208988800, '{"expires_at":"2040-01-02T23:59:59Z","item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key_id":"01a29310-86ae-70c3-a353-849c41b1a0da","subscription_id":null}');
INSERT INTO public.events VALUES ('\x01a2931086bc7326b7ad8bda5573ab2d', 'key.expiring', 'system', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931085ea7295be0df7cb0e2a72f0', 2208988800, '{"expires_at":"2040-01-08T00:00:00Z","item_id":"01a29310-85e1-708f-b97d-0706f45e1f3b","key_id":"01a29310-85ea-7295-be0d-f7cb0e2a72f0","subscription_id":null}');
INSERT INTO public.events VALUES ('\x01a2931086f277db9210ff7859a51557', 'release.created', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"channel":"stable","item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","release_id":"01a29310-86df-70a0-bba6-7922e7da9918","version":"1.0.0"}');
INSERT INTO public.events VALUES ('\x01a2931086f57014a0584e04c8073001', 'release.published', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"channel":"stable","item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","release_id":"01a29310-86df-70a0-bba6-7922e7da9918","version":"1.0.0"}');
INSERT INTO public.events VALUES ('\x01a29310881674eeb112415cee5aab1e', 'release.updated', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"changed":["files"],"channel":"stable","item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","release_id":"01a29310-86df-70a0-bba6-7922e7da9918","version":"1.0.0"}');
INSERT INTO public.events VALUES ('\x01a29310885f7201b6a8b39ae9942435', 'key.issued', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', '\x01a29310885e72beac027c37e5075ad5', 2208988800, '{"item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key":"****-****-****-RBWE","key_id":"01a29310-885e-72be-ac02-7c37e5075ad5"}');
INSERT INTO public.events VALUES ('\x01a29310886172908f17670c693ba96c', 'purchase.completed', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"amount_cents":null,"currency":null,"item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","order_id":"1","purchase_id":"01a29310-885d-77e2-b687-d1dcecfab4f5","quantity":1}');
INSERT INTO public.events VALUES ('\x01a2931088a8778a9e20588d96752c4c', 'purchase.refunded', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"amount_cents":null,"currency":null,"item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","order_id":"1","purchase_id":"01a29310-885d-77e2-b687-d1dcecfab4f5","quantity":1,"reason":"refund"}');
INSERT INTO public.events VALUES ('\x01a2931088b97515812fcabbc04f2790', 'key.revoked', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', '\x01a29310885e72beac027c37e5075ad5', 2208988800, '{"item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key_id":"01a29310-885e-72be-ac02-7c37e5075ad5","reason":"refund"}');
INSERT INTO public.events VALUES ('\x01a2931088e675968b961f732cc9e261', 'key.issued', 'stripe', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931088e370d0a43ce10cca4c1aa6', 2208988800, '{"item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key":"****-****-****-949G","key_id":"01a29310-88e3-70d0-a43c-e10cca4c1aa6"}');
INSERT INTO public.events VALUES ('\x01a2931088ec77b39c54ebe2c059be9d', 'purchase.completed', 'stripe', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"amount_cents":2000,"currency":"eur","item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","order_id":"cs_****wxyz","purchase_id":"01a29310-88e1-75d2-a650-0c33955229d0","quantity":1,"shop":"stripe"}');
INSERT INTO public.events VALUES ('\x01a29310897e72e59eb5b2a8d33878de', 'key.renewed', 'stripe', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931088e370d0a43ce10cca4c1aa6', 2208988800, '{"changed":["expires_at"],"expires_at":"2040-02-01T00:00:00Z","item_id":"01a29310-8438-70ce-a416-202c1ced3eb8","key_id":"01a29310-88e3-70d0-a43c-e10cca4c1aa6"}');
INSERT INTO public.events VALUES ('\x01a2931089ef7226a290c9c012501066', 'purchase.unmatched', 'stripe', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"amount_cents":2000,"currency":"eur","email":"ada@example.com","keystile_item":"no such item","order_id":"cs_****wxyz","payment_intent":"pi_b","payment_link":null,"quantity":1,"shop":"stripe","shop_ids":[],"subscription_id":null}');
INSERT INTO public.events VALUES ('\x01a293108a4572089847e79f5d99a2be', 'project.updated', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"changed":["paddle_webhook_secret"],"name":"Studio","project_id":"01a29310-83df-72eb-b885-47eb593c4c63"}');
INSERT INTO public.events VALUES ('\x01a293108b9371f88ee6368e8e8d9fd4', 'user.created', 'tests', NULL, NULL, 2208988800, '{"email":"owner@example.com","role":"admin"}');
INSERT INTO public.events VALUES ('\x01a293108e54712ba8b615c6a5d6ae14', 'user.created', 'tests', NULL, NULL, 2208988800, '{"email":"careful@example.com","role":"viewer"}');
INSERT INTO public.events VALUES ('\x01a29310908877e09795d9e54467c1c8', 'user.updated', 'user:careful@example.com', NULL, NULL, 2208988800, '{"changed":["second_factor"],"email":"careful@example.com","role":"viewer","second_factor":true}');
INSERT INTO public.events VALUES ('\x01a2931091ec77bb8158aeebcec2c46a', 'webhook.updated', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"changed":["enabled"],"host":"127.0.0.1:40635","webhook_id":"01a29310-8479-7306-9b92-518e508b7475"}');
INSERT INTO public.events VALUES ('\x01a29310924f7384bda94c8d21ed36b3', 'webhook.updated', 'token:tests', '\x01a2931083df72ebb88547eb593c4c63', NULL, 2208988800, '{"changed":["secret"],"host":"127.0.0.1:40635","webhook_id":"01a29310-8479-7306-9b92-518e508b7475"}');
INSERT INTO public.expiry_notices VALUES ('\x01a2931085ea7295be0df7cb0e2a72f0', 2209593600, false);
INSERT INTO public.expiry_notices VALUES ('\x01a2931086ae70c3a353849c41b1a0da', 2209161599, false);
INSERT INTO public.former_seats VALUES ('\x01a29310866b76e897351ad52019cc37', '\xffe9aaeaa2a2d5048174df0b80599ef0', 2208988800);
INSERT INTO public.former_webhook_secrets VALUES ('\x01a29310847973069b92518e508b7475', '01a29310-924e-71d5-84e6-a41791b77b48', 'encrypted:v1:rO4pnTdA8rgSxEF+LVbykqg2TKCAtOHnPzOGyWjLX7BpMOey7rKgvwfNzoBD328umzJvx5tbCENgvKR9rnQmr4pbR1wXsyr52Ins2FYy', 2209075200);
INSERT INTO public.issue_log VALUES ('\x4ff3442cd834ca5f0325d48837712800', '\x85d9b147dc98f19cb8a710fcd248814f', '\x01a2931084c8754ab23f82781cec798c', 2208988800);
INSERT INTO public.items VALUES ('\x01a29310843870cea416202c1ced3eb8', '\x01a2931083df72ebb88547eb593c4c63', 'Synth', true, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 2208988800, NULL, NULL, false);
INSERT INTO public.items VALUES ('\x01a2931085e1708fb97d0706f45e1f3b', '\x01a2931083df72ebb88547eb593c4c63', 'Synth', true, 3, NULL, NULL, NULL, NULL, NULL, NULL, 7, NULL, NULL, NULL, NULL, 'Terms', 2208988800, NULL, NULL, false);
INSERT INTO public.key_mails VALUES ('\x01a29310885e72beac027c37e5075ad5', '\x01a29310885e72beac027c37e5075ad5', '\x01a2931083df72ebb88547eb593c4c63', 'resend', 'ada@example.com', 'succeeded', NULL, 2208988800);
INSERT INTO public.key_mails VALUES ('\x01a2931088e370d0a43ce10cca4c1aa6', '\x01a2931088e370d0a43ce10cca4c1aa6', '\x01a2931083df72ebb88547eb593c4c63', 'resend', 'ada@example.com', 'succeeded', NULL, 2208988800);
INSERT INTO public.last_notices VALUES ('\x01a2931083df72ebb88547eb593c4c63', 'stripe', true, 'checkout.session.completed', 2208988800);
INSERT INTO public.last_notices VALUES ('\x01a2931083df72ebb88547eb593c4c63', 'paddle', true, 'customer.created', 2208988800);
INSERT INTO public.last_seen VALUES ('\x01a2931084f57642811c970247ce5573', 2208988800);
INSERT INTO public.last_seen VALUES ('\x01a293108504774eb3088a9025b57bb3', 2208988800);
INSERT INTO public.last_seen VALUES ('\x01a2931085ee72d7860efb02c221e300', 2208988800);
INSERT INTO public.licenses VALUES ('\x01a2931084c8754ab23f82781cec798c', '\xe961d4867a41b0ad25039000dd29d467', '1S0M-E10M-4KPB-364Q', '\x01a2931083df72ebb88547eb593c4c63', '\x01a29310843870cea416202c1ced3eb8', 2, 2208988800, NULL, NULL, NULL, NULL, 2208988800, 3, 4070995199, 2, 4071167999, NULL, '["pro"]', NULL, 9, 2, false, NULL, 30, NULL, NULL, NULL, 'Renée', '{"a":1}', NULL, NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a2931085ea7295be0df7cb0e2a72f0', '\xdb099a5362da50098ec6d5fa5e4bdaa6', 'ZCMD-Y5E2-9NAZ-JDMR', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931085e1708fb97d0706f45e1f3b', 1, 2208988800, NULL, NULL, NULL, NULL, NULL, 1, 2209593600, NULL, 2209593600, NULL, NULL, NULL, NULL, 0, true, 'a', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a2931085f9752c9f83adc95bac2bcd', '\xc5db578e0df3bed520ced5636ec3aa3c', 'XZ56-S3YE-8XWC-8MJQ', '\x01a2931083df72ebb88547eb593c4c63', '\x01a2931085e1708fb97d0706f45e1f3b', 0, 2208988800, NULL, NULL, NULL, NULL, NULL, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a29310866b76e897351ad52019cc37', '\xc98c8df77178fddba5dba3d55e401508', 'F3E2-M3MN-MT26-AVAT', '\x01a2931083df72ebb88547eb593c4c63', '\x01a29310843870cea416202c1ced3eb8', 0, 2208988800, NULL, NULL, NULL, NULL, NULL, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"max_transfers":1}', NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a2931086ae70c3a353849c41b1a0da', '\x7677d59373f194e6080042e897708beb', 'BH63-E1R8-B5EJ-FF79', '\x01a2931083df72ebb88547eb593c4c63', '\x01a29310843870cea416202c1ced3eb8', 0, 2208988800, NULL, NULL, NULL, NULL, NULL, 3, 2209161599, NULL, 2209161599, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a29310885e72beac027c37e5075ad5', '\x93e2229e9092b6e173254fe63c1def89', 'M9PT-80FR-DWG0-RBWE', '\x01a2931083df72ebb88547eb593c4c63', '\x01a29310843870cea416202c1ced3eb8', 0, 2208988800, 2208988800, NULL, NULL, NULL, NULL, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, '1', 'ada@example.com', 'ada@example.com', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.licenses VALUES ('\x01a2931088e370d0a43ce10cca4c1aa6', '\xd8a8d60516efbbc85b74006c763c06f7', '1GBP-PXMQ-DWQC-949G', '\x01a2931083df72ebb88547eb593c4c63', '\x01a29310843870cea416202c1ced3eb8', 0, 2208988800, NULL, NULL, NULL, NULL, NULL, 3, 2211667200, 3, 2211926400, NULL, NULL, NULL, NULL, 0, false, NULL, NULL, 'cs_test_a1b2c3d4e5f6_a_wxyz', 'ada@example.com', 'ada@example.com', 'Ada', NULL, NULL, 'stripe:sub_a', NULL);
INSERT INTO public.logins VALUES ('\xd520d093c5afd0763e8c071ce957afd5', '\x01a293108b92724aba00ed0a3323cb7c', 2210198400);
INSERT INTO public.logins VALUES ('\xd45d76bd14d471bc291bfa5d11eb9452', '\x01a293108e54712ba8b615c55970fc96', 2210198400);
INSERT INTO public.logos VALUES ('\x01a29310854b70d6acc0dbd875516151', '\x524946463030303057454250');
INSERT INTO public.loose_files VALUES ('\xffffffffffffffffffffffffffffffff', 4070908800);
INSERT INTO public.payment_facts VALUES ('sub_a', 'in_a1', 'period_paid', '\x01a2931083df72ebb88547eb593c4c63', 2211667200);
INSERT INTO public.payment_facts VALUES ('in_a1', 'pi_a1', 'invoice_payment', '\x01a2931083df72ebb88547eb593c4c63', NULL);
INSERT INTO public.payment_facts VALUES ('cs_test_a1b2c3d4e5f6_b_wxyz', '', 'unmatched', '\x01a2931083df72ebb88547eb593c4c63', NULL);
INSERT INTO public.projects VALUES ('\x01a29310859277ce8bd86e513fda9f3d', 'Studio', false, 'ES256', '65xSa3Qaa-FNGPwpt5V8u0LhR2g3FqNTpvfiAGetwMU', NULL, 2208988800, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.projects VALUES ('\x01a2931085c871fea2d0208e9ede8784', 'Studio', false, 'HS256', 'zr_zafWmksmv2o_pMtcUlg', NULL, 2208988800, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.projects VALUES ('\x01a2931083df72ebb88547eb593c4c63', 'Studio', true, 'EdDSA', 'PspGcLDAMgqTQKNUNkxDRTktrqZb_WxFT6fxJnhsQRo', 'encrypted:v1:yMFR7KP3gW3FohgJHMIT6lAo2HMLy8vOE4mEMLvrrCqv0cE7tI93', 2208988800, NULL, NULL, NULL, NULL, NULL, '\x01a29310854b70d6acc0dbd875516151');
INSERT INTO public.purchases VALUES ('\x01a29310885d77e2b687d1dcecfab4f5', '\x01a2931083df72ebb88547eb593c4c63', '\x01a29310843870cea416202c1ced3eb8', '1', 'ada@example.com', NULL, 1, NULL, NULL, false, NULL, NULL, NULL, false, 2208988800, 2208988800, NULL, NULL, NULL, false, NULL, NULL, NULL);
INSERT INTO public.purchases VALUES ('\x01a2931088e175d2a6500c33955229d0', '\x01a2931083df72ebb88547eb593c4c63', '\x01a29310843870cea416202c1ced3eb8', 'cs_test_a1b2c3d4e5f6_a_wxyz', 'ada@example.com', 'Ada', 1, 2000, 'eur', true, NULL, 'sub_a', 2211667200, false, NULL, 2208988800, NULL, NULL, NULL, false, NULL, NULL, NULL);
INSERT INTO public.receipts VALUES ('\xeb3151b42b3d670e1ab6e62d406d7743', '\x01a293108600731aa6f4ba6eb5e7fd7f', '\x2d632ffd5aaaa479197ba7d20380a1e0', '200 {"id":"01a29310-85f9-752c-9f83-adc95bac2bcd","key":"XZ56-S3YE-8XWC-8MJQ","project_id":"01a29310-83df-72eb-b885-47eb593c4c63","item_id":"01a29310-85e1-708f-b97d-0706f45e1f3b","status":"active","email":null,"name":null,"order_id":null,"subscription_id":null,"payment_id":null,"batch":null,"metadata":null,"max_activations":3,"expires_at":null,"grace_days":null,"lease_seconds":null,"entitlements":null,"updates_until":null,"max_uses":null,"offline_days":null,"uses":0,"trial":false,"test":false,"max_transfers":null,"token_days":null,"sites":false,"starts_on_activation":false,"pending_valid_days":null,"pending_updates_days":null,"activation_count":0,"created_at":"2040-01-01T00:00:00Z"}', 2208988800);
INSERT INTO public.recovery_codes VALUES ('\x01a293108e54712ba8b615c55970fc96', '\xa1a26d57b11cbe9637810602171089f8');
INSERT INTO public.recovery_codes VALUES ('\x01a293108e54712ba8b615c55970fc96', '\x913475bb1cf8a58ace16302117c4bb15');
INSERT INTO public.recovery_codes VALUES ('\x01a293108e54712ba8b615c55970fc96', '\x2b7a764dec5742e5be297ac28dbdcaef');
INSERT INTO public.recovery_codes VALUES ('\x01a293108e54712ba8b615c55970fc96', '\xf121c83d8a1f938fc8f74a4562f054cd');
INSERT INTO public.recovery_codes VALUES ('\x01a293108e54712ba8b615c55970fc96', '\x03011609647147fc64f35f59c33f9f37');
INSERT INTO public.recovery_codes VALUES ('\x01a293108e54712ba8b615c55970fc96', '\xb787d2ea9971b386a2d523ee77c1e60c');
INSERT INTO public.recovery_codes VALUES ('\x01a293108e54712ba8b615c55970fc96', '\x8729fc9f2cb2661b43e307d185eef8dd');
INSERT INTO public.recovery_codes VALUES ('\x01a293108e54712ba8b615c55970fc96', '\xba3449b5ef3e24aef0f25ba057a9f80c');
INSERT INTO public.recovery_codes VALUES ('\x01a293108e54712ba8b615c55970fc96', '\x83402cec7f70a59dc5876b5f08a2a1e6');
INSERT INTO public.recovery_codes VALUES ('\x01a293108e54712ba8b615c55970fc96', '\x968fdc62113619d6fb343479eba138d2');
INSERT INTO public.refunds VALUES ('\x01a29310843870cea416202c1ced3eb8', '1', 2208988800);
INSERT INTO public.release_files VALUES ('\x01a2931086df70a0bba67922e7da9918', 'a.AppImage', '\xf77d5ef5298784d703604148e425cbe1', 5, '92521fc3cbd964bdc9f584a991b89fddaa5754ed1cc96d6d42445338669c1305', '10910aab7de5e168e04fa5d8df2ecc66e4aab45e676bc4ac6f222787cd461cfa6efbe9fe81769747c1993c76c3e744600134778dd83df837cafa1e6689372f40', 'linux', NULL, 'c2ln', NULL);
INSERT INTO public.releases VALUES ('\x01a2931086df70a0bba67922e7da9918', '\x01a29310843870cea416202c1ced3eb8', '1.0.0', '1.0.0', 'stable', 'Néw', 2208988800, NULL, true, 2208988800, 2208988800);
INSERT INTO public.reset_links VALUES ('\x01a293108b92724aba00ed0a3323cb7c', '\x01a293108b92724aba00ed0a3323cb7c', 2208988800);
INSERT INTO public.reset_links VALUES ('\x01a293108e54712ba8b615c55970fc96', '\x01a293108e54712ba8b615c55970fc96', 2208988800);
INSERT INTO public.retired_keys VALUES ('\x2a88dfa5775181ac82cadc93fbb3cdd9', '\x01a2931084c8754ab23f82781cec798c');
INSERT INTO public.second_factors VALUES ('\x01a293108e54712ba8b615c55970fc96', 'encrypted:v1:SbjxBvwJW/9DzYodfGk4LvIjMdT29zY6fM22MSfbnFZI5uJJE4iG1B/j3rIqyWKV2K6TmBMyJe4i+oEs', 73632960);
INSERT INTO public.secret_key VALUES ('encrypted:v1:aBw6KuJ9bjF5zJbaP7m1m9RWKLgN3/jjAJXy6w==', false);
INSERT INTO public.setup_links VALUES ('\x01a293108b92724aba00ed0a3323cb7c', 2208988800);
INSERT INTO public.setup_links VALUES ('\x01a293108e54712ba8b615c55970fc96', 2208988800);
INSERT INTO public.shop_facts VALUES ('\x01a2931083df72ebb88547eb593c4c63', '\xad75b80893bd2b24c88f458487fecadd', 'stripe:sub_a', 'stripe:in_a1', '{"kind":"period_paid","subscription_id":"stripe:sub_a","invoice_id":"stripe:in_a1","as_of":null,"start":null,"end":"2040-02-01T00:00:00Z","sold_ids":[],"line_ids":[]}');
INSERT INTO public.shop_facts VALUES ('\x01a2931083df72ebb88547eb593c4c63', '\x9ea5779bccd52c31416482773399a8fe', 'stripe:in_a1', 'stripe:pi_a1', '{"kind":"invoice_payment","invoice_id":"stripe:in_a1","payment_id":"stripe:pi_a1"}');
INSERT INTO public.shop_facts VALUES ('\x01a2931083df72ebb88547eb593c4c63', '\xb607a8644053f588cf502d1b38789e60', 'cs_test_a1b2c3d4e5f6_b_wxyz', NULL, '{"kind":"reported","order_id":"cs_test_a1b2c3d4e5f6_b_wxyz"}');
INSERT INTO public.shop_secrets VALUES ('\x01a2931083df72ebb88547eb593c4c63', 'paddle', 'encrypted:v1:+KCPZmEwEhWiAplwTwwnGMmVr6WSSo0dpUfi9p/pAbulzo8guwN5');
INSERT INTO public.signing_keys VALUES ('\x01a2931083df72ebb88547eb593c4c63', 'PspGcLDAMgqTQKNUNkxDRTktrqZb_WxFT6fxJnhsQRo', 'EdDSA', 'encrypted:v1:5Z8BNJY3OSDC24j+fK6jdmtTwNnBji5LNt1RI2r8XswxRPKwR2vCHqXYkRFL+VL+Iie3VFAWTexM6bfffv3OjxRDUDE7tiYi/Mg6uH15LR5trm79TW/F88P0A5Y=', 2208988800);
INSERT INTO public.signing_keys VALUES ('\x01a29310859277ce8bd86e513fda9f3d', '65xSa3Qaa-FNGPwpt5V8u0LhR2g3FqNTpvfiAGetwMU', 'ES256', 'encrypted:v1:sk6e6WLDtf0j9ejnl/2gL4Ya/hC+4oSuBgF/SRMi/NSB/aOWvDU6bDqCEkdyVLRRFyhxDIXJk8AEjxsjSIRMexF2UCRYY9S6Ejl5sip6328LGJNiwFY0064z14UV6YPDB1shzlvRqcZn7Ogme4TnTt6GtL8yEB4y9DUrwXOHKsapkW6JHPtFMRwHlI0MNCjMdw02fnB8MqkgxQtuHNYsSRhbcs1P4ZNRFeEVVFCE/dl490Wgx4VMuB2R78lYio2QSSFDWaoYRY7XPtcsmMyUABecbLU=', 2208988800);
INSERT INTO public.signing_keys VALUES ('\x01a2931085c871fea2d0208e9ede8784', 'zr_zafWmksmv2o_pMtcUlg', 'HS256', 'encrypted:v1:l9T8HKsTJTOqMFIehOrBxURhuEu22nyakkPbz3dSTpNPb+vKVdc31ov8oZBpbXDJn5woRcnqIDuqTPM4MoMrONLeIPqkQrCGfuT7GgtYkdbuOmXSr0Oe4xC+ZxOTN1I9IWUXeg==', 2208988800);
INSERT INTO public.tallies VALUES ('\xc277d8c9322f62d2edc4f86851182eed', '\x01a2931085ea7295be0df7ca70a2d374', 2209075200);
INSERT INTO public.unmatched_sales VALUES ('\x01a2931089e37080a2827cc043d9d935', '\x01a2931083df72ebb88547eb593c4c63', 'stripe', 'item', NULL, 'cs_test_a1b2c3d4e5f6_b_wxyz', 'ada@example.com', 'Ada', 'eur', false, 'stripe:pi_b', NULL, NULL, NULL, NULL, 'no such item', 1, 2000, false, 2208988800);
INSERT INTO public.usage_log VALUES ('\x01a2931084c8754ab23f82781cec798c', '\x37224adfe2f0d02d437c9ede75d6aa6b', 2208988800);
INSERT INTO public.users VALUES ('\x01a293108b92724aba00ed0a3323cb7c', 'owner@example.com', '$argon2id$v=19$m=19456,t=2,p=1$/S0DTPyu5x8CNV898DQuiQ$XrGfyyTkQyOi9JAp1nZFTlhpB4OmBZwS+OR8G08Kn20', 'admin', NULL, 2208988800);
INSERT INTO public.users VALUES ('\x01a293108e54712ba8b615c55970fc96', 'careful@example.com', '$argon2id$v=19$m=19456,t=2,p=1$0fPW4QYRTNlZtCpTKrEi7Q$HFNM7lGkIbhzUgNdTM5covfhY+w40mC6dqZaq8BFH3Y', 'viewer', NULL, 2208988800);
INSERT INTO public.webhooks VALUES ('\x01a29310847973069b92518e508b7475', '\x01a2931083df72ebb88547eb593c4c63', 'http://127.0.0.1:40635', '["key.rotated"]', false, 'encrypted:v1:TxXndKFfEg+Xt0Nr1rVN65E/LAxQctLbF6zwo0AkmO6ZMZrPE6g7yWSZbICaM9pJjDagQepwppSTkj4kVbtFz16Wcq/8Gzp1phz6Wvnt', 2208988800);
ALTER TABLE ONLY public.__diesel_schema_migrations
    ADD CONSTRAINT __diesel_schema_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.__extension_migrations
    ADD CONSTRAINT __extension_migrations_pkey PRIMARY KEY (extension, version);
ALTER TABLE ONLY public.activations
    ADD CONSTRAINT activations_pkey PRIMARY KEY (license_id, machine_id);
ALTER TABLE ONLY public.api_tokens
    ADD CONSTRAINT api_tokens_digest_key UNIQUE (digest);
ALTER TABLE ONLY public.api_tokens
    ADD CONSTRAINT api_tokens_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billings
    ADD CONSTRAINT billings_pkey PRIMARY KEY (license_id);
ALTER TABLE ONLY public.bulk_runs
    ADD CONSTRAINT bulk_runs_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.challenges
    ADD CONSTRAINT challenges_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY public.customers
    ADD CONSTRAINT customers_pkey PRIMARY KEY (project_id, id);
ALTER TABLE ONLY public.daily_totals
    ADD CONSTRAINT daily_totals_pkey PRIMARY KEY (project_id, day, writer);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.expiry_notices
    ADD CONSTRAINT expiry_notices_pkey PRIMARY KEY (license_id, expires_at, has_expired);
ALTER TABLE ONLY public.former_seats
    ADD CONSTRAINT former_seats_pkey PRIMARY KEY (license_id, machine);
ALTER TABLE ONLY public.former_webhook_secrets
    ADD CONSTRAINT former_webhook_secrets_pkey PRIMARY KEY (webhook_id, name);
ALTER TABLE ONLY public.issue_log
    ADD CONSTRAINT issue_log_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.items
    ADD CONSTRAINT items_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.key_mails
    ADD CONSTRAINT key_mails_pkey PRIMARY KEY (delivery_id, license_id);
ALTER TABLE ONLY public.last_notices
    ADD CONSTRAINT last_notices_pkey PRIMARY KEY (project_id, shop, is_accepted);
ALTER TABLE ONLY public.last_seen
    ADD CONSTRAINT last_seen_pkey PRIMARY KEY (activation_id);
ALTER TABLE ONLY public.licenses
    ADD CONSTRAINT licenses_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.logins
    ADD CONSTRAINT logins_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY public.logos
    ADD CONSTRAINT logos_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.loose_files
    ADD CONSTRAINT loose_files_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.payment_facts
    ADD CONSTRAINT payment_facts_pkey PRIMARY KEY (first_id, second_id, kind, project_id);
ALTER TABLE ONLY public.projects
    ADD CONSTRAINT projects_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.purchases
    ADD CONSTRAINT purchases_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.receipts
    ADD CONSTRAINT receipts_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.recovery_codes
    ADD CONSTRAINT recovery_codes_pkey PRIMARY KEY (user_id, digest);
ALTER TABLE ONLY public.refunds
    ADD CONSTRAINT refunds_pkey PRIMARY KEY (item_id, order_id);
ALTER TABLE ONLY public.release_files
    ADD CONSTRAINT release_files_pkey PRIMARY KEY (release_id, name);
ALTER TABLE ONLY public.releases
    ADD CONSTRAINT releases_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.reset_links
    ADD CONSTRAINT reset_links_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY public.retired_keys
    ADD CONSTRAINT retired_keys_pkey PRIMARY KEY (key_digest);
ALTER TABLE ONLY public.second_factors
    ADD CONSTRAINT second_factors_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.secret_key
    ADD CONSTRAINT secret_key_pkey PRIMARY KEY (proof);
ALTER TABLE ONLY public.setup_links
    ADD CONSTRAINT setup_links_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY public.shop_facts
    ADD CONSTRAINT shop_facts_pkey PRIMARY KEY (digest, project_id);
ALTER TABLE ONLY public.shop_secrets
    ADD CONSTRAINT shop_secrets_pkey PRIMARY KEY (project_id, shop);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (project_id, kid);
ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT tallies_pkey PRIMARY KEY (subject, id);
ALTER TABLE ONLY public.unmatched_sales
    ADD CONSTRAINT unmatched_sales_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.usage_log
    ADD CONSTRAINT usage_log_pkey PRIMARY KEY (license_id, request);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_email_key UNIQUE (email);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_pkey PRIMARY KEY (id);
CREATE INDEX activations_floating ON public.activations USING btree (license_id, lapses_at) WHERE (lapses_at IS NOT NULL);
CREATE INDEX customers_by_address ON public.customers USING btree (lower((email COLLATE "C")));
CREATE INDEX deliveries_by_channel ON public.deliveries USING btree (channel, id);
CREATE INDEX deliveries_due ON public.deliveries USING btree (channel, due_at, id) WHERE (due_at IS NOT NULL);
CREATE INDEX deliveries_finished ON public.deliveries USING btree (last_attempt_at) WHERE (due_at IS NULL);
CREATE INDEX events_by_kind ON public.events USING btree (kind, id);
CREATE INDEX events_by_license ON public.events USING btree (license_id, id) WHERE (license_id IS NOT NULL);
CREATE INDEX events_by_project ON public.events USING btree (project_id, id);
CREATE INDEX former_seats_by_age ON public.former_seats USING btree (left_at);
CREATE INDEX items_by_project ON public.items USING btree (project_id, id);
CREATE INDEX key_mails_by_address ON public.key_mails USING btree (lower((recipient COLLATE "C")));
CREATE INDEX key_mails_by_license ON public.key_mails USING btree (license_id, delivery_id);
CREATE INDEX key_mails_with_error ON public.key_mails USING btree (created_at) WHERE (last_error IS NOT NULL);
CREATE INDEX licenses_by_batch ON public.licenses USING btree ((((more_terms)::jsonb ->> 'batch'::text)), id) WHERE (more_terms IS NOT NULL);
CREATE INDEX licenses_by_domain ON public.licenses USING btree (substr(email_folded, strpos(email_folded, '@'::text)), id) WHERE (email_folded IS NOT NULL);
CREATE INDEX licenses_by_email ON public.licenses USING btree (email_folded, id) WHERE (email_folded IS NOT NULL);
CREATE INDEX licenses_by_expiry ON public.licenses USING btree (expires_at) WHERE (usable_until IS NOT NULL);
CREATE INDEX licenses_by_item ON public.licenses USING btree (item_id, id);
CREATE UNIQUE INDEX licenses_by_key ON public.licenses USING btree (key_digest);
CREATE INDEX licenses_by_key_end ON public.licenses USING btree (upper(("right"(key, 4) COLLATE "C")), id);
CREATE INDEX licenses_by_name ON public.licenses USING btree (lower((name COLLATE "C")), id) WHERE (name IS NOT NULL);
CREATE INDEX licenses_by_order ON public.licenses USING btree (order_id, id) WHERE (order_id IS NOT NULL);
CREATE INDEX licenses_by_payment ON public.licenses USING btree (payment_id) WHERE (payment_id IS NOT NULL);
CREATE INDEX licenses_by_project ON public.licenses USING btree (project_id, id);
CREATE INDEX licenses_by_subscription ON public.licenses USING btree (subscription_id) WHERE (subscription_id IS NOT NULL);
CREATE INDEX licenses_by_trial ON public.licenses USING btree (item_id, trial_machine) WHERE (trial_machine IS NOT NULL);
CREATE INDEX licenses_expiring ON public.licenses USING btree (id, usable_until, expires_at, project_id, item_id, revoked_at, stopped_at) WHERE (usable_until IS NOT NULL);
CREATE INDEX licenses_revoked ON public.licenses USING btree (id, project_id, item_id) WHERE (revoked_at IS NOT NULL);
CREATE INDEX licenses_suspended ON public.licenses USING btree (id, project_id, item_id) WHERE (stopped_at IS NOT NULL);
CREATE INDEX payment_facts_by_second_id ON public.payment_facts USING btree (second_id);
CREATE INDEX purchases_by_address ON public.purchases USING btree (lower((email COLLATE "C")));
CREATE INDEX purchases_by_customer ON public.purchases USING btree (customer_id) WHERE (customer_id IS NOT NULL);
CREATE UNIQUE INDEX purchases_by_order ON public.purchases USING btree (order_id, item_id);
CREATE INDEX purchases_by_payment ON public.purchases USING btree (payment_id) WHERE (payment_id IS NOT NULL);
CREATE INDEX purchases_by_project ON public.purchases USING btree (project_id, id);
CREATE INDEX purchases_by_subscription ON public.purchases USING btree (subscription_id) WHERE (subscription_id IS NOT NULL);
CREATE INDEX receipts_by_time ON public.receipts USING btree (created_at);
CREATE UNIQUE INDEX releases_by_version ON public.releases USING btree (item_id, version_without_build);
CREATE INDEX shop_facts_by_first_id ON public.shop_facts USING btree (first_id);
CREATE INDEX shop_facts_by_second_id ON public.shop_facts USING btree (second_id) WHERE (second_id IS NOT NULL);
CREATE INDEX unmatched_sales_by_customer ON public.unmatched_sales USING btree (customer_id);
CREATE INDEX unmatched_sales_by_order ON public.unmatched_sales USING btree (order_id);
CREATE INDEX unmatched_sales_by_payment ON public.unmatched_sales USING btree (payment_id);
CREATE INDEX unmatched_sales_by_project ON public.unmatched_sales USING btree (project_id, id);
CREATE INDEX unmatched_sales_by_subscription ON public.unmatched_sales USING btree (subscription_id);
CREATE INDEX usage_log_by_time ON public.usage_log USING btree (created_at);
CREATE INDEX webhooks_by_project ON public.webhooks USING btree (project_id, id);
ALTER TABLE ONLY public.activations
    ADD CONSTRAINT activations_license_id_fkey FOREIGN KEY (license_id) REFERENCES public.licenses(id);
ALTER TABLE ONLY public.api_tokens
    ADD CONSTRAINT api_tokens_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.billings
    ADD CONSTRAINT billings_license_id_fkey FOREIGN KEY (license_id) REFERENCES public.licenses(id);
ALTER TABLE ONLY public.challenges
    ADD CONSTRAINT challenges_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.customers
    ADD CONSTRAINT customers_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.expiry_notices
    ADD CONSTRAINT expiry_notices_license_id_fkey FOREIGN KEY (license_id) REFERENCES public.licenses(id);
ALTER TABLE ONLY public.former_seats
    ADD CONSTRAINT former_seats_license_id_fkey FOREIGN KEY (license_id) REFERENCES public.licenses(id);
ALTER TABLE ONLY public.former_webhook_secrets
    ADD CONSTRAINT former_webhook_secrets_webhook_id_fkey FOREIGN KEY (webhook_id) REFERENCES public.webhooks(id);
ALTER TABLE ONLY public.items
    ADD CONSTRAINT items_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.key_mails
    ADD CONSTRAINT key_mails_license_id_fkey FOREIGN KEY (license_id) REFERENCES public.licenses(id);
ALTER TABLE ONLY public.last_notices
    ADD CONSTRAINT last_notices_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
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
ALTER TABLE ONLY public.recovery_codes
    ADD CONSTRAINT recovery_codes_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.refunds
    ADD CONSTRAINT refunds_item_id_fkey FOREIGN KEY (item_id) REFERENCES public.items(id);
ALTER TABLE ONLY public.release_files
    ADD CONSTRAINT release_files_release_id_fkey FOREIGN KEY (release_id) REFERENCES public.releases(id);
ALTER TABLE ONLY public.releases
    ADD CONSTRAINT releases_item_id_fkey FOREIGN KEY (item_id) REFERENCES public.items(id);
ALTER TABLE ONLY public.reset_links
    ADD CONSTRAINT reset_links_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.retired_keys
    ADD CONSTRAINT retired_keys_license_id_fkey FOREIGN KEY (license_id) REFERENCES public.licenses(id);
ALTER TABLE ONLY public.second_factors
    ADD CONSTRAINT second_factors_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.shop_facts
    ADD CONSTRAINT shop_facts_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.shop_secrets
    ADD CONSTRAINT shop_secrets_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.unmatched_sales
    ADD CONSTRAINT unmatched_sales_license_id_fkey FOREIGN KEY (license_id) REFERENCES public.licenses(id);
ALTER TABLE ONLY public.unmatched_sales
    ADD CONSTRAINT unmatched_sales_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.usage_log
    ADD CONSTRAINT usage_log_license_id_fkey FOREIGN KEY (license_id) REFERENCES public.licenses(id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);
