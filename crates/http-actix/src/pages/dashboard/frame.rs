//! What the dashboard's pages have around their content: navigation, heading and pager.

use actix_web::HttpResponse;
use actix_web::http::StatusCode;
use domain::{Page, PageRequest};
use maud::{Markup, html};

use super::visit::Visit;
use crate::HttpSettings;
use crate::error::ApiError;
use crate::pages::form::Form;
use crate::pages::layout::{document, respond};
use crate::pages::once;
use crate::pages::widgets::{action, notice};

const SECTIONS: [(&str, &str); 7] = [
    ("/admin", "Overview"),
    ("/admin/keys", "Keys"),
    ("/admin/sales", "Sales"),
    ("/admin/items", "Items"),
    ("/admin/projects", "Projects"),
    ("/admin/events", "Audit log"),
    ("/admin/team", "Team"),
];

/// Pages whose path does not begin with that of their section.
const SUBSECTIONS: [(&str, &str); 4] = [
    ("/admin/buyers", "/admin/sales"),
    ("/admin/releases", "/admin/items"),
    ("/admin/unmatched", "/admin/sales"),
    ("/admin/webhooks", "/admin/projects"),
];

/// A query that a form's redirect may end in, and what the page then says.
const NEWS: [(&str, &str); 4] = [
    ("saved", "Saved."),
    ("mailed", "Done. The key is on its way to the buyer."),
    ("settled", "The sale is settled, and this is its key."),
    ("deleted", "Deleted."),
];

impl Visit {
    /// Links to the newest entries of a list, and to the next older ones.
    pub(super) fn pager<T>(&self, page: &Page<T>) -> Markup {
        let pairs = self
            .request
            .query_string()
            .split('&')
            .filter(|pair| !pair.is_empty() && *pair != "saved");
        let (cursor, filters): (Vec<_>, Vec<_>) =
            pairs.partition(|pair| pair.starts_with("cursor="));

        html! {
            @if !cursor.is_empty() || page.next_cursor.is_some() {
                nav.row aria-label="Pages" {
                    @if !cursor.is_empty() {
                        a.button.quiet href={ "?" (filters.join("&")) } { "Newest" }
                    }
                    @if let Some(next) = page.next_cursor {
                        a.button.quiet rel="next" href={ "?" (filters.join("&")) "&cursor=" (next) } {
                            "Older"
                        }
                    }
                }
            }
        }
    }

    /// A page of the dashboard, with `buttons` beside its title.
    pub fn page(&self, title: &str, buttons: Markup, content: Markup) -> HttpResponse {
        self.framed(StatusCode::OK, title, buttons, content)
    }

    /// A page with a form on it, whose status and first line tell if it was refused.
    pub(super) fn form_page(
        &self,
        form: &Form,
        title: &str,
        buttons: Markup,
        content: Markup,
    ) -> HttpResponse {
        let content = html! { (form.problem_notice()) (content) };
        self.framed(form.status(), title, buttons, content)
    }

    fn framed(
        &self,
        status: StatusCode,
        title: &str,
        buttons: Markup,
        content: Markup,
    ) -> HttpResponse {
        let body = html! {
            a.skip href="#content" { "Skip to the content" }
            div.shell {
                (self.sidebar())
                main #content {
                    (self.search_box())
                    div.head { h1 { bdi { (title) } } div.row { (buttons) } }
                    @for (query, text) in NEWS {
                        @if self.request.query_string() == query { (notice("good", text)) }
                    }
                    (content)
                }
            }
        };
        respond(status, once::added_to_forms(document(title, body)))
    }

    fn search_box(&self) -> Markup {
        let mut pairs = form_urlencoded::parse(self.request.query_string().as_bytes());
        let typed = pairs.find(|(name, _)| name == "q" && self.request.path() == "/admin/keys");

        html! {
            form.search role="search" action="/admin/keys" {
                label.unseen for="search" { "Search keys" }
                input #search type="search" name="q" value=[typed.map(|(_, text)| text)] dir="auto"
                    spellcheck="false" placeholder="Key, name, e-mail, @domain, order or payment id";
                button.quiet { "Search" }
            }
        }
    }

    fn sidebar(&self) -> Markup {
        let mut sections = SECTIONS.to_vec();
        if let Some(settings) = HttpSettings::of(&self.request) {
            sections.extend(&settings.routes.sections);
        }

        let path = self.request.path();
        let parent = SUBSECTIONS
            .iter()
            .find(|(start, _)| path.starts_with(start));
        let path = parent.map_or(path, |(_, section)| section);
        let current = sections
            .iter()
            .map(|(start, _)| start)
            .rfind(|start| path.starts_with(*start));

        html! {
            header.side { div {
                a.brand href="/admin" {
                    img src="/assets/icon.svg" alt="" width="24" height="24"; "Keystile"
                }
                nav aria-label="Sections" {
                    @for (start, name) in &sections {
                        @let is_current = current == Some(start);
                        a href=(start) aria-current=[is_current.then_some("page")] { (name) }
                    }
                    a href="/docs" { "API reference" }
                }
                div.who {
                    p.muted { (self.user.email) br; (self.user.grant.role) }
                    (action("/admin/sign-out", "Sign out"))
                }
            } }
        }
    }
}

/// The page of a list that the query asks for.
pub(super) fn asked_page(query: &Form) -> Result<PageRequest, ApiError> {
    let cursor = query.choice("cursor")?;
    Ok(PageRequest::new(None, cursor)?)
}
