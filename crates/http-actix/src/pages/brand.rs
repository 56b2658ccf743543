//! What a buyer's page has around its content: its seller's name, logo, colour and contact.

use actix_web::HttpResponse;
use actix_web::http::header::CACHE_CONTROL;
use domain::catalog::{self, Brand, Color, LogoId, ProjectId, Seller};
use domain::{Context, Fault, Rejection};
use maud::{Markup, html};

use super::assets::file;
use super::form::Form;
use super::layout::bare_document;
use crate::deadline::with_deadline;
use crate::error::Reply;
use crate::extract::{Cx, PathId};

/// Of the stylesheet's backgrounds, the darkest light one and the lightest dark one.
const LIGHT_BACKGROUND: Color = Color::new(0xe6, 0xe7, 0xea);
const DARK_BACKGROUND: Color = Color::new(0x30, 0x34, 0x3c);

pub(crate) fn logo_path(id: LogoId) -> String {
    format!("/logos/{id}")
}

/// The seller of a buyer's page, if that is known.
#[derive(Default)]
pub(super) struct Branding(Option<Seller>);

impl Branding {
    pub(super) async fn of(cx: &Context, project: Option<ProjectId>) -> Result<Self, Fault> {
        Ok(Self(with_deadline(catalog::seller(cx, project)).await?))
    }

    /// A mistyped link still leads to a page that works.
    pub(super) async fn named_by(cx: &Context, form: &Form) -> Result<Self, Fault> {
        Self::of(cx, form.choice("project").unwrap_or_default()).await
    }

    pub(super) fn portal_path(&self) -> String {
        match &self.0 {
            Some(seller) => format!("/portal?project={}", seller.project_id),
            None => "/portal".to_owned(),
        }
    }

    /// Keeps a form's answer in this seller's look.
    pub(super) fn hidden_field(&self) -> Markup {
        html! {
            @if let Some(seller) = &self.0 { input type="hidden" name="project" value=(seller.project_id); }
        }
    }

    pub(super) fn page(&self, title: &str, content: Markup) -> Markup {
        let unbranded = Brand::default();
        let brand = self.0.as_ref().map_or(&unbranded, |seller| &seller.brand);
        let logo = self
            .0
            .as_ref()
            .and_then(|seller| seller.logo_id)
            .map(logo_path);

        let head = html! {
            title { (title) @if let Some(name) = &brand.seller_name { " · " (name) } }
            link rel="icon" href=(logo.as_deref().unwrap_or("data:,"));
            @if let Some(color) = brand.accent_color {
                link rel="stylesheet" href={ "/assets/accent.css?color=" (color.to_string().trim_start_matches('#')) };
            }
        };
        let body = html! {
            main.lone {
                @if logo.is_some() || brand.seller_name.is_some() {
                    p.seller {
                        @if let Some(path) = &logo { img src=(path) alt=""; }
                        @if let Some(name) = &brand.seller_name { bdi { (name) } }
                    }
                }
                h1 { bdi { (title) } }
                (content)
                (contact(brand))
            }
        };
        bare_document(head, body)
    }
}

fn contact(brand: &Brand) -> Markup {
    html! {
        @if brand.support_email.is_some() || brand.website_url.is_some() {
            div.contact {
                @if let Some(email) = &brand.support_email {
                    p.muted { "Need help? Write to " a href=(mailto(email)) { bdi { (email) } } "." }
                }
                @if let Some(url) = &brand.website_url {
                    p { a href=(url) rel="noreferrer" { (site_name(url)) } }
                }
            }
        }
    }
}

/// An address may hold `?` and `&`, which would start a mail's headers.
fn mailto(email: &str) -> String {
    let encoded: String = form_urlencoded::byte_serialize(email.as_bytes()).collect();
    format!("mailto:{}", encoded.replace("%40", "@"))
}

fn site_name(url: &str) -> &str {
    let (_scheme, rest) = url.split_once("://").unwrap_or_default();
    rest.trim_end_matches('/')
}

/// The pages' policy allows no inline style, so a colour comes as a stylesheet.
pub(crate) async fn accent_stylesheet(query: Form) -> Reply {
    let color: Color = format!("#{}", query.raw("color")).parse()?;

    let on_light = color.readable_on(LIGHT_BACKGROUND);
    let on_dark = color.readable_on(DARK_BACKGROUND);
    let text = color.text_color();
    let css = format!(
        "html:root {{ --accent: light-dark({on_light}, {on_dark}); --fill: {color}; --on-fill: {text}; \
         --fill-edge: color-mix(in srgb, {color}, var(--accent)); }}"
    );
    Ok(file("text/css; charset=utf-8", css))
}

pub(crate) async fn logo(cx: Cx, PathId(id): PathId<LogoId>) -> Reply {
    let logo = with_deadline(catalog::logo(&cx, id)).await?;
    let logo = logo.ok_or(Rejection::NotFound("logo"))?;

    Ok(HttpResponse::Ok()
        .content_type(logo.media_type())
        .insert_header((CACHE_CONTROL, "public, max-age=31536000, immutable"))
        .body(logo.picture().to_vec()))
}
