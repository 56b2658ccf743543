//! Dependencies point one way. Being an integration test, this also makes `cargo test` build the
//! `keystile` binary, which the `tests` crate runs.

use std::collections::BTreeMap;
use std::process::Command;

use serde_json::Value;

/// Each package of the product, with its normal dependencies.
#[allow(clippy::unwrap_used)]
fn dependencies() -> BTreeMap<String, Vec<String>> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--format-version=1"])
        .output();
    let metadata: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    let name = |entry: &Value| entry["name"].as_str().unwrap().to_owned();

    let mut crates = BTreeMap::new();
    for package in metadata["packages"].as_array().unwrap() {
        if ["resellers", "testkit", "tests", "xtask"].contains(&name(package).as_str()) {
            continue;
        }

        let all = package["dependencies"].as_array().unwrap();
        let normal = all.iter().filter(|it| it["kind"].is_null());
        crates.insert(name(package), normal.map(name).collect());
    }
    crates
}

#[test]
fn only_app_names_an_adapter() {
    let crates = dependencies();

    for (name, needs) in crates.iter().filter(|(name, _)| *name != "app") {
        let adapters: Vec<_> = needs
            .iter()
            .filter(|it| crates.contains_key(*it) && *it != "domain")
            .filter(|it| !(name == "client-c" && *it == "keystile-client"))
            .collect();
        assert!(adapters.is_empty(), "{name} depends on {adapters:?}");
    }
}

#[test]
fn the_domain_knows_no_framework_database_or_runtime() {
    let pure = [
        "chrono",
        "flate2",
        "futures-channel",
        "pollster",
        "semver",
        "serde",
        "serde_json",
        "sha2",
        "strum",
        "thiserror",
        "uuid",
    ];

    assert_eq!(dependencies()["domain"], pure);
}
