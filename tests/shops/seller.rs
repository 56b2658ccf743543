//! A project that sells a basic and a pro item in all four shops.

use std::ops::Deref;
use std::sync::{Arc, Mutex};

use domain::outbox::{Mail, Mailer, Sent};
use domain::time;

use super::story::{BASIC, PRO, Story};
use super::vendors::{self, Vendor};
use crate::support::stripe::SECRET;
use crate::support::*;

pub(super) struct Seller<'a> {
    shop: TimedShop,
    db: &'a Database,
    pub(super) clock: Arc<TestClock>,
    mails: Mails,
    /// Has three seats.
    pub(super) basic: String,
    /// Has five.
    pub(super) pro: String,
}

#[derive(Clone, Default)]
struct Mails(Arc<Mutex<Vec<Mail>>>);

impl Mailer for Mails {
    fn send(&self, mail: &Mail) -> Sent {
        self.0.lock().unwrap().push(mail.clone());
        Sent::Delivered { status: None }
    }
}

impl Deref for Seller<'_> {
    type Target = TimedShop;

    fn deref(&self) -> &TimedShop {
        &self.shop
    }
}

/// What an item lists to be sold as this plan in every shop.
pub(super) fn shop_ids(plan: u64) -> Vec<String> {
    vendors::ALL
        .iter()
        .flat_map(|it| it.shop_ids(plan))
        .collect()
}

/// The members that turn every shop on.
pub(super) fn secrets() -> Value {
    let member = |vendor: &&dyn Vendor| (format!("{}_webhook_secret", vendor.name()), SECRET);
    vendors::ALL.iter().map(member).collect()
}

impl<'a> Seller<'a> {
    pub(super) fn open(db: &'a Database) -> Self {
        let clock = TestClock::new();
        let mails = Mails::default();
        let parts = app::Keystile::new()
            .with_clock(clock.clone())
            .with_mailer(mails.clone());

        let shop = Shop::in_process(db, parts, "");
        let project = format!("/projects/{}", shop.project);
        shop.admin.patch(&project, secrets()).expect(200);

        let basic = shop.add_item(json!({"name": "Basic", "shop_ids": shop_ids(BASIC)}));
        let pro = shop.add_item(json!({
            "name": "Pro", "shop_ids": shop_ids(PRO), "max_activations": 5, "entitlements": ["pro"],
        }));

        Self {
            shop,
            db,
            clock,
            mails,
            basic,
            pro,
        }
    }

    pub(super) fn edit_item(&self, item: &str, members: Value) {
        self.admin
            .patch(&format!("/items/{item}"), members)
            .expect(200);
    }

    pub(super) fn send_to(
        &self,
        project: &str,
        vendor: &dyn Vendor,
        body: &str,
        secret: &str,
    ) -> Reply {
        let now = self.server.context().now().timestamp();

        let mut api = self.public.clone();
        for (name, value) in vendor.sign(body, secret, now) {
            api = api.with_header(name, &value);
        }
        api.send("POST", &format!("/shops/{}/{project}", vendor.name()), body)
    }

    pub(super) fn send(&self, vendor: &dyn Vendor, notice: &Value) -> Reply {
        self.send_to(&self.project, vendor, &notice.to_string(), SECRET)
    }

    /// Hears a story's new notices, each at its time.
    #[track_caller]
    pub(super) fn follow(&self, story: &mut Story) {
        for (time, notice) in std::mem::take(&mut story.notices) {
            self.clock.set(&time::format(time));
            self.send(story.vendor, &notice).expect(200);
        }
    }

    pub(super) fn go_to(&self, day: i64) {
        self.clock.set(&vendors::date(day));
    }

    /// Oldest first.
    pub(super) fn keys(&self, story: &Story) -> Vec<Value> {
        let mut keys = self.admin.all(&format!("/keys?q={}", story.buyer()));
        keys.reverse();
        keys
    }

    /// The buyer's one key.
    #[track_caller]
    pub(super) fn key_of(&self, story: &Story) -> Value {
        let mut keys = self.keys(story);
        assert_eq!(keys.len(), 1, "the keys of {}", story.buyer());
        keys.remove(0)
    }

    /// Asserts that the buyer's one key has these members.
    #[track_caller]
    pub(super) fn assert_key(&self, story: &Story, members: Value) {
        let key = self.key_of(story);
        for (name, expected) in members.as_object().unwrap() {
            assert_eq!(key[name], *expected, "{name} of {}", story.buyer());
        }
    }

    /// One member of each of the buyer's keys.
    pub(super) fn each_key(&self, story: &Story, member: &str) -> Vec<Value> {
        self.keys(story)
            .iter()
            .map(|key| key[member].clone())
            .collect()
    }

    /// Changes the buyer's one key by hand.
    pub(super) fn edit_key(&self, story: &Story, members: Value) {
        let key = Key::of(&self.key_of(story));
        self.admin.patch(&key.path(""), members).expect(200);
    }

    /// The keys in each mail to an address, once all mail has gone out.
    pub(super) fn mails_to(&self, address: &str) -> Vec<Vec<String>> {
        self.clock.pass_seconds(60);
        eventually("all mail is sent", || {
            self.db.count("deliveries WHERE state = 'pending'") == 0
        });

        let mails = self.mails.0.lock().unwrap();
        let keys_in = |mail: &Mail| mail.keys.iter().map(|it| it.key.expose().into()).collect();
        mails
            .iter()
            .filter(|mail| mail.to == address)
            .map(keys_in)
            .collect()
    }

    pub(super) fn unmatched(&self) -> Vec<Value> {
        self.admin.all("/purchases/unmatched")
    }

    /// Settles the newest sale that is listed.
    pub(super) fn settle(&self, answer: Value) -> Reply {
        let id = text(&self.unmatched()[0]["id"]);
        self.admin
            .post(&format!("/purchases/unmatched/{id}/settle"), answer)
    }

    pub(super) fn dismiss(&self) {
        let id = text(&self.unmatched()[0]["id"]);
        assert_eq!(
            self.admin
                .delete(&format!("/purchases/unmatched/{id}"))
                .status,
            204
        );
    }

    pub(super) fn count_events(&self, kind: &str) -> usize {
        self.admin.all(&format!("/events?type={kind}")).len()
    }
}

/// Runs a test with a new story for each shop.
pub(super) fn in_every_shop(db: &Database, test: impl Fn(&Seller, &mut Story)) {
    let seller = Seller::open(db);
    for vendor in vendors::ALL {
        seller.go_to(0);
        test(&seller, &mut Story::new(vendor));
    }
}
