//! What a seller can say about a file, and what they are shown in order to say it.

use std::str::FromStr;

use super::{ImportRequest, Source, importable};
use crate::access::Actor;
use crate::license::Status;
use crate::{Context, Fault, Invalid, Rejection};

/// What a column is. It is written `HEADING=FIELD`, or `HEADING=` to leave the column out.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnChoice {
    /// The column's heading, or its number as in `#3`.
    pub heading: String,
    /// One of [`Outline::fields`].
    pub field: Option<String>,
}

impl FromStr for ColumnChoice {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let Some((heading, field)) = text.rsplit_once('=') else {
            return Err(Invalid::new(
                "column",
                "must be HEADING=FIELD, or HEADING= to leave it out",
            ));
        };

        let field = field.trim();
        Ok(Self {
            heading: heading.trim().to_owned(),
            field: (!field.is_empty()).then(|| field.to_owned()),
        })
    }
}

/// What a word in the status column means. It is written `VALUE=STATE`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct StatusChoice {
    /// The word, in any case. It is empty for empty cells.
    pub value: String,
    /// The state that keys with this word arrive in.
    pub state: Status,
}

impl FromStr for StatusChoice {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let Some((value, state)) = text.rsplit_once('=') else {
            return Err(Invalid::new("status", "must be VALUE=STATE"));
        };

        Ok(Self {
            value: value.trim().to_owned(),
            state: state.trim().to_lowercase().parse()?,
        })
    }
}

/// A file as far as it is understood.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outline {
    /// The sheets of a workbook that are not empty.
    pub sheets: Vec<String>,
    /// Whether the seller must choose one of them.
    pub is_sheet_unclear: bool,
    /// The columns, from the left.
    pub columns: Vec<ColumnOutline>,
    /// What a column can be said to be.
    pub fields: Vec<&'static str>,
    /// The words in the status column, each with its state if that is known.
    pub statuses: Vec<(String, Option<Status>)>,
}

/// One column of an [`Outline`].
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnOutline {
    /// The start of its heading.
    pub heading: String,
    /// What a [`ColumnChoice`] calls it.
    pub reference: String,
    /// The starts of a few of its values.
    pub samples: Vec<String>,
    /// What it is read as.
    pub field: Option<&'static str>,
    /// Whether it stops the import until the seller says what it is.
    pub is_unclear: bool,
}

/// Looks at a file for someone who may import it. It blocks, and stores nothing.
pub fn outline(
    cx: &Context,
    actor: Actor,
    request: &ImportRequest,
    source: Box<dyn Source>,
) -> Result<Result<Outline, Rejection>, Fault> {
    if let Err(rejection) = importable(cx, actor, request.item_id).wait()? {
        return Ok(Err(rejection));
    }

    Ok(Ok(cx.key_files()?.outline(source, &request.options)))
}
