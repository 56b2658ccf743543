//! The hidden field by which a form that is sent twice counts once.

use maud::{Markup, PreEscaped, html};

const NAME: &str = "once";

/// Gives every form that posts the field, so that no page can forget it, a team's own neither.
/// Users' text is escaped, and holds no tag.
pub(super) fn added_to_forms(page: Markup) -> Markup {
    let field = html! { input type="hidden" name=(NAME) value=(uuid::Uuid::new_v4()); };

    let mut marked = String::with_capacity(page.0.len());
    for piece in page.0.split_inclusive('>') {
        marked += piece;

        let tag = piece.rsplit('<').next().unwrap_or_default();
        if tag.starts_with("form ")
            && tag.contains(r#"method="post""#)
            && !tag.contains("multipart/")
        {
            marked += &field.0;
        }
    }
    PreEscaped(marked)
}

pub(crate) fn is_in(body: &[u8]) -> bool {
    form_urlencoded::parse(body).any(|(name, _)| name == NAME)
}
