//! The real clients, set up as the item's page says.

use std::process::Command;

use xtask::programs::{output, workspace};
use xtask::toolchains::{examples, python_program};

use super::open;
use crate::support::*;

fn run(command: &mut Command, db: &Database) -> Result<String, String> {
    output(command.current_dir(db.folder())).map_err(|error| error.to_string())
}

#[test]
fn the_two_curl_lines_publish_a_file() {
    let db = Database::sqlite();
    let (shop, _) = open(&db);
    std::fs::write(db.file("Synth Setup 1.2.0.exe"), "installer").unwrap();
    let lines = shop.code_on_item_page("Publish with curl");

    run(
        without_proxies("sh")
            .args(["-ec", &lines])
            .env("TOKEN", &shop.token),
        &db,
    )
    .unwrap();

    assert_eq!(
        shop.holder(&shop.key())
            .get("/downloads/Synth%20Setup%201.2.0.exe")
            .text,
        "installer"
    );
}

#[test]
fn electron_updater_on_nodejs_downloads_in_full_and_by_difference() {
    let db = Database::sqlite();
    let (shop, _) = open(&db);
    std::os::unix::fs::symlink(examples().join("node_modules"), db.file("node_modules")).unwrap();
    std::fs::copy(
        workspace().join("tests/releases/electron.js"),
        db.file("electron.mjs"),
    )
    .unwrap();
    let node = |arguments: &[&str]| {
        run(
            without_proxies("node").arg("electron.mjs").args(arguments),
            &db,
        )
        .unwrap()
    };

    node(&[]);
    for version in ["1.10.0", "1.9.0"] {
        let release = shop.publish(json!({"version": version, "build_date": "2039-01-01"}), &[]);
        for name in names_in(db.folder())
            .iter()
            .filter(|name| name.contains(version))
        {
            shop.upload(&release, name, std::fs::read(db.file(name)).unwrap())
                .expect(201);
        }
    }
    shop.publish(
        json!({"version": "2.0.0"}),
        &["Synth Setup 2.0.0.exe", "Synth-2.0.0.AppImage"],
    );
    let key = shop.issue(json!({"updates_until": "2039-06-30"})).text;
    let settings = shop.code_on_item_page("electron-updater");

    // The feed comes first. By difference, the block maps follow, and then all ranges at once.
    for (key, how, printed) in [
        ("typo", "full", "HTTP_ERROR_403"),
        (&key, "full", "1.10.0 Synth Setup 1.10.0.exe true 200,200"),
        (
            &key,
            "difference",
            "1.10.0 Synth Setup 1.10.0.exe true 200,200,200,206",
        ),
        (
            &key,
            "appimage",
            "1.10.0 Synth-1.10.0.AppImage true 200,206,206",
        ),
    ] {
        assert_eq!(node(&[&settings, key, how]).lines().last(), Some(printed));
    }
}

const WRITE_WHEEL: &str = r#"
import sys, zipfile
version = sys.argv[1]
with zipfile.ZipFile("wheel", "w") as wheel:
    info = f"your_package-{version}.dist-info"
    wheel.writestr("your_package.py", version)
    wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: Your.Package\nVersion: {version}\n")
    wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
    wheel.writestr(f"{info}/RECORD", "")
"#;

#[test]
fn pythons_pip_installs_the_newest_wheel_that_the_key_covers() {
    let db = Database::sqlite();
    let (shop, _) = open(&db);
    for (version, built) in [
        ("1.10.0", "2039-01-01"),
        ("1.9.0", "2039-01-01"),
        ("2.0.0", "2039-07-01"),
    ] {
        run(
            Command::new("python3").args(["-c", WRITE_WHEEL, version]),
            &db,
        )
        .unwrap();
        let release = shop.publish(json!({"version": version, "build_date": built}), &[]);
        let name = format!("your_package-{version}-py3-none-any.whl");
        shop.upload(&release, &name, std::fs::read(db.file("wheel")).unwrap())
            .expect(201);
    }

    let lines = shop.code_on_item_page("pip and uv");
    let install = |key: &str| {
        let line = lines.lines().next().unwrap().replacen(
            "pip",
            r#""$0" --isolated --no-input --disable-pip-version-check"#,
            1,
        );
        let mut shell = without_proxies("sh");
        shell
            .args(["-c", &format!("{line} --target installed")])
            .arg(python_program("pip"));
        run(
            shell.env("KEY", key).env("PIP_CONFIG_FILE", "/dev/null"),
            &db,
        )
    };

    assert!(install("typo").is_err());
    install(&shop.issue(json!({"updates_until": "2039-06-30"})).text).unwrap();
    assert_eq!(
        std::fs::read_to_string(db.file("installed/your_package.py")).unwrap(),
        "1.10.0"
    );
}

#[test]
fn the_manual_has_the_settings_that_the_page_shows() {
    let folder = examples().join("updaters");

    for name in names_in(&folder) {
        assert_has(
            include_str!("../../docs/releases.md"),
            &std::fs::read_to_string(folder.join(name)).unwrap(),
        );
    }
}
