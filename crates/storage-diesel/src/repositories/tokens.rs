//! The `api_tokens` table.

use diesel::prelude::*;
use domain::access::{ApiToken, Grant, TokenId, TokenRepository};
use domain::catalog::ProjectId;
use domain::time::Time;
use domain::{Digest, Fault, PageRequest};

use super::{convert_all, list_page};
use crate::column::{At, Id, named};
use crate::connection::{Db, query};
use crate::schema::api_tokens;

#[derive(Queryable, Insertable)]
#[diesel(table_name = api_tokens, treat_none_as_default_value = false)]
struct TokenRow {
    id: Id,
    digest: Id,
    name: String,
    role: String,
    project_id: Option<Id>,
    created_at: At,
    expires_at: Option<At>,
    last_used_at: Option<At>,
    created_by: Option<Id>,
}

impl TryFrom<TokenRow> for ApiToken {
    type Error = Fault;

    fn try_from(row: TokenRow) -> Result<Self, Fault> {
        let grant = Grant::new(named(&row.role)?, row.project_id.map(Id::typed));
        let mut token = Self::new(row.id.typed(), row.name, grant, row.created_at.get());

        token.expires_at = row.expires_at.map(At::get);
        token.last_used_at = row.last_used_at.map(At::get);
        token.created_by = row.created_by.map(Id::typed);
        Ok(token)
    }
}

impl TokenRepository for Db {
    fn insert(&mut self, token: &ApiToken, digest: Digest) -> Result<(), Fault> {
        let row = TokenRow {
            id: Id::of(token.id),
            digest: digest.into(),
            name: token.name.clone(),
            role: token.grant.role.to_string(),
            project_id: token.grant.project_id.map(Id::of),
            created_at: At(token.created_at),
            expires_at: token.expires_at.map(At),
            last_used_at: token.last_used_at.map(At),
            created_by: token.created_by.map(Id::of),
        };

        let insert = diesel::insert_into(api_tokens::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn find(&mut self, id: TokenId) -> Result<Option<ApiToken>, Fault> {
        let token = api_tokens::table.find(Id::of(id));
        let row = query!(self, |conn| token.get_result::<TokenRow>(conn).optional())?;
        row.map(ApiToken::try_from).transpose()
    }

    fn find_by_digest(&mut self, digest: Digest) -> Result<Option<ApiToken>, Fault> {
        let token = api_tokens::table.filter(api_tokens::digest.eq(Id::from(digest)));
        let row = query!(self, |conn| token.get_result::<TokenRow>(conn).optional())?;
        row.map(ApiToken::try_from).transpose()
    }

    fn list(
        &mut self,
        project: Option<ProjectId>,
        page: PageRequest,
    ) -> Result<Vec<ApiToken>, Fault> {
        let rows: Vec<TokenRow> = list_page!(self, api_tokens, project_id == project, page)?;
        convert_all(rows)
    }

    fn mark_used(&mut self, id: TokenId, at: Time) -> Result<(), Fault> {
        let is_older = api_tokens::last_used_at
            .is_null()
            .or(api_tokens::last_used_at.lt(At(at)));
        let update = diesel::update(api_tokens::table.find(Id::of(id)).filter(is_older))
            .set(api_tokens::last_used_at.eq(At(at)));
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn delete(&mut self, id: TokenId) -> Result<(), Fault> {
        let delete = diesel::delete(api_tokens::table.find(Id::of(id)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }
}
