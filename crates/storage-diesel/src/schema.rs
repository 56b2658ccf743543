//! The tables, which are alike on both databases.

diesel::table! {
    projects (id) {
        id -> Binary,
        name -> Text,
        verification_enabled -> Bool,
        token_algorithm -> Text,
        default_kid -> Text,
        stripe_webhook_secret -> Nullable<Text>,
        created_at -> BigInt,
        seller_name -> Nullable<Text>,
        support_email -> Nullable<Text>,
        website_url -> Nullable<Text>,
        accent_color -> Nullable<Text>,
        mail_text -> Nullable<Text>,
        logo_id -> Nullable<Binary>,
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
        stripe_payment_link -> Nullable<Text>,
        license_spdx -> Nullable<Text>,
        license_holder -> Nullable<Text>,
        license_text -> Nullable<Text>,
        created_at -> BigInt,
        more_terms -> Nullable<Text>,
        shop_ids -> Nullable<Text>,
        archived -> Bool,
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
        disputed_at -> Nullable<BigInt>,
        stopped_at -> Nullable<BigInt>,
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
        more_terms -> Nullable<Text>,
        subscription_id -> Nullable<Text>,
        payment_id -> Nullable<Text>,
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
        lapses_at -> Nullable<BigInt>,
        locked_until -> Nullable<BigInt>,
        label -> Nullable<Text>,
    }
}

diesel::table! {
    last_seen (activation_id) {
        activation_id -> Binary,
        seen_at -> BigInt,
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
        expires_at -> Nullable<BigInt>,
        last_used_at -> Nullable<BigInt>,
        created_by -> Nullable<Binary>,
    }
}

diesel::table! {
    tallies (subject, id) {
        subject -> Binary,
        id -> Binary,
        expires_at -> BigInt,
    }
}

diesel::table! {
    purchases (id) {
        id -> Binary,
        project_id -> Binary,
        item_id -> Binary,
        order_id -> Text,
        email -> Nullable<Text>,
        name -> Nullable<Text>,
        quantity -> BigInt,
        amount_cents -> Nullable<BigInt>,
        currency -> Nullable<Text>,
        from_stripe -> Bool,
        payment_id -> Nullable<Text>,
        subscription_id -> Nullable<Text>,
        paid_through -> Nullable<BigInt>,
        is_disputed -> Bool,
        refunded_at -> Nullable<BigInt>,
        created_at -> BigInt,
        shop -> Nullable<Text>,
        customer_id -> Nullable<Text>,
        line_id -> Nullable<Text>,
        is_test -> Bool,
        renews -> Nullable<Binary>,
        added_days -> Nullable<BigInt>,
        added_updates_days -> Nullable<BigInt>,
    }
}

diesel::table! {
    refunds (item_id, order_id) {
        item_id -> Binary,
        order_id -> Text,
        created_at -> BigInt,
    }
}

diesel::table! {
    payment_facts (first_id, second_id, kind, project_id) {
        first_id -> Text,
        second_id -> Text,
        kind -> Text,
        project_id -> Binary,
        paid_through -> Nullable<BigInt>,
    }
}

diesel::table! {
    webhooks (id) {
        id -> Binary,
        project_id -> Binary,
        url -> Text,
        events -> Nullable<Text>,
        enabled -> Bool,
        secret -> Text,
        created_at -> BigInt,
    }
}

diesel::table! {
    deliveries (id) {
        id -> Binary,
        channel -> Binary,
        event_id -> Nullable<Binary>,
        event_kind -> Nullable<Text>,
        purchase_id -> Nullable<Binary>,
        recipient -> Nullable<Text>,
        state -> Text,
        attempts -> BigInt,
        due_at -> Nullable<BigInt>,
        last_attempt_at -> Nullable<BigInt>,
        last_status -> Nullable<BigInt>,
        last_error -> Nullable<Text>,
        created_at -> BigInt,
        reset_for -> Nullable<Text>,
        is_for_listener -> Bool,
        occasion -> Nullable<Text>,
        license_ids -> Nullable<Binary>,
    }
}

diesel::table! {
    users (id) {
        id -> Binary,
        email -> Text,
        password_hash -> Text,
        role -> Text,
        project_id -> Nullable<Binary>,
        created_at -> BigInt,
    }
}

diesel::table! {
    logins (digest) {
        digest -> Binary,
        user_id -> Binary,
        expires_at -> BigInt,
    }
}

diesel::table! {
    setup_links (digest) {
        digest -> Binary,
        expires_at -> BigInt,
    }
}

diesel::table! {
    second_factors (user_id) {
        user_id -> Binary,
        seed -> Text,
        used_step -> BigInt,
    }
}

diesel::table! {
    recovery_codes (user_id, digest) {
        user_id -> Binary,
        digest -> Binary,
    }
}

diesel::table! {
    challenges (digest) {
        digest -> Binary,
        user_id -> Binary,
        expires_at -> BigInt,
    }
}

diesel::table! {
    reset_links (digest) {
        digest -> Binary,
        user_id -> Binary,
        expires_at -> BigInt,
    }
}

diesel::table! {
    secret_key (proof) {
        proof -> Text,
        is_scrubbed -> Bool,
    }
}

diesel::table! {
    #[sql_name = "__extension_migrations"]
    extension_migrations (extension, version) {
        extension -> Text,
        version -> Text,
    }
}

diesel::table! {
    billings (license_id) {
        license_id -> Binary,
        billing -> Text,
    }
}

diesel::table! {
    shop_secrets (project_id, shop) {
        project_id -> Binary,
        shop -> Text,
        secret -> Text,
    }
}

diesel::table! {
    shop_facts (digest, project_id) {
        project_id -> Binary,
        digest -> Binary,
        first_id -> Text,
        second_id -> Nullable<Text>,
        fact -> Text,
    }
}

diesel::table! {
    customers (project_id, id) {
        project_id -> Binary,
        id -> Text,
        email -> Text,
        name -> Nullable<Text>,
        as_of_microseconds -> BigInt,
    }
}

diesel::table! {
    unmatched_sales (id) {
        id -> Binary,
        project_id -> Binary,
        shop -> Text,
        lack -> Text,
        license_id -> Nullable<Binary>,
        order_id -> Text,
        email -> Nullable<Text>,
        name -> Nullable<Text>,
        currency -> Nullable<Text>,
        is_test -> Bool,
        payment_id -> Nullable<Text>,
        subscription_id -> Nullable<Text>,
        customer_id -> Nullable<Text>,
        line_id -> Nullable<Text>,
        sold_id -> Nullable<Text>,
        named_item -> Nullable<Text>,
        quantity -> BigInt,
        amount_cents -> Nullable<BigInt>,
        is_one_off -> Bool,
        created_at -> BigInt,
    }
}

diesel::table! {
    last_notices (project_id, shop, is_accepted) {
        project_id -> Binary,
        shop -> Text,
        is_accepted -> Bool,
        text -> Text,
        received_at -> BigInt,
    }
}

diesel::table! {
    former_webhook_secrets (webhook_id, name) {
        webhook_id -> Binary,
        name -> Text,
        secret -> Text,
        expires_at -> BigInt,
    }
}

diesel::table! {
    logos (id) {
        id -> Binary,
        picture -> Binary,
    }
}

diesel::table! {
    key_mails (delivery_id, license_id) {
        delivery_id -> Binary,
        license_id -> Binary,
        project_id -> Binary,
        occasion -> Text,
        recipient -> Text,
        state -> Text,
        last_error -> Nullable<Text>,
        created_at -> BigInt,
    }
}

diesel::table! {
    receipts (name) {
        name -> Binary,
        attempt -> Binary,
        request -> Binary,
        reply -> Nullable<Text>,
        created_at -> BigInt,
    }
}

diesel::table! {
    bulk_runs (name) {
        name -> Binary,
        request -> Binary,
        start -> Binary,
        last_id -> Binary,
        matched -> BigInt,
        seen -> BigInt,
        changed -> BigInt,
        is_done -> Bool,
    }
}

diesel::table! {
    expiry_notices (license_id, expires_at, has_expired) {
        license_id -> Binary,
        expires_at -> BigInt,
        has_expired -> Bool,
    }
}

diesel::table! {
    former_seats (license_id, machine) {
        license_id -> Binary,
        machine -> Binary,
        left_at -> BigInt,
    }
}

diesel::table! {
    releases (id) {
        id -> Binary,
        item_id -> Binary,
        version -> Text,
        version_without_build -> Text,
        channel -> Text,
        notes -> Nullable<Text>,
        build_date -> BigInt,
        build_number -> Nullable<Text>,
        published -> Bool,
        published_at -> Nullable<BigInt>,
        created_at -> BigInt,
    }
}

diesel::table! {
    release_files (release_id, name) {
        release_id -> Binary,
        name -> Text,
        id -> Binary,
        size -> BigInt,
        sha256 -> Text,
        sha512 -> Text,
        os -> Nullable<Text>,
        arch -> Nullable<Text>,
        signature -> Nullable<Text>,
        block_map_size -> Nullable<BigInt>,
    }
}

diesel::table! {
    loose_files (id) {
        id -> Binary,
        remove_at -> BigInt,
    }
}

diesel::table! {
    daily_totals (project_id, day, writer) {
        project_id -> Binary,
        day -> BigInt,
        writer -> BigInt,
        keys -> BigInt,
        activations -> BigInt,
        seats -> BigInt,
        sales -> BigInt,
    }
}

diesel::allow_tables_to_appear_in_same_query!(licenses, activations, last_seen);
diesel::allow_tables_to_appear_in_same_query!(projects, signing_keys);
diesel::allow_tables_to_appear_in_same_query!(users, logins);
diesel::allow_tables_to_appear_in_same_query!(users, challenges);
diesel::allow_tables_to_appear_in_same_query!(users, reset_links);
diesel::allow_tables_to_appear_in_same_query!(licenses, expiry_notices);
