//! How long the dashboard's pages take on the benchmark's data.

use std::io::Write;
use std::process::Stdio;

use anyhow::{Context, ensure};

use super::seed::Seeded;
use super::server::{Server, keystile};
use super::time_of;

/// Times each page for an admin of everything and for one of a single project, whose queries differ.
pub(super) fn report(server: &Server, database: &str, seeded: &Seeded) -> anyhow::Result<()> {
    let crowded = &server.get(&format!("/keys?q={}", seeded.crowded_key))?["data"][0];
    let [key, item, project] =
        ["id", "item_id", "project_id"].map(|name| crowded[name].as_str().unwrap_or_default());

    let searches = [
        seeded.lone_key.as_str(),
        "b",
        "buyer1",
        "buyer0@example.com",
        "nobody",
        "ada",
        "@example.com",
        &seeded.lone_key[15..],
    ]
    .map(|text| format!("/keys?q={text}"));
    let states = ["active", "suspended", "expired", "revoked"]
        .map(|state| format!("/keys?status={state}&item_id={item}"));
    let fixed = [
        "",
        "/keys",
        "/keys/new",
        "/keys/bulk",
        "/keys?batch=none",
        "/keys?expires_before=2091-01-01",
        "/keys?expires_before=2080-01-01",
        "/sales",
        "/unmatched",
        "/items",
        "/projects",
        "/events",
        "/events?type=key.revoked",
        "/team",
    ];
    let named = [
        format!("/keys/{key}"),
        format!("/items/{item}"),
        format!("/projects/{project}"),
        format!("/keys?cursor={}", seeded.last_cursor),
    ];

    let mut paths = Vec::from(fixed.map(str::to_owned));
    paths.extend(named);
    paths.extend(searches);
    paths.extend(states);

    let mut times = Vec::new();
    for user in [
        "all@example.com".to_owned(),
        format!("one@example.com --project {project}"),
    ] {
        let cookie = sign_in(server, database, &user)?;
        for path in &paths {
            let url = format!("http://{}/admin{path}", server.address);
            let fetch = || {
                let mut response = server.agent.get(&url).header("Cookie", &cookie).call()?;
                ensure!(
                    response.status() == 200,
                    "{url} answered {}",
                    response.status()
                );
                response.body_mut().read_to_vec()?;
                Ok(())
            };
            times.push((time_of(fetch)?, path));
        }
    }

    times.sort_by(|a, b| b.0.total_cmp(&a.0));
    let slowest: Vec<_> = times
        .iter()
        .take(3)
        .map(|(time, path)| format!("/admin{path} {time:.1} ms"))
        .collect();
    println!(
        "The slowest of {} pages: {}.",
        paths.len(),
        slowest.join(", ")
    );
    Ok(())
}

fn sign_in(server: &Server, database: &str, user: &str) -> anyhow::Result<String> {
    let password = "benchmarking";
    let mut create = keystile(database, &format!("user create {user}"))
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    writeln!(create.stdin.take().context("no input")?, "{password}")?;
    ensure!(create.wait()?.success(), "could not create a user");

    let form = [
        ("email", user.split(' ').next().unwrap_or_default()),
        ("password", password),
    ];
    let response = server
        .agent
        .post(format!("http://{}/admin/sign-in", server.address))
        .send_form(form)?;

    let cookie = response
        .headers()
        .get("set-cookie")
        .context("could not sign in")?
        .to_str()?;
    Ok(cookie.split(';').next().unwrap_or_default().to_owned())
}
