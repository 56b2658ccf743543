//! The forms and buttons on a project's page.

use actix_web::web;
use domain::catalog::{self, ProjectId};
use domain::{Rejection, signing};

use super::project::page;
use super::projects::apply;
use super::visit::Visit;
use crate::error::Reply;
use crate::extract::{PathId, path_id};
use crate::pages::form::Form;
use crate::pages::layout::go_to;

pub(super) async fn saved<T>(
    visit: &Visit,
    id: ProjectId,
    form: Form,
    result: Result<T, Rejection>,
) -> Reply {
    match result {
        Ok(_) => Ok(go_to(format!("/admin/projects/{id}?saved"))),
        Err(rejection) => page(visit, id, form.refused(rejection)?).await,
    }
}

pub(crate) async fn save(visit: Visit, PathId(id): PathId<ProjectId>, form: Form) -> Reply {
    let result = catalog::update_project(&visit.cx, visit.actor(), id, apply(&form)).await?;
    saved(&visit, id, form, result).await
}

pub(crate) async fn delete(visit: Visit, PathId(id): PathId<ProjectId>) -> Reply {
    match catalog::delete_project(&visit.cx, visit.actor(), id).await? {
        Ok(()) => Ok(go_to("/admin/projects?deleted")),
        refused => saved(&visit, id, Form::default(), refused).await,
    }
}

pub(crate) async fn add_signing_key(visit: Visit, PathId(id): PathId<ProjectId>) -> Reply {
    let result = signing::add_signing_key(&visit.cx, visit.actor(), id).await?;
    saved(&visit, id, Form::default(), result).await
}

pub(crate) async fn activate_signing_key(visit: Visit, path: web::Path<(String, String)>) -> Reply {
    let id = path_id(&path.0)?;
    let kid = path.1.clone();

    let result = signing::activate_signing_key(&visit.cx, visit.actor(), id, kid).await?;
    saved(&visit, id, Form::default(), result).await
}

pub(crate) async fn withdraw_signing_key(visit: Visit, path: web::Path<(String, String)>) -> Reply {
    let id = path_id(&path.0)?;
    let kid = path.1.clone();

    let result = signing::withdraw_signing_key(&visit.cx, visit.actor(), id, kid).await?;
    saved(&visit, id, Form::default(), result).await
}
