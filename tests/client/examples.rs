//! The examples, as an item's page shows them, with the packages as they are installed.

use std::path::Path;
use std::process::Command;

use xtask::toolchains::{node_program, python_program};

use super::apps::open_page;
use super::packages::{C_LIBRARY, NPM_PROJECT, PYTHON, run};
use crate::support::*;

/// A shop with a key, whose database's folder stands for the buyer's computer.
struct Seller {
    shop: TimedShop,
    key: Key,
    db: Database,
}

impl Seller {
    fn new() -> Self {
        let db = Database::sqlite();
        let shop = Shop::in_process(&db, app::Keystile::new(), "");
        let key = shop.key();
        Self { shop, key, db }
    }

    fn example(&self, language: &str) -> String {
        self.shop.code_on_item_page(language)
    }

    /// The first launch has the key, and the second has none.
    fn assert_launches(&self, program: &Path, arguments: &[&Path]) {
        for key in [&[&self.key.text][..], &[]] {
            let printed = run(
                without_proxies(program).args(arguments).args(key),
                self.db.folder(),
            );

            assert_eq!(printed, "Licensed.\n");
        }
        assert_eq!(self.shop.seats(&self.key).len(), 1);
    }
}

#[test]
fn the_python_example_works_and_has_types() {
    let seller = Seller::new();
    let file = seller.db.file("launch.py");
    std::fs::write(&file, seller.example("Python")).unwrap();

    seller.assert_launches(&PYTHON, &[&file]);

    let mut mypy = Command::new(python_program("mypy"));
    run(
        mypy.args(["--strict", "--python-executable"])
            .args([&PYTHON, &file]),
        seller.db.folder(),
    );
}

#[test]
fn the_nodejs_example_works() {
    let seller = Seller::new();
    let file = NPM_PROJECT.join("launch.js");
    std::fs::write(&file, seller.example("Node and Electron")).unwrap();

    seller.assert_launches("node".as_ref(), &[&file]);
}

#[test]
fn the_nodejs_package_refuses_a_build_date_that_no_calendar_has() {
    let program = r#"
        import { Client } from "keystile-client";
        const settings = { url: "http://127.0.0.1:1", itemId: crypto.randomUUID(), folder: "dates", publicKey: "" };
        try {
          new Client({ ...settings, buildDate: "2026-02-31" });
        } catch (error) {
          console.log(error.message);
        }"#;

    let said = run(
        Command::new("node").args(["--input-type=module", "--eval", program]),
        &NPM_PROJECT,
    );

    assert_has(&said, "buildDate must be a date");
}

#[test]
fn the_nodejs_package_has_types_for_import_and_for_require() {
    let program = r#"
        import { Client } from "keystile-client";
        export async function features(client: Client): Promise<string[]> {
          const state = await client.check();
          // @ts-expect-error
          if (state.code === "key_revokd") return [];
          return state.code === "licensed" ? state.license.entitlements : [];
        }
        console.log(typeof Client);"#;
    for name in ["typed.mts", "typed.cts"] {
        std::fs::write(NPM_PROJECT.join(name), program).unwrap();
    }

    let arguments = "--strict --module node16 --target es2022 typed.mts typed.cts";
    run(
        Command::new(node_program("tsc")).args(arguments.split(' ')),
        &NPM_PROJECT,
    );

    for name in ["typed.mjs", "typed.cjs"] {
        assert_eq!(
            run(Command::new("node").arg(name), &NPM_PROJECT),
            "function\n"
        );
    }
}

#[test]
fn the_script_tag_from_the_nodejs_package_works_in_chromium() {
    let seller = Seller::new();
    let answer_prompt = format!("<script>prompt = () => {}</script>", json!(seller.key.text));

    let browser = open_page(answer_prompt + &seller.example("Web page"));

    eventually("the page is licensed", || browser.text() == "Licensed.");
    assert!(text(&seller.shop.seats(&seller.key)[0]["label"]).starts_with("Chrome on "));
}

#[test]
fn the_example_for_the_cmake_package_links_by_pkg_config() {
    let seller = Seller::new();
    std::fs::write(seller.db.file("launch.cpp"), seller.example("C and C++")).unwrap();
    let libraries = C_LIBRARY.join("prefix/lib");

    let build =
        r#"c++ launch.cpp -o launch $(pkg-config --cflags --libs keystile) -Wl,-rpath,"$0""#;
    let mut shell = Command::new("sh");
    shell
        .args(["-c", build])
        .arg(&libraries)
        .env("PKG_CONFIG_PATH", libraries.join("pkgconfig"));
    run(&mut shell, seller.db.folder());

    seller.assert_launches(&seller.db.file("launch"), &[]);
}

#[test]
fn no_misuse_or_panic_crashes_a_program_that_uses_the_cmake_package() {
    let Seller { shop, key, db } = Seller::new();
    let public_key = shop
        .public
        .get(&format!("/items/{}/public-key.pem", shop.item))
        .text;
    let mut program = without_proxies(C_LIBRARY.join("programs/misuse"));

    let printed = run(
        program.args([&shop.root.base, &shop.item, &public_key, &key.text]),
        db.folder(),
    );

    assert_eq!(
        printed.lines().collect::<Vec<_>>(),
        [
            "bad_argument: The argument `client` is NULL.",
            "bad_argument: The argument `folder` is NULL.",
            "bad_argument: The argument `key` is not UTF-8.",
            "internal_error: The license could not be checked, because of a bug.",
            "bad_argument: The argument `date` is not a date such as 2026-03-13.",
        ]
    );
}

#[test]
fn the_manual_shows_the_examples_that_are_run() {
    let manual = include_str!("../../docs/integrating.md");

    for language in ["rs", "py", "js", "html", "cpp"] {
        let example = xtask::toolchains::examples().join(format!("launch.{language}"));

        assert_has(manual, &std::fs::read_to_string(example).unwrap());
    }
}

#[test]
fn each_client_names_its_version_in_its_user_agent() {
    let version = env!("CARGO_PKG_VERSION");

    assert_has(
        include_str!("../../crates/client-js/src/node.ts"),
        &format!("-js/{version}\""),
    );
    assert_has(
        include_str!("../../crates/client-python/src/keystile/_server.py"),
        &format!("-python/{version}\""),
    );
}
