//! Using the pages without a browser.

use std::sync::Arc;

use domain::Context;
use domain::access::{self, Actor, Grant, Role};

use super::cheap_hash::CheapArgon2id;
use super::{Api, Reply, Shop};

pub(crate) const PASSWORD: &str = "correct horse";

impl Api {
    pub(crate) fn submit(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        self.send(
            "POST",
            path,
            url::form_urlencoded::Serializer::new(String::new())
                .extend_pairs(fields)
                .finish(),
        )
    }

    pub(crate) fn try_sign_in(&self, email: &str, password: &str) -> Reply {
        self.submit(
            "/admin/sign-in",
            &[("email", email), ("password", password)],
        )
    }

    /// This client with the cookie that `reply` sets.
    #[track_caller]
    pub(crate) fn with_login(&self, reply: &Reply) -> Self {
        let cookie = reply
            .header("set-cookie")
            .unwrap_or_else(|| panic!("not signed in: {reply:?}"));
        self.with_header("Cookie", cookie.split(';').next().unwrap())
    }

    pub(crate) fn is_signed_in(&self) -> bool {
        self.get("/admin").status == 200
    }
}

impl Reply {
    /// The code in the folded section with this summary.
    #[track_caller]
    fn code_under(&self, summary: &str) -> String {
        let (_, section) = self
            .text
            .split_once(&format!("<summary>{summary}</summary>"))
            .unwrap();
        let code = section
            .split("code>")
            .nth(1)
            .unwrap()
            .trim_end_matches("</");
        code.replace("&quot;", "\"")
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&amp;", "&")
    }

    /// The value of the hidden field called `name`.
    #[track_caller]
    pub(crate) fn hidden(&self, name: &str) -> String {
        let field = format!("name=\"{name}\" value=\"");
        let (_, rest) = self
            .text
            .split_once(&field)
            .unwrap_or_else(|| panic!("{}", self.text));
        rest.split('"').next().unwrap().to_owned()
    }
}

impl Shop<app::Server> {
    /// Adds a user with [`PASSWORD`], and signs them in.
    pub(crate) fn user(&self, email: &str, role: &str, project: Option<&str>) -> Api {
        let grant = Grant::new(role.parse().unwrap(), project.map(|id| id.parse().unwrap()));
        let cx = self.server.context().clone();
        let cx = cx.with_password_hasher(Arc::new(CheapArgon2id));
        add_user(&cx, email, grant);

        self.root
            .with_login(&self.root.try_sign_in(email, PASSWORD))
    }

    /// Adds an admin whose [`PASSWORD`] is hashed by the program's own hasher, at its full cost.
    pub(crate) fn add_admin_with_slow_hash(&self, email: &str) {
        add_user(self.server.context(), email, Grant::new(Role::Admin, None));
    }

    /// Adds `owner@example.com` as an admin of all projects, and signs them in.
    pub(crate) fn owner(&self) -> Api {
        self.user("owner@example.com", "admin", None)
    }

    /// What a new viewer finds under `summary` on the item's page.
    pub(crate) fn code_on_item_page(&self, summary: &str) -> String {
        let viewer = self.user("ada@example.com", "viewer", None);
        let page = viewer.get(&format!("/admin/items/{}", self.item));
        page.code_under(summary)
    }
}

fn add_user(cx: &Context, email: &str, grant: Grant) {
    let password = PASSWORD.to_owned().into();
    let added = access::create_user(cx, Actor::operator("tests"), email.into(), &password, grant);
    added.unwrap().unwrap();
}

impl Api {
    /// Makes an admin token in the dashboard, and returns its text.
    pub(crate) fn make_token(&self, name: &str) -> String {
        let page = self
            .submit(
                "/admin/team/tokens/new",
                &[("name", name), ("role", "admin")],
            )
            .text;
        let start = page.find("kst_").expect("the page shows a token");
        page[start..].split('<').next().unwrap().to_owned()
    }
}
