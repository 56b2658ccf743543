//! A signed-in user's request, and the frame that their pages are shown in.

use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::http::StatusCode;
use actix_web::{FromRequest, HttpMessage, HttpRequest, HttpResponse, web};
use domain::access::{Actor, Permission, User};
use domain::catalog::{self, Item, Project};
use domain::{Context, Fault, Page, PageRequest, overview};
use maud::{Markup, html};

use crate::HttpSettings;
use crate::error::ApiError;
use crate::pages::form::Form;
use crate::pages::layout::{document, respond};
use crate::pages::widgets::{action, notice};

const SECTIONS: [(&str, &str); 6] = [
    ("/admin", "Overview"),
    ("/admin/keys", "Keys"),
    ("/admin/items", "Items"),
    ("/admin/projects", "Projects"),
    ("/admin/events", "Audit log"),
    ("/admin/team", "Team"),
];

pub(crate) struct Visit {
    pub(super) cx: Context,
    pub(super) user: User,
    pub(super) request: HttpRequest,
}

impl FromRequest for Visit {
    type Error = ApiError;
    type Future = Ready<Result<Self, ApiError>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let cx = request.app_data::<web::Data<Context>>().map(|cx| cx.get_ref().clone());
        let found = cx.zip(request.extensions().get::<User>().cloned());
        let visit = found.map(|(cx, user)| Self { cx, user, request: request.clone() });
        ready(visit.ok_or_else(|| Fault::internal("this route's guard names no user").into()))
    }
}

impl Visit {
    pub(super) fn actor(&self) -> Actor {
        self.user.actor()
    }

    pub(super) fn is_admin(&self) -> bool {
        self.actor().may(Permission::Administer)
    }

    pub(super) fn manages_keys(&self) -> bool {
        self.actor().may(Permission::ManageKeys)
    }

    /// The server's URL: as configured, or else as this browser reached it.
    pub(super) fn base_url(&self) -> String {
        let configured =
            self.request.app_data::<web::Data<HttpSettings>>().and_then(|it| it.public_url.clone());
        let connection = self.request.connection_info();
        configured.unwrap_or_else(|| format!("{}://{}", connection.scheme(), connection.host()))
    }

    /// The newest thousand projects, for names and choices.
    pub(super) async fn projects(&self) -> Result<Vec<Project>, ApiError> {
        Ok(catalog::list_projects(&self.cx, self.actor(), PageRequest::large(None)).await??.entries)
    }

    /// The newest thousand items, for names and choices.
    pub(super) async fn items(&self) -> Result<Vec<Item>, ApiError> {
        Ok(catalog::list_items(&self.cx, self.actor(), None, PageRequest::large(None))
            .await??
            .entries)
    }

    /// Until there is a key, each form leads on to the next.
    pub(super) async fn is_first_run(&self) -> Result<bool, ApiError> {
        Ok(overview::overview(&self.cx, self.actor()).await??.keys == 0)
    }

    pub(super) async fn first_run_step(&self, step: u8, text: &str) -> Result<Markup, ApiError> {
        Ok(
            html! { @if self.is_first_run().await? { (notice("", html! { strong { "Step " (step) " of 3. " } (text) })) } },
        )
    }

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
                    @if !cursor.is_empty() { a.button.quiet href={ "?" (filters.join("&")) } { "Newest" } }
                    @if let Some(next) = page.next_cursor {
                        a.button.quiet rel="next" href={ "?" (filters.join("&")) "&cursor=" (next) } { "Older" }
                    }
                }
            }
        }
    }

    pub(super) fn page(&self, title: &str, buttons: Markup, content: Markup) -> HttpResponse {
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
        self.framed(form.status(), title, buttons, html! { (form.complaint()) (content) })
    }

    fn framed(
        &self,
        status: StatusCode,
        title: &str,
        buttons: Markup,
        content: Markup,
    ) -> HttpResponse {
        let path = self.request.path().replace("/webhooks", "/projects");
        let current =
            SECTIONS.iter().rfind(|(start, _)| path.starts_with(start)).map(|(start, _)| start);
        respond(
            status,
            document(
                title,
                html! {
                    a.skip href="#content" { "Skip to the content" }
                    div.shell {
                        header.side { div {
                            a.brand href="/admin" { img src="/assets/icon.svg" alt="" width="24" height="24"; "Keystile" }
                            nav aria-label="Sections" {
                                @for (start, name) in &SECTIONS { a href=(start) aria-current=[(current == Some(start)).then_some("page")] { (name) } }
                                a href="/docs" { "API reference" }
                            }
                            div.who {
                                p.muted { (self.user.email) br; (self.user.grant.role) }
                                (action("/admin/sign-out", "Sign out"))
                            }
                        } }
                        main #content {
                            div.head { h1 { (title) } div.row { (buttons) } }
                            @if self.request.query_string() == "saved" { (notice("good", "Saved.")) }
                            (content)
                        }
                    }
                },
            ),
        )
    }
}

/// The page of a list that the query asks for.
pub(super) fn asked_page(query: &Form) -> Result<PageRequest, ApiError> {
    Ok(PageRequest::new(None, query.choice("cursor")?)?)
}

/// Choices of project, after the choice of none if that has a text.
pub(super) fn project_choices(projects: &[Project], none: Option<&str>) -> Vec<(String, String)> {
    let projects =
        projects.iter().map(|project| (project.id.to_string(), project.settings.name.clone()));
    none.map(|text| (String::new(), text.to_owned())).into_iter().chain(projects).collect()
}

pub(super) fn project_name(projects: &[Project], id: Option<catalog::ProjectId>) -> &str {
    id.map_or("All projects", |id| {
        projects.iter().find(|it| it.id == id).map_or("", |it| &it.settings.name)
    })
}
