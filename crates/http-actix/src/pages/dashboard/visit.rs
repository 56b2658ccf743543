//! A signed-in user's request.

use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::{FromRequest, HttpMessage, HttpRequest, web};
use domain::access::{Actor, Permission, User};
use domain::{Context, Fault, PageRequest, license};
use maud::{Markup, html};

use crate::error::ApiError;
use crate::pages::widgets::notice;

/// A signed-in user's request for a page.
pub struct Visit {
    pub(super) cx: Context,
    pub(super) user: User,
    pub(super) request: HttpRequest,
}

impl FromRequest for Visit {
    type Error = ApiError;
    type Future = Ready<Result<Self, ApiError>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let cx = request.app_data::<web::Data<Context>>();
        let user = request.extensions().get::<User>().cloned();
        let (Some(cx), Some(user)) = (cx, user) else {
            let fault = Fault::internal("this route's guard names no user");
            return ready(Err(fault.into()));
        };

        ready(Ok(Self {
            cx: cx.get_ref().clone(),
            user,
            request: request.clone(),
        }))
    }
}

impl Visit {
    /// The ports that use cases are called with.
    pub fn context(&self) -> &Context {
        &self.cx
    }

    /// The user, for a use case to check.
    pub fn actor(&self) -> Actor {
        match self.request.extensions().get::<Actor>() {
            Some(with_ticket) => with_ticket.clone(),
            None => self.user.actor(),
        }
    }

    pub(super) fn is_admin(&self) -> bool {
        self.actor().may(Permission::Administer)
    }

    pub(super) fn manages_keys(&self) -> bool {
        self.actor().may(Permission::ManageKeys)
    }

    pub(super) fn base_url(&self) -> String {
        crate::extract::base_url(&self.request)
    }

    /// Until there is a key, each form leads on to the next.
    pub(super) async fn is_first_run(&self) -> Result<bool, ApiError> {
        let first = PageRequest::new(Some(1), None)?;
        let keys = license::list(&self.cx, self.actor(), Default::default(), first).await??;
        Ok(keys.entries.is_empty())
    }

    pub(super) async fn first_run_step(&self, step: u8, text: &str) -> Result<Markup, ApiError> {
        if !self.is_first_run().await? {
            return Ok(html! {});
        }

        let content = html! { strong { "Step " (step) " of 3. " } (text) };
        Ok(notice("", content))
    }
}
