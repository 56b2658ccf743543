//! Erasing a buyer.

use crate::support::*;

on_both_databases!(
    no_table_keeps_anything_of_an_erased_buyer,
    a_later_backup_holds_nothing_of_an_address_in_any_script,
    an_erased_buyers_key_keeps_its_seat,
    nobody_else_is_erased,
    a_sale_under_a_mistyped_address_is_erased_with_its_key,
    a_notice_that_is_sent_again_brings_no_buyer_back,
    an_address_from_before_a_correction_is_erased_too,
    an_erasure_in_another_project_touches_nothing,
);

const ADDRESS: &str = "Zoë.Quill@nobody.example";
const TRACES: [&str; 5] = [
    "quill",
    "zoë",
    "zoes-laptop",
    "old-desktop",
    "harbour-street",
];

fn erase(shop: &TimedShop, email: &str) -> Value {
    shop.admin
        .post(
            "/buyers/erase",
            json!({"project_id": shop.project, "email": email}),
        )
        .expect(200)
}

/// Leaves one buyer's details wherever they can get to.
fn with_a_buyer(db: &Database, address: &str) -> (TimedShop, Mailbox, Key) {
    let mailbox = Mailbox::start(0);
    let (shop, _) = Shop::timed_with(db, &mailbox.flags());
    let named = shop.admin.with_header("Idempotency-Key", "a");
    let buyer = json!({"email": address, "name": "Zoë Quill"});

    let order = merged(
        json!({"item_id": shop.item, "order_id": "1"}),
        buyer.clone(),
    );
    let key = Key::of(&named.post("/purchases", order).expect(201)["keys"][0]);
    shop.admin
        .patch(
            &key.path(""),
            json!({"metadata": {"street": "harbour-street"}}),
        )
        .expect(200);
    for (machine, label) in [("a", "zoes-laptop"), ("b", "old-desktop")] {
        shop.public.post(
            "/keys/validate",
            json!({"key": key.text, "machine_id": machine, "label": label}),
        );
    }
    shop.deactivate(&key, "b");

    let revoked = shop.issue(json!({"email": address.to_uppercase()}));
    shop.admin
        .post(
            &revoked.path("/revoke"),
            json!({"reason": format!("{address} asked")}),
        )
        .expect(200);

    let keyless = shop.add_item(json!({"keys_enabled": false}));
    shop.sell("2", merged(json!({"item_id": keyless}), buyer.clone()))
        .expect(201);
    shop.send_stripe_event(&stripe::checkout(
        "b",
        "no such item",
        json!({"customer_details": buyer}),
    ));
    add_paddle_customer(&shop, address);
    shop.root.submit("/portal/recover", &[("email", address)]);

    eventually("all mail has been tried", || {
        db.count("deliveries WHERE state = 'pending'") == 0
    });
    (shop, mailbox, key)
}

fn add_paddle_customer(shop: &TimedShop, address: &str) {
    shop.add_paddle_customer(json!({"id": "ctm_1", "email": address, "name": "Zoë Quill"}));
}

fn traces_in(text: &str) -> Vec<&'static str> {
    let text = text.to_lowercase();
    TRACES
        .into_iter()
        .filter(|trace| text.contains(trace))
        .collect()
}

fn tables_with_traces(db: &Database) -> Vec<String> {
    let contents = if db.is_sqlite() {
        db.contents()
    } else {
        let rows = |table: &str| db.values(&format!("SELECT it::text AS value FROM {table} it"));
        db.tables()
            .into_iter()
            .map(|table| (table.clone(), rows(&table)))
            .collect()
    };

    contents
        .into_iter()
        .filter(|(_, rows)| !traces_in(&rows.concat()).is_empty())
        .map(|(table, _)| table)
        .collect()
}

fn no_table_keeps_anything_of_an_erased_buyer(db: &Database) {
    let (shop, _mailbox, _) = with_a_buyer(db, "nobody.Quill@example.com");
    assert_eq!(
        tables_with_traces(db),
        [
            "activations",
            "customers",
            "deliveries",
            "events",
            "key_mails",
            "licenses",
            "purchases",
            "receipts",
            "unmatched_sales"
        ]
    );

    let report = erase(&shop, " NOBODY.quill@example.com");

    assert_eq!(report, json!({"keys": 2, "sales": 3}));
    assert_eq!(tables_with_traces(db), [""; 0]);
}

fn a_later_backup_holds_nothing_of_an_address_in_any_script(db: &Database) {
    let (shop, _mailbox, _) = with_a_buyer(db, ADDRESS);
    erase(&shop, ADDRESS);
    let file = db.file("backup.db");

    xtask::programs::output(keystile(db, "backup").arg(&file)).unwrap();

    let backup = String::from_utf8_lossy(&std::fs::read(file).unwrap()).into_owned();
    assert_has(&backup, "Synth");
    assert_eq!(traces_in(&backup), [""; 0]);
}

fn an_erased_buyers_key_keeps_its_seat(db: &Database) {
    let (shop, _mailbox, key) = with_a_buyer(db, ADDRESS);

    erase(&shop, ADDRESS);

    assert_eq!(shop.validate(&key, "a").json["valid"], true);
    assert_eq!(shop.seats(&key).len(), 1);
    assert_eq!(shop.admin.all("/events?type=buyer.erased").len(), 1);
}

fn nobody_else_is_erased(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let elsewhere = shop.add_item(json!({"project_id": shop.add_project(json!({}))}));
    let kept = [
        shop.issue(json!({"email": "kim@example.com", "item_id": elsewhere})),
        shop.issue(json!({"email": "kim@example.com.au"})),
        shop.issue(json!({"email": "\u{212A}im@example.com"})),
    ];

    assert_eq!(erase(&shop, "kim@example.com")["keys"], 0);

    for key in kept {
        assert!(shop.read(&key)["email"].is_string());
    }
}

fn a_sale_under_a_mistyped_address_is_erased_with_its_key(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let sale = shop.sell(
        "1",
        json!({"email": "quill@exmaple.com", "name": "Zoë Quill"}),
    );
    let key = Key::of(&sale.json["keys"][0]);
    shop.admin
        .patch(&key.path(""), json!({"email": "quill@example.com"}))
        .expect(200);

    erase(&shop, "quill@example.com");

    assert_eq!(tables_with_traces(db), [""; 0]);
}

fn a_notice_that_is_sent_again_brings_no_buyer_back(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let buyer = json!({"customer_details": {"email": ADDRESS}});
    let checkouts = [
        stripe::checkout("a", &shop.item, buyer.clone()),
        stripe::checkout("b", "no such item", buyer),
    ];
    let hear = || {
        checkouts
            .iter()
            .for_each(|checkout| shop.send_stripe_event(checkout))
    };
    hear();
    erase(&shop, ADDRESS);

    hear();

    assert_eq!(tables_with_traces(db), [""; 0]);
}

fn an_address_from_before_a_correction_is_erased_too(db: &Database) {
    let (shop, _) = Shop::timed(db);
    add_paddle_customer(&shop, "quill@old.example");
    shop.send_paddle_event(
        "transaction.completed",
        json!({
            "id": "txn_1", "origin": "web", "customer_id": "ctm_1", "items": [{"price": {"id": "pri_9"}}],
        }),
    );
    let key = shop.issue(json!({"email": "quill@old.example"}));
    let owner = shop.owner();
    owner.submit(
        &format!("/admin{}", key.path("/address")),
        &[("email", "quill@new.example"), ("for_all", "on")],
    );

    erase(&shop, "quill@new.example");

    assert_eq!(tables_with_traces(db), [""; 0]);
}

fn an_erasure_in_another_project_touches_nothing(db: &Database) {
    let (shop, _mailbox, _) = with_a_buyer(db, "nobody.quill@example.com");
    let state = || {
        db.values(
            "SELECT coalesce(reply, '') AS value FROM receipts UNION ALL
         SELECT coalesce(last_error, '') || coalesce(recipient, '') FROM deliveries ORDER BY 1",
        )
    };
    let before = state();

    let erasure =
        json!({"project_id": shop.add_project(json!({})), "email": "nobody.quill@example.com"});
    shop.admin.post("/buyers/erase", erasure).expect(200);

    assert_eq!(state(), before);
}
