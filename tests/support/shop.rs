//! A running server with a project and an item, and the requests that tests make of it.

use super::{Api, Database, Process, Reply, Value, json, keystile, text};

pub(crate) struct Shop<Server = Process> {
    pub(crate) server: Server,
    /// At the server's root, with no token.
    pub(crate) root: Api,
    /// At `/api/v1`.
    pub(crate) public: Api,
    /// At `/api/v1/admin`, with `token`.
    pub(crate) admin: Api,
    pub(crate) token: String,
    /// Has verification on.
    pub(crate) project: String,
    /// Has three seats.
    pub(crate) item: String,
}

#[derive(Debug, Clone)]
pub(crate) struct Key {
    pub(crate) id: String,
    pub(crate) text: String,
}

impl Key {
    pub(crate) fn of(object: &Value) -> Self {
        Self {
            id: text(&object["id"]),
            text: text(&object["key"]),
        }
    }

    /// The key's path in the admin API, followed by `rest`.
    pub(crate) fn path(&self, rest: &str) -> String {
        format!("/keys/{}{rest}", self.id)
    }
}

impl Shop {
    pub(crate) fn open(db: &Database) -> Self {
        Self::with_settings(db, &[])
    }

    pub(crate) fn with_settings(db: &Database, settings: &[(&str, &str)]) -> Self {
        let server = Process::start(db, settings);
        Self::on(db, server.url.clone(), server)
    }

    /// Goes on with another process.
    pub(crate) fn move_to(&mut self, server: Process) {
        self.point_at(&server.url);
        self.server = server;
    }

    pub(crate) fn restart(&mut self, db: &Database) {
        self.server.terminate();
        self.move_to(Process::start(db, &[]));
    }
}

impl<Server> Shop<Server> {
    pub(crate) fn on(db: &Database, url: String, server: Server) -> Self {
        let token =
            xtask::programs::output(&mut keystile(db, "token create --name tests")).unwrap();
        Self::with_token(token.trim().to_owned(), url, server)
    }

    pub(super) fn with_token(token: String, url: String, server: Server) -> Self {
        let nowhere = Api::new("");
        let root = nowhere.clone();
        let public = nowhere.clone();
        let admin = nowhere;
        let mut shop = Self {
            server,
            root,
            public,
            admin,
            token,
            project: String::new(),
            item: String::new(),
        };

        shop.point_at(&url);
        shop.project = shop.add_project(
            json!({"verification_enabled": true, "stripe_webhook_secret": super::stripe::SECRET}),
        );
        shop.item = shop.add_item(json!({}));
        shop
    }

    pub(crate) fn point_at(&mut self, url: &str) {
        self.root = Api::new(url);
        self.public = Api::new(format!("{url}/api/v1"));
        self.admin = Api::new(format!("{url}/api/v1/admin")).with_token(&self.token);
    }

    pub(crate) fn add_project(&self, members: Value) -> String {
        text(
            &self
                .admin
                .post("/projects", merged(json!({"name": "Studio"}), members))
                .expect(201)["id"],
        )
    }

    pub(crate) fn add_item(&self, members: Value) -> String {
        let item = merged(
            json!({"project_id": self.project, "name": "Synth"}),
            members,
        );
        text(&self.admin.post("/items", item).expect(201)["id"])
    }

    pub(crate) fn issue(&self, members: Value) -> Key {
        Key::of(
            &self
                .admin
                .post("/keys", merged(json!({"item_id": self.item}), members))
                .expect(201)["data"][0],
        )
    }

    pub(crate) fn add_webhook(&self, receiver: &super::Receiver, events: Value) -> Value {
        self.admin
            .post(
                "/webhooks",
                json!({"project_id": self.project, "url": receiver.url, "events": events}),
            )
            .expect(201)
    }

    pub(crate) fn sell(&self, order: &str, members: Value) -> Reply {
        self.admin.post(
            "/purchases",
            merged(
                json!({"item_id": self.item, "order_id": order, "email": "ada@example.com"}),
                members,
            ),
        )
    }

    pub(crate) fn key(&self) -> Key {
        self.issue(json!({}))
    }

    /// The admin API as a new token sees it.
    pub(crate) fn admin_as(&self, role: &str, project: Option<&str>) -> Api {
        let token = self.admin.post(
            "/tokens",
            json!({"name": role, "role": role, "project_id": project}),
        );
        self.admin.with_token(&text(&token.expect(201)["token"]))
    }

    /// Posts to an action such as `revoke`, which must succeed.
    #[track_caller]
    pub(crate) fn act(&self, key: &Key, action: &str) -> Value {
        self.admin
            .send("POST", &key.path(&format!("/{action}")), "")
            .expect(200)
    }

    pub(crate) fn read(&self, key: &Key) -> Value {
        self.admin.get(&key.path("")).expect(200)
    }

    pub(crate) fn seats(&self, key: &Key) -> Vec<Value> {
        self.admin.all(&key.path("/activations"))
    }

    /// The ids of a key's machines, sorted.
    pub(crate) fn machines(&self, key: &Key) -> Vec<String> {
        let seats = self.seats(key);
        let mut ids: Vec<_> = seats.iter().map(|it| text(&it["machine_id"])).collect();
        ids.sort();
        ids
    }

    /// The types of a key's events, oldest first.
    pub(crate) fn history(&self, key: &Key) -> Vec<String> {
        let events = self.admin.all(&format!("/events?key_id={}", key.id));
        events
            .iter()
            .rev()
            .map(|event| text(&event["type"]))
            .collect()
    }

    /// The claims of the token in a reply, verified with the project's published keys.
    pub(crate) fn claims(&self, reply: &Reply) -> Value {
        let jwks = self
            .public
            .get(&format!("/items/{}/jwks.json", self.item))
            .expect(200);
        super::tokens::claims_by_jwks(&reply.json["token"], &jwks)
    }

    pub(crate) fn validate(&self, key: &Key, machine: &str) -> Reply {
        self.public.use_key("validate", &key.text, machine)
    }

    pub(crate) fn verify(&self, key: &Key, machine: &str) -> Reply {
        self.public.use_key("verify", &key.text, machine)
    }

    /// Validates or verifies, with further members.
    pub(crate) fn ask(&self, route: &str, key: &Key, machine: &str, members: Value) -> Reply {
        let (path, body) = match route {
            "verify" => (
                "/license/verify",
                json!({"key": key.text, "machine_fingerprint": machine}),
            ),
            _ => (
                "/keys/validate",
                json!({"key": key.text, "machine_id": machine}),
            ),
        };
        self.public.post(path, merged(body, members))
    }

    /// Asks the admin API for an air-gapped token.
    pub(crate) fn offline_token(&self, key: &Key, machine: &str) -> Reply {
        let body = json!({"machine_fingerprint": machine});
        self.admin.post(&key.path("/offline-token"), body)
    }

    pub(crate) fn deactivate(&self, key: &Key, machine: &str) -> Reply {
        self.public.use_key("deactivate", &key.text, machine)
    }

    pub(crate) fn status(&self, key: &Key) -> Reply {
        self.public.use_key("status", &key.text, "")
    }

    /// The value of a metric that has no labels.
    pub(crate) fn metric(&self, name: &str) -> i64 {
        let metrics = self.root.with_token(&self.token).get("/metrics").text;
        let value = metrics
            .lines()
            .find_map(|line| line.strip_prefix(name)?.strip_prefix(' '));
        value.unwrap().parse().unwrap()
    }
}

impl Api {
    /// The public routes that take a key, by their names in [`Self::use_key`].
    pub(crate) const KEY_ROUTES: &[&str] = &[
        "status",
        "validate",
        "verify",
        "deactivate",
        "release",
        "usage",
    ];

    pub(crate) fn use_key(&self, route: &str, key: &str, machine: &str) -> Reply {
        let by_id = json!({"key": key, "machine_id": machine});
        let by_fingerprint = json!({"key": key, "machine_fingerprint": machine});
        match route {
            "status" => self.get(&format!("/keys/{}/status", percent_encoded(key))),
            "validate" => self.post("/keys/validate", by_id),
            "deactivate" => self.post("/keys/deactivate", by_id),
            "verify" => self.post("/license/verify", by_fingerprint),
            "release" => self.post("/license/deactivate", by_fingerprint),
            "usage" => self.post("/keys/usage", json!({"key": key, "amount": 0})),
            other => panic!("no route is called {other}"),
        }
    }
}

pub(crate) fn percent_encoded(text: &str) -> String {
    url::form_urlencoded::byte_serialize(text.as_bytes())
        .collect::<String>()
        .replace('+', "%20")
}

pub(crate) fn merged(mut object: Value, members: Value) -> Value {
    object
        .as_object_mut()
        .unwrap()
        .extend(members.as_object().unwrap().clone());
    object
}
