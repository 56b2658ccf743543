//! `Idempotency-Key` on every admin POST.

use crate::support::*;

on_both_databases!(
    a_repeat_gets_the_first_reply_and_changes_nothing,
    repeats_that_arrive_at_once_all_get_the_one_reply,
    a_name_is_kept_apart_by_path_and_by_caller,
    a_name_that_is_used_for_another_request_is_a_conflict,
    a_refused_request_leaves_its_name_free,
    a_name_is_free_again_after_a_day,
    a_change_whose_reply_was_lost_is_not_made_again,
    a_secret_is_neither_stored_nor_repeated,
    an_import_is_repeated_by_its_file,
);

fn once(api: &Api, name: &str) -> Api {
    api.with_header("Idempotency-Key", name)
}

fn yearly_key(shop: &TimedShop) -> Key {
    shop.issue(json!({"expires_at": "2041-01-01T00:00:00Z"}))
}

fn renew(api: &Api, key: &Key, days: u32) -> Reply {
    api.post(&key.path("/renew"), json!({"days": days}))
}

fn a_repeat_gets_the_first_reply_and_changes_nothing(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = yearly_key(&shop);
    let first = renew(&once(&shop.admin, "a"), &key, 1).expect(200);

    let repeat = renew(&once(&shop.admin, "a"), &key, 1).expect(200);

    assert_eq!(repeat, first);
    assert_eq!(shop.read(&key)["expires_at"], "2041-01-02T00:00:00Z");
}

fn repeats_that_arrive_at_once_all_get_the_one_reply(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let api = once(&shop.admin, "a");
    let item = json!({"project_id": shop.project, "name": "Once"});

    let replies: Vec<_> = std::thread::scope(|scope| {
        let create = || api.post("/items", item.clone()).expect(201);
        let threads: Vec<_> = (0..8).map(|_| scope.spawn(create)).collect();
        threads.into_iter().map(|it| it.join().unwrap()).collect()
    });

    assert_eq!(replies, vec![replies[0].clone(); 8]);
    assert_eq!(db.count("items WHERE name = 'Once'"), 1);
}

fn a_name_is_kept_apart_by_path_and_by_caller(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let [key, other_key] = [yearly_key(&shop), yearly_key(&shop)];
    renew(&once(&shop.admin, "a"), &other_key, 1).expect(200);

    renew(&once(&shop.admin, "a"), &key, 1).expect(200);
    renew(&once(&shop.admin_as("support", None), "a"), &key, 1).expect(200);

    assert_eq!(shop.read(&key)["expires_at"], "2041-01-03T00:00:00Z");
}

fn a_name_that_is_used_for_another_request_is_a_conflict(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = yearly_key(&shop);
    renew(&once(&shop.admin, "a"), &key, 1).expect(200);

    renew(&once(&shop.admin, "a"), &key, 2).expect_error(409, "different request");
}

fn a_refused_request_leaves_its_name_free(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = yearly_key(&shop);
    renew(&once(&shop.admin, "a"), &key, 0).expect(422);

    renew(&once(&shop.admin, "a"), &key, 1).expect(200);
}

fn a_name_is_free_again_after_a_day(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = yearly_key(&shop);
    renew(&once(&shop.admin, "a"), &key, 1).expect(200);

    clock.pass_seconds(86_400);
    renew(&once(&shop.admin, "a"), &key, 1).expect(200);

    assert_eq!(shop.read(&key)["expires_at"], "2041-01-03T00:00:00Z");
}

fn a_change_whose_reply_was_lost_is_not_made_again(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = yearly_key(&shop);
    renew(&once(&shop.admin, "a"), &key, 1).expect(200);
    db.execute("UPDATE receipts SET reply = NULL");

    renew(&once(&shop.admin, "a"), &key, 1).expect_error(409, "carried out");

    assert_eq!(shop.read(&key)["expires_at"], "2041-01-02T00:00:00Z");
}

fn a_secret_is_neither_stored_nor_repeated(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let webhook = json!({"project_id": shop.project, "url": "https://hooks.invalid", "events": ["key.rotated"]});

    for (path, body, member) in [
        ("/tokens", json!({"name": "a"}), "token"),
        ("/webhooks", webhook, "secret"),
    ] {
        let create = || once(&shop.admin, "a").post(path, body.clone()).expect(201);
        let mut first = create();
        let secret = text(&first.as_object_mut().unwrap().remove(member).unwrap());

        assert_eq!(create(), first);
        assert!(
            !db.values("SELECT reply AS value FROM receipts")
                .concat()
                .contains(&secret)
        );
    }
}

fn an_import_is_repeated_by_its_file(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let path = format!("/items/{}/import", shop.item);
    let import = |file| once(&shop.admin, "a").send("POST", &path, file);
    let first = import("IMPORTED-1").expect(200);

    assert_eq!(import("IMPORTED-1").expect(200), first);
    import("IMPORTED-2").expect_error(409, "different request");
}
