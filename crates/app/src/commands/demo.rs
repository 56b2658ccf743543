//! The samples of `serve --demo`.

use anyhow::Context as _;
use domain::access::{self, Actor, Grant, Role};
use domain::catalog;
use domain::license::{self, IssueRequest, LicenseFilter, SearchText};
use domain::signing::Algorithm;
use domain::{Context, PageRequest};

/// The sample key's buyer, by which a later start finds it again.
const BUYER: &str = "demo@keystile.example";
const TOKEN_NAME: &str = "demo";

/// Makes the samples unless they exist, and returns the text that shows how to use them.
pub(super) fn prepare(cx: &Context, url: &str) -> anyhow::Result<String> {
    let key = match sample_key(cx)? {
        Some(key) => key,
        None => create_samples(cx)?,
    };

    // Only a token's hash is stored, so each start needs a new one.
    let grant = Grant::new(Role::Admin, None);
    let (_, token) = access::create_token(cx, actor(), TOKEN_NAME.into(), grant).wait()??;

    Ok(format!(
        "\nAdmin API token:\n\n  {}\n\nActivate the sample key:\n\n  \
         curl {url}/api/v1/keys/validate -d '{{\"key\": \"{key}\", \"machine_id\": \"my-machine\"}}'\n",
        token.expose()
    ))
}

fn actor() -> Actor {
    Actor::operator("demo")
}

fn sample_key(cx: &Context) -> anyhow::Result<Option<String>> {
    let mut filter = LicenseFilter::default();
    filter.text = SearchText::parse(BUYER)?;

    let found = license::list(cx, actor(), filter, PageRequest::default()).wait()??;
    let oldest = found.entries.last();
    Ok(oldest.map(|view| view.license.key.expose().to_owned()))
}

fn create_samples(cx: &Context) -> anyhow::Result<String> {
    let project = catalog::create_project(cx, actor(), Algorithm::EdDsa, |project| {
        project.name = "Sample project".into();
        project.verification_enabled = true;
        Ok(())
    });
    let project = project.wait()??.id;

    let item = catalog::create_item(cx, actor(), project, |item| {
        item.name = "Sample app".into();
        item.agreement.license_spdx = Some("MIT".into());
        item.agreement.license_holder = Some("Sample seller".into());
        Ok(())
    });
    let item = item.wait()??.id;

    super::demo_history::add(cx, &actor(), project, item)?;

    let issued = license::issue(cx, actor(), IssueRequest::new(item), |key| {
        key.email = Some(BUYER.into());
        Ok(())
    });
    let keys = issued.wait()??;
    let view = keys.first().context("no key was issued")?;
    Ok(view.license.key.expose().to_owned())
}
