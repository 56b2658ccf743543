//! The tables, which are alike on both databases.

diesel::table! {
    projects (id) {
        id -> Binary,
        name -> Text,
        verification_enabled -> Bool,
        token_algorithm -> Text,
        default_kid -> Text,
        created_at -> BigInt,
    }
}

diesel::table! {
    signing_keys (project_id, kid) {
        project_id -> Binary,
        kid -> Text,
        algorithm -> Text,
        material -> Text,
        created_at -> BigInt,
    }
}

diesel::table! {
    items (id) {
        id -> Binary,
        project_id -> Binary,
        name -> Text,
        keys_enabled -> Bool,
        max_activations -> Nullable<BigInt>,
        valid_days -> Nullable<BigInt>,
        grace_days -> Nullable<BigInt>,
        lease_seconds -> Nullable<BigInt>,
        entitlements -> Nullable<Text>,
        updates_days -> Nullable<BigInt>,
        max_uses -> Nullable<BigInt>,
        trial_days -> Nullable<BigInt>,
        offline_days -> Nullable<BigInt>,
        license_spdx -> Nullable<Text>,
        license_holder -> Nullable<Text>,
        license_text -> Nullable<Text>,
        created_at -> BigInt,
    }
}

diesel::table! {
    licenses (id) {
        id -> Binary,
        key_digest -> Binary,
        key -> Text,
        project_id -> Binary,
        item_id -> Binary,
        seat_rows -> BigInt,
        created_at -> BigInt,
        revoked_at -> Nullable<BigInt>,
        suspended_at -> Nullable<BigInt>,
        rotated_at -> Nullable<BigInt>,
        max_activations -> Nullable<BigInt>,
        expires_at -> Nullable<BigInt>,
        grace_days -> Nullable<BigInt>,
        usable_until -> Nullable<BigInt>,
        lease_seconds -> Nullable<BigInt>,
        entitlements -> Nullable<Text>,
        updates_until -> Nullable<BigInt>,
        max_uses -> Nullable<BigInt>,
        uses -> BigInt,
        trial -> Bool,
        trial_machine -> Nullable<Text>,
        offline_days -> Nullable<BigInt>,
        order_id -> Nullable<Text>,
        email -> Nullable<Text>,
        email_folded -> Nullable<Text>,
        name -> Nullable<Text>,
        metadata -> Nullable<Text>,
    }
}

diesel::table! {
    retired_keys (key_digest) {
        key_digest -> Binary,
        license_id -> Binary,
    }
}

diesel::table! {
    usage_log (license_id, request) {
        license_id -> Binary,
        request -> Binary,
        created_at -> BigInt,
    }
}

diesel::table! {
    issue_log (name) {
        name -> Binary,
        request -> Binary,
        license_ids -> Binary,
        created_at -> BigInt,
    }
}

diesel::table! {
    activations (license_id, machine_id) {
        license_id -> Binary,
        machine_id -> Text,
        id -> Binary,
        created_at -> BigInt,
        last_seen_at -> BigInt,
        lapses_at -> Nullable<BigInt>,
        locked_until -> Nullable<BigInt>,
        label -> Nullable<Text>,
    }
}

diesel::table! {
    events (id) {
        id -> Binary,
        kind -> Text,
        actor -> Text,
        project_id -> Nullable<Binary>,
        license_id -> Nullable<Binary>,
        created_at -> BigInt,
        data -> Text,
    }
}

diesel::table! {
    api_tokens (id) {
        id -> Binary,
        digest -> Binary,
        name -> Text,
        role -> Text,
        project_id -> Nullable<Binary>,
        created_at -> BigInt,
    }
}

diesel::table! {
    tallies (subject, id) {
        subject -> Binary,
        id -> Binary,
        expires_at -> BigInt,
    }
}

diesel::allow_tables_to_appear_in_same_query!(licenses, activations);
diesel::allow_tables_to_appear_in_same_query!(projects, signing_keys);
