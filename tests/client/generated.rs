//! Clients that are generated from the OpenAPI document.

use std::process::Command;

use xtask::programs::workspace;
use xtask::toolchains::{examples, node_program};

use super::packages::run;
use crate::support::*;

fn document() -> Value {
    http_actix::openapi_document().parse().unwrap()
}

#[test]
fn a_client_from_openapi_typescript_compiles_and_works_in_nodejs() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    std::os::unix::fs::symlink(examples().join("node_modules"), db.file("node_modules")).unwrap();
    std::fs::write(db.file("package.json"), r#"{"type": "module"}"#).unwrap();
    std::fs::write(db.file("openapi.json"), shop.root.get("/openapi.json").text).unwrap();
    std::fs::copy(
        workspace().join("tests/client/generated/app.ts"),
        db.file("app.ts"),
    )
    .unwrap();
    let tool = |name, arguments: &str| {
        run(
            Command::new(node_program(name)).args(arguments.split(' ')),
            db.folder(),
        )
    };

    tool("openapi-typescript", "openapi.json --output schema.d.ts");
    tool(
        "tsc",
        "--strict --skipLibCheck --module nodenext --target es2022 app.ts",
    );

    let arguments = json!([shop.root.base, shop.token, shop.project]);
    let script = format!(
        "import('./app.js').then(it => it.run(...{arguments})).then(it => console.log(it.join()))"
    );
    assert_eq!(
        run(without_proxies("node").args(["-e", &script]), db.folder()),
        "1,1,revoked,key_revoked\n"
    );
}

#[test]
fn the_document_has_room_for_codes_that_it_does_not_list() {
    let document = document();

    for name in ["NotValid", "NoSuccess"] {
        let error = &document["components"]["schemas"][name]["properties"]["error"];

        assert_eq!(error["anyOf"][1], json!({"type": "string"}));
    }
    assert!(!document["paths"].to_string().contains("ByCode"));
}

#[test]
fn no_member_has_a_default_which_would_make_it_required() {
    assert!(
        !document()["components"]
            .to_string()
            .contains(r#""default":"#)
    );
}

#[test]
fn a_body_that_may_be_left_out_is_not_one_that_may_be_null() {
    for (path, item) in document()["paths"].as_object().unwrap() {
        let schema = &item["post"]["requestBody"]["content"]["application/json"]["schema"];

        assert!(schema["oneOf"].is_null(), "{path}");
    }
}

#[test]
fn the_public_key_comes_as_plain_text_for_those_who_ask_so() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let path = format!("/items/{}/public-key.pem", shop.item);

    let usual = shop.public.get(&path);
    let plain = shop.public.with_header("Accept", "text/plain").get(&path);

    assert_eq!(usual.header("content-type"), Some("application/x-pem-file"));
    assert_eq!(plain.header("content-type"), Some("text/plain"));
    assert_eq!(plain.text, usual.text);
}
