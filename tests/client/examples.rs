//! The examples, as an item's page shows them, against the real server.

use std::process::Command;

use xtask::programs::output;
use xtask::toolchains::{examples, python_program};

use crate::support::*;

/// What `flow.js` and `flow.py` get at each step.
const EXPECTED: &str = "not_activated invalid_key licensed licensed offline offline verify_again licensed clock_problem \
    true not_activated";

/// Puts the example of a new item into the database's folder, and returns the flow's arguments.
fn prepare(
    db: &Database,
    shop: &TimedShop,
    algorithm: &str,
    language: &str,
    extension: &str,
) -> [String; 3] {
    let project =
        shop.add_project(json!({"verification_enabled": true, "token_algorithm": algorithm}));
    let item = shop.add_item(json!({"project_id": project}));
    let page = shop
        .user(&format!("{algorithm}@example.com"), "viewer", None)
        .get(&format!("/admin/items/{item}"))
        .text;

    let code = page
        .split(&format!("<summary>{language}</summary>"))
        .nth(1)
        .unwrap()
        .split("code>")
        .nth(1)
        .unwrap();
    let code = code
        .trim_end_matches("</")
        .replace("&quot;", "\"")
        .replace("&gt;", ">");
    std::fs::write(db.file(&format!("launch.{extension}")), code).unwrap();

    for file in [
        examples().join(format!("keystile.{extension}")),
        xtask::programs::workspace().join(format!("tests/client/flow.{extension}")),
    ] {
        std::fs::copy(&file, db.folder().join(file.file_name().unwrap())).unwrap();
    }

    let key = shop.issue(json!({"item_id": item}));
    let liars = [(503, "{}"), (200, r#"{"valid": true}"#)]
        .map(|(status, body)| Receiver::answering(move |_, _| (status, body.into())).url);
    [key.text, liars[0].clone(), liars[1].clone()]
}

fn shop(db: &Database) -> TimedShop {
    Shop::in_process(db, app::Keystile::new(), "")
}

#[test]
fn the_python_example_works() {
    let db = Database::sqlite();
    let shop = shop(&db);

    for algorithm in ["EdDSA", "ES256"] {
        let arguments = prepare(&db, &shop, algorithm, "Python", "py");
        let python = |file: &str, arguments: &[String]| {
            output(
                Command::new(python_program("python"))
                    .arg(file)
                    .args(arguments)
                    .current_dir(db.folder())
                    .env("no_proxy", "*"),
            )
            .unwrap()
        };

        assert_eq!(python("flow.py", &arguments).trim(), EXPECTED);
        assert_eq!(db.count("activations"), 0);
        assert_eq!(
            [
                python("launch.py", &arguments[..1]),
                python("launch.py", &[])
            ],
            ["licensed\n"; 2]
        );

        std::fs::remove_dir_all(db.file("license")).unwrap();
        db.execute("DELETE FROM activations; DELETE FROM last_seen");
    }
}

#[test]
fn the_web_example_works_in_nodejs() {
    let db = Database::sqlite();
    let shop = shop(&db);
    std::os::unix::fs::symlink(examples().join("node_modules"), db.file("node_modules")).unwrap();
    std::fs::copy(examples().join("package.json"), db.file("package.json")).unwrap();

    for algorithm in ["EdDSA", "ES256"] {
        let arguments = json!(prepare(&db, &shop, algorithm, "JavaScript", "js"));
        let script = format!(
            "const stored = new Map();
            const value = {{getItem: name => stored.get(name) ?? null, setItem: stored.set.bind(stored), removeItem: stored.delete.bind(stored)}};
            Object.defineProperty(globalThis, 'localStorage', {{value}});
            import('./flow.js').then(it => it.flow(...{arguments})).then(console.log)"
        );

        let printed = output(
            Command::new("node")
                .args(["--input-type=module", "-e", &script])
                .current_dir(db.folder()),
        )
        .unwrap();
        assert_eq!(printed.trim(), EXPECTED);
        assert_eq!(db.count("activations"), 0);
    }
}

#[test]
fn the_web_example_from_nodejs_packages_works_in_chromium_from_another_origin() {
    let db = Database::sqlite();
    let shop = shop(&db);
    let browser = Browser::start();
    let arguments = json!(prepare(&db, &shop, "EdDSA", "JavaScript", "js"));

    let folder = db.folder().to_owned();
    let site = Receiver::answering(move |_, request| {
        let file = request
            .path
            .strip_prefix("/jose/")
            .map_or(folder.join(&request.path[1..]), |rest| {
                examples().join("node_modules/jose/dist/webapi").join(rest)
            });
        let page = r#"<script type="importmap">{"imports": {"jose": "/jose/index.js"}}</script>"#;
        (200, std::fs::read_to_string(file).unwrap_or(page.into()))
    });

    browser.open(&site.url.replace("127.0.0.1", "localhost"));
    assert_eq!(
        browser.run(&format!(
            "return import('/flow.js').then(it => it.flow(...{arguments}))"
        )),
        EXPECTED
    );
}

#[test]
fn the_manual_shows_the_rust_example_that_is_compiled() {
    assert!(
        include_str!("../../docs/integrating.md")
            .contains(include_str!("../../docs/examples/launch.rs"))
    );
}
