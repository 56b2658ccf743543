//! The `users` and `logins` tables.

use diesel::prelude::*;
use domain::access::{Grant, LoginRepository, Role, User, UserId, UserRepository};
use domain::catalog::ProjectId;
use domain::time::Time;
use domain::{Digest, Fault, PageRequest, Secret};

use super::{convert_all, list_page};
use crate::column::{Amount, At, Id, named};
use crate::connection::{Db, query};
use crate::schema::{logins, users};

#[derive(Queryable, Insertable)]
#[diesel(table_name = users, treat_none_as_default_value = false)]
pub(super) struct UserRow {
    id: Id,
    email: String,
    password_hash: String,
    role: String,
    project_id: Option<Id>,
    created_at: At,
}

#[derive(Insertable)]
#[diesel(table_name = logins, treat_none_as_default_value = false)]
struct LoginRow {
    digest: Id,
    user_id: Id,
    expires_at: At,
}

impl TryFrom<UserRow> for User {
    type Error = Fault;

    fn try_from(row: UserRow) -> Result<Self, Fault> {
        let grant = Grant::new(named(&row.role)?, row.project_id.map(Id::typed));
        Ok(Self::new(
            row.id.typed(),
            row.email,
            grant,
            row.created_at.get(),
        ))
    }
}

impl UserRepository for Db {
    fn insert(&mut self, user: &User, hash: &Secret) -> Result<(), Fault> {
        let row = UserRow {
            id: Id::of(user.id),
            email: user.email.clone(),
            password_hash: hash.expose().to_owned(),
            role: user.grant.role.to_string(),
            project_id: user.grant.project_id.map(Id::of),
            created_at: At(user.created_at),
        };

        let insert = diesel::insert_into(users::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn find_by_email(&mut self, email: &str) -> Result<Option<(User, Secret)>, Fault> {
        let user = users::table
            .filter(users::email.eq(email))
            .select((users::all_columns, users::password_hash));
        let row: Option<(UserRow, String)> = query!(self, |conn| user.get_result(conn).optional())?;

        let Some((row, hash)) = row else {
            return Ok(None);
        };

        Ok(Some((row.try_into()?, hash.into())))
    }

    fn list(&mut self, project: Option<ProjectId>, page: PageRequest) -> Result<Vec<User>, Fault> {
        let rows: Vec<UserRow> = list_page!(self, users, project_id == project, page)?;
        convert_all(rows)
    }

    fn count_unconfined(&mut self, role: Role) -> Result<u64, Fault> {
        let has_role = users::role.eq(role.as_str());
        let count = users::table
            .filter(has_role.and(users::project_id.is_null()))
            .count();
        query!(self, |conn| count.get_result(conn)).map(Amount::get)
    }

    fn set_hash(&mut self, id: UserId, hash: &Secret) -> Result<(), Fault> {
        let update = diesel::update(users::table.find(Id::of(id)))
            .set(users::password_hash.eq(hash.expose()));
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn set_grant(&mut self, id: UserId, grant: Grant) -> Result<(), Fault> {
        let update = diesel::update(users::table.find(Id::of(id))).set((
            users::role.eq(grant.role.as_str()),
            users::project_id.eq(grant.project_id.map(Id::of)),
        ));
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn delete(&mut self, id: UserId) -> Result<(), Fault> {
        let delete = diesel::delete(users::table.find(Id::of(id)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }
}

impl LoginRepository for Db {
    fn insert(&mut self, digest: Digest, user: UserId, expires_at: Time) -> Result<(), Fault> {
        let row = LoginRow {
            digest: digest.into(),
            user_id: Id::of(user),
            expires_at: At(expires_at),
        };

        let insert = diesel::insert_into(logins::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn user(&mut self, digest: Digest, now: Time) -> Result<Option<User>, Fault> {
        let login = logins::table
            .find(Id::from(digest))
            .filter(logins::expires_at.gt(At(now)));
        let user = users::table.filter(users::id.eq_any(login.select(logins::user_id)));

        let row = query!(self, |conn| user.first::<UserRow>(conn).optional())?;
        row.map(User::try_from).transpose()
    }

    fn delete(&mut self, digest: Digest) -> Result<(), Fault> {
        let delete = diesel::delete(logins::table.find(Id::from(digest)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }

    fn delete_all(&mut self, user: UserId) -> Result<(), Fault> {
        let delete = diesel::delete(logins::table.filter(logins::user_id.eq(Id::of(user))));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }

    fn prune(&mut self, now: Time) -> Result<(), Fault> {
        let delete = diesel::delete(logins::table.filter(logins::expires_at.le(At(now))));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }
}
