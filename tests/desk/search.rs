//! Finding keys by what a buyer tells, and downloading them.

use crate::support::*;

on_both_databases!(
    search_finds_a_key_by_each_thing_that_names_it,
    search_finds_a_name_in_any_script_and_letter_case,
    search_knows_no_wildcards,
    q_stays_exact,
    a_viewer_cannot_spell_out_a_key_by_searching,
    a_blank_filter_is_refused,
    keys_are_found_by_their_expiry,
    a_key_stays_in_its_batch,
    a_batch_downloads_alone,
    a_download_imports_again,
    support_downloads_only_a_batch,
);

fn found(api: &Api, query: &str) -> Vec<String> {
    api.all(&format!("/keys?{query}"))
        .iter()
        .map(|key| text(&key["id"]))
        .collect()
}

fn search(api: &Api, words: &str) -> Vec<String> {
    found(api, &format!("search={}", percent_encoded(words)))
}

fn search_finds_a_key_by_each_thing_that_names_it(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.issue(json!({"email": "bob@other.example", "name": "Bob", "payment_id": "pi_2"}));
    let key = shop.issue(json!({
        "key": "ABCD-EFGH-JKLM-WXYZ", "email": "ada@Moog.example", "name": "Lady Lovelace",
        "payment_id": "stripe:pi_1", "subscription_id": "lemonsqueezy:41",
    }));

    for words in [
        "abcd efgh jklm wxyz",
        "ADA@",
        "lady lo",
        "@moog.example",
        "pi_1",
        "stripe:pi_1",
        "lemonsqueezy:41",
        "41",
        "wxyz",
        "****-****-****-WXYZ",
    ] {
        assert_eq!(search(&shop.admin, words), [&*key.id], "{words}");
    }
}

fn search_finds_a_name_in_any_script_and_letter_case(db: &Database) {
    let (shop, _) = Shop::timed(db);

    for (name, words) in [
        ("Émile Zola", "émile z"),
        ("Иван Петров", "иван п"),
        ("Ørsted", "ØRS"),
        ("山田 太郎", "山田"),
    ] {
        let key = shop.issue(json!({"name": name}));
        assert_eq!(search(&shop.admin, words), [key.id], "{words}");
    }
}

fn search_knows_no_wildcards(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.issue(json!({"email": "ada@moog.example.org", "name": "Ada"}));

    for words in ["%", "_da", "@moog.example", "'", "@"] {
        assert_eq!(search(&shop.admin, words), [""; 0], "{words}");
    }
}

fn q_stays_exact(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.issue(json!({"key": "ABCD-EFGH-JKLM-WXYZ", "name": "Lady", "email": "ada@moog.example"}));

    for words in ["Lady", "WXYZ", "%40moog.example"] {
        assert_eq!(found(&shop.admin, &format!("q={words}")), [""; 0]);
    }
}

fn a_viewer_cannot_spell_out_a_key_by_searching(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.issue(json!({"key": "SHORT-1234"}));
    let long = shop.issue(json!({"key": "ABCD-EFGH-JKLM-WXYZ"}));
    shop.issue(json!({"name": long.text}));
    let viewer = shop.admin_as("viewer", None);

    assert_eq!(search(&viewer, "1234"), [""; 0]);
    assert_eq!(search(&viewer, "ABCD-E"), [""; 0]);
    assert_eq!(search(&viewer, "WXYZ"), [long.id]);
}

fn a_blank_filter_is_refused(db: &Database) {
    let (shop, _) = Shop::timed(db);

    for name in ["search", "batch", "expires_before"] {
        shop.admin
            .get(&format!("/keys?{name}=%20"))
            .expect_error(422, name);
    }
}

fn keys_are_found_by_their_expiry(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.key();
    shop.issue(json!({"expires_at": "2040-06-01"}));
    let early = shop.issue(json!({"expires_at": "2040-05-31", "grace_days": 9}));

    assert_eq!(found(&shop.admin, "expires_before=2040-06-01"), [early.id]);
}

fn a_key_stays_in_its_batch(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.issue(json!({"batch": "Other"}));
    let key = shop.issue(json!({"batch": "Humble \"24\""}));

    let other_item = shop.add_item(json!({}));
    shop.admin
        .post(&key.path("/move"), json!({"item_id": other_item}))
        .expect(200);

    assert_eq!(shop.read(&key)["batch"], "Humble \"24\"");
    assert_eq!(found(&shop.admin, "batch=Humble%20%2224%22"), [key.id]);
}

fn a_batch_downloads_alone(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let outside = shop.key();
    let key = shop.issue(json!({"batch": "Humble", "count": 1001}));
    shop.validate(&key, "desk-1");

    let file = shop.admin.get("/keys/export.csv?batch=Humble").text;

    assert_eq!(file.lines().count(), 1002);
    assert!(!file.contains(&outside.text));
    let row = file.lines().find(|row| row.starts_with(&key.text)).unwrap();
    assert_has(row, "desk-1");
    assert!(row.ends_with(",Synth"), "{row}");
}

fn a_download_imports_again(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.issue(json!({"count": 2, "name": "=Ada"}));
    let file = shop.admin.get("/keys/export.csv").text;

    let report = shop
        .admin
        .send("POST", &format!("/items/{}/import", shop.item), &file)
        .expect(200);

    assert_eq!(report["existing"], 2);
    assert!(!file.contains(",=Ada"));
}

fn support_downloads_only_a_batch(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let support = shop.admin_as("support", None);

    assert_eq!(support.get("/keys/export.csv?batch=a").status, 200);
    assert_eq!(support.get("/keys/export.csv?status=active").status, 403);
}
