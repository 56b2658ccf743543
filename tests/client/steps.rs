//! The steps that scenarios are written in. `$NAME` stands for a value, and a result follows `->`.
//!
//! Each scenario starts with a new item `$ITEM`, which has three seats, and its key `$KEY`.
//!
//! | step | does |
//! | --- | --- |
//! | `project JSON`, `item NAME JSON`, `issue NAME JSON` | Makes one. Later ones go into the last project, and `$ITEM`. |
//! | `seller KEY ACTION` | An admin action on the key, or `frees_seats`. |
//! | `seats NAME -> COUNT` | Counts the seats of a key, or of an item's keys. |
//! | `token NAME KEY APP` | Gets an air-gapped token for the app. |
//! | `replay NAME KEY MACHINE` | Starts a server that always gives one recorded answer. |
//! | `example KEY FOLDER` | Leaves the seat and the files of an example of 0.1.0. |
//! | `examples_files FOLDER -> COUNT` | Counts what is left of those files. |
//! | `APP begins CALL`, `APP ends -> CODE` | A call to `$HELD_BACK`, whose answer waits between the two. |
//! | `copy FOLDER FOLDER`, `damage FOLDER` | Changes an app's files. |
//! | `wait SPAN`, `skew SPAN` | Moves every clock, or sets the apps' apart from the server's. |
//! | `tunnels -> COUNT` | Counts the connections through `$PROXY`. |
//! | `start APP OPTION…` | Starts or restarts an app. Its machine id and folder are its name. |
//! | `APP CALL ARGUMENT… -> CODE FIELD…` | Calls its client. A field `name=?NAME` takes the value. |

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;

use domain::time::Clock;
use xtask::programs::output;

use super::apps::{App, COMPUTER_OPTIONS, Computer, Language};
use super::stage::Stage;
use crate::support::*;

pub(super) struct Scenario<'a> {
    stage: &'a Stage,
    language: &'a Language,
    /// They end before their folder goes.
    apps: BTreeMap<String, App>,
    folder: tempfile::TempDir,
    project: String,
    values: BTreeMap<String, String>,
    keys: BTreeMap<String, Key>,
    skew: i64,
}

impl<'a> Scenario<'a> {
    pub(super) fn new(stage: &'a Stage, language: &'a Language) -> Self {
        let mut scenario = Self {
            stage,
            language,
            apps: BTreeMap::new(),
            folder: tempfile::tempdir().unwrap(),
            project: stage.shop.project.clone(),
            values: stage.values.clone(),
            keys: BTreeMap::new(),
            skew: 0,
        };

        // No folder can be made in a file, even by root.
        std::fs::write(scenario.folder("broken"), "").unwrap();
        scenario.take("item ITEM {}").unwrap();
        scenario.take("issue KEY {}").unwrap();
        scenario
    }

    /// An error is the answer, if that is not the expected one.
    pub(super) fn take(&mut self, step: &str) -> Result<(), String> {
        let step = self.fill(step);
        let (action, expected) = step.split_once(" -> ").unwrap_or((&step, "ok"));
        let words: Vec<_> = action.split(' ').collect();

        let answer = match words[..] {
            ["start", app, ref options @ ..] => self.start(app, options),
            ["seats", name] => self.count_seats(name).to_string(),
            ["tunnels"] => self.stage.count_tunnels().to_string(),
            ["examples_files", folder] => {
                let names = names_in(&self.folder(folder));
                names
                    .iter()
                    .filter(|name| !name.starts_with("keystile-"))
                    .count()
                    .to_string()
            }
            [app, "begins", call] => {
                self.begin(app, &[call]);
                self.stage.held_back.wait();
                "ok".to_owned()
            }
            [app, "ends"] => {
                self.stage.held_back.wait();
                self.end(app)
            }
            [app, ref call @ ..] if self.apps.contains_key(app) => self.call(app, call),
            ref other => {
                self.arrange(other);
                "ok".to_owned()
            }
        };

        if self.fits(&answer, expected) {
            Ok(())
        } else {
            Err(answer)
        }
    }

    fn arrange(&mut self, words: &[&str]) {
        let shop = &self.stage.shop;
        let members = |own, text: &str| merged(own, text.parse().unwrap());

        match *words {
            ["project", json] => {
                self.project =
                    shop.add_project(members(json!({"verification_enabled": true}), json));
            }
            ["item", name, json] => {
                let item = shop.add_item(members(json!({"project_id": self.project}), json));
                self.values.extend(Stage::values_of_item(name, &item));
            }
            ["issue", name, json] => {
                let key = shop.issue(members(json!({"item_id": self.values["ITEM"]}), json));
                self.set_key(name, key);
            }
            ["seller", name, "frees_seats"] => {
                for seat in shop.seats(&self.keys[name]) {
                    let path = self.keys[name].path(&format!("/activations/{}", text(&seat["id"])));
                    shop.admin.delete(&path).expect(204);
                }
            }
            ["seller", name, action] => {
                self.set_key(name, Key::of(&shop.act(&self.keys[name], action)))
            }
            ["token", name, key, app] => self.get_air_gapped_token(name, key, app),
            ["replay", name, key, machine] => {
                let answer = shop.ask("verify", &self.keys[key], machine, json!({"nonce": "old"}));
                let server = Receiver::answering(move |_, _| (200, answer.text.clone()));
                self.values.insert(name.into(), server.url);
            }
            ["example", key, folder] => self.leave_example(key, folder),
            ["copy", from, to] => {
                output(
                    Command::new("cp")
                        .arg("-R")
                        .args([self.folder(from), self.folder(to)]),
                )
                .unwrap();
            }
            ["damage", folder] => {
                let cache = self
                    .folder(folder)
                    .join(format!("keystile-{}", self.values["ITEM"]));
                for name in ["token", "clock", "former"] {
                    std::fs::write(cache.join(name), b"\xFF\0").unwrap();
                }
            }
            ["wait", span] => self.stage.clock.pass_seconds(seconds(span)),
            ["skew", span] => self.skew = seconds(span),
            _ => panic!("unknown step {words:?}"),
        }
    }

    fn set_key(&mut self, name: &str, key: Key) {
        self.values.insert(name.into(), key.text.clone());
        self.keys.insert(name.into(), key);
    }

    fn count_seats(&self, name: &str) -> usize {
        let shop = &self.stage.shop;
        if let Some(key) = self.keys.get(name) {
            return shop.seats(key).len();
        }

        let keys = shop
            .admin
            .all(&format!("/keys?item_id={}", self.values[name]));
        keys.iter().map(|key| shop.seats(&Key::of(key)).len()).sum()
    }

    fn get_air_gapped_token(&mut self, name: &str, key: &str, app: &str) {
        let identity = self.call(app, &["identify"]);
        let body = json!({"machine_fingerprint": field(&identity, "machine"), "kid": field(&identity, "kid")});

        let reply = self
            .stage
            .shop
            .admin
            .post(&self.keys[key].path("/offline-token"), body);
        self.values.insert(name.into(), text(&reply.json["token"]));
    }

    /// `$EXAMPLE` has the same values, for an example that kept them in a `storage`.
    fn leave_example(&mut self, key: &str, folder: &str) {
        let key = &self.keys[key];
        let machine = uuid::Uuid::now_v7().to_string();
        let token = text(&self.stage.shop.verify(key, &machine).json["token"]);

        std::fs::create_dir_all(self.folder(folder)).unwrap();
        for (name, value) in [("key", &key.text), ("machine", &machine), ("token", &token)] {
            std::fs::write(self.folder(folder).join(name), value).unwrap();
        }
        self.values
            .insert("EXAMPLE".into(), format!("{},{machine},{token}", key.text));
    }

    fn start(&mut self, app: &str, options: &[&str]) -> String {
        let mut settings: BTreeMap<_, _> = options
            .iter()
            .map(|it| it.split_once('=').unwrap())
            .collect();
        let computer: Computer = COMPUTER_OPTIONS
            .iter()
            .filter_map(|name| Some((name.to_string(), settings.remove(name)?.to_owned())))
            .collect();

        let public_key = self.stage.public_key(&self.values["ITEM"]);
        let folder = self.folder(settings.remove("folder").unwrap_or(app));
        let mut open = vec![
            "open".to_owned(),
            settings
                .remove("url")
                .unwrap_or(&self.values["SERVER"])
                .to_owned(),
            settings
                .remove("item")
                .unwrap_or(&self.values["ITEM"])
                .to_owned(),
            settings
                .remove("public_key")
                .unwrap_or(&public_key)
                .replace('~', " "),
            folder.display().to_string(),
        ];

        if *settings.entry("machine").or_insert(app) == "system" {
            settings.remove("machine");
        }
        open.extend(
            settings
                .iter()
                .map(|(name, value)| format!("{name}={value}")),
        );

        self.apps
            .insert(app.into(), App::start(self.language, &computer, &folder));
        self.call(app, &open.iter().map(String::as_str).collect::<Vec<_>>())
    }

    fn call(&mut self, app: &str, call: &[&str]) -> String {
        self.begin(app, call);
        self.end(app)
    }

    fn begin(&mut self, app: &str, call: &[&str]) {
        let time = self.stage.clock.now().timestamp() + self.skew;
        self.apps
            .get_mut(app)
            .unwrap()
            .send(&format!("{time}\t{}", call.join("\t")));
    }

    fn end(&mut self, app: &str) -> String {
        self.apps.get_mut(app).unwrap().answer()
    }

    /// A `message` is the rest of the line.
    fn fits(&mut self, answer: &str, expected: &str) -> bool {
        let (expected, message) = expected
            .split_once(" message=")
            .map_or((expected, None), |(start, rest)| (start, Some(rest)));
        let mut words = expected.split(' ');
        if words.next() != answer.split('\t').next() {
            return false;
        }

        for (name, wanted) in words.map(|word| word.split_once('=').unwrap()) {
            match (wanted.strip_prefix('?'), field(answer, name)) {
                (Some(taker), Some(value)) => drop(self.values.insert(taker.into(), value.into())),
                (None, Some(value)) if value == wanted => {}
                _ => return false,
            }
        }
        message.is_none() || message == field(answer, "message")
    }

    /// Longer names go first, since one may start with another.
    fn fill(&self, step: &str) -> String {
        let mut step = step.to_owned();
        for (name, value) in self.values.iter().rev() {
            step = step.replace(&format!("${name}"), value);
        }

        assert!(!step.contains('$'), "an unknown name in `{step}`");
        step
    }

    fn folder(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }
}

fn field<'a>(answer: &'a str, name: &str) -> Option<&'a str> {
    answer
        .split('\t')
        .find_map(|field| field.strip_prefix(name)?.strip_prefix('='))
}

/// Such as `300s` or `-5d`.
fn seconds(span: &str) -> i64 {
    match span.split_at(span.len() - 1) {
        (count, "d") => count.parse::<i64>().unwrap() * 86_400,
        (count, _) => count.parse().unwrap(),
    }
}
