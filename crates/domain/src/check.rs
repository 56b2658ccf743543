//! Checks that many fields share.

use std::ops::RangeInclusive;

use crate::Invalid;

/// The longest name of a person or a thing, in characters.
pub(crate) const NAME_LENGTH: usize = 255;

/// The largest count that any limit may be set to.
pub(crate) const LARGEST_COUNT: u32 = i32::MAX as u32;

/// At most `longest` characters, and no NUL, which PostgreSQL cannot store.
pub fn text(field: &'static str, value: &str, longest: usize) -> Result<(), Invalid> {
    if value.contains('\0') {
        return Err(Invalid::new(field, "must not contain a NUL character"));
    }

    if value.len() > longest && value.chars().count() > longest {
        return Err(Invalid::new(
            field,
            format!("must be at most {longest} characters"),
        ));
    }

    Ok(())
}

pub(crate) fn optional_text(
    field: &'static str,
    value: &Option<String>,
    longest: usize,
) -> Result<(), Invalid> {
    match value {
        Some(value) => text(field, value, longest),
        None => Ok(()),
    }
}

/// As [`text`], and not blank.
pub fn filled(field: &'static str, value: &str, longest: usize) -> Result<(), Invalid> {
    text(field, value, longest)?;
    if value.trim().is_empty() {
        return Err(Invalid::new(field, "must not be blank"));
    }

    Ok(())
}

/// Shaped like an address. Whether it is real shows when mail is sent to it.
pub fn email(field: &'static str, value: &str) -> Result<(), Invalid> {
    text(field, value, 320)?;

    let has_both_parts = value
        .rsplit_once('@')
        .is_some_and(|(user, host)| !user.is_empty() && !host.is_empty());
    if !has_both_parts || value.contains(|c: char| c.is_whitespace() || c.is_control()) {
        return Err(Invalid::new(
            field,
            "must be an e-mail address such as ada@example.com",
        ));
    }

    Ok(())
}

pub(crate) fn idempotency_key(value: &str) -> Result<(), Invalid> {
    filled("Idempotency-Key", value, 255)
}

pub(crate) fn order_id(value: &str) -> Result<(), Invalid> {
    filled("order_id", value, 255)
}

/// A payment's or a subscription's id. It has room for a [`shop_id`] and the name of its shop.
pub(crate) fn sale_id(field: &'static str, value: &Option<String>) -> Result<(), Invalid> {
    let Some(value) = value else {
        return Ok(());
    };

    filled(field, value, 600)?;
    if value.trim() != value {
        return Err(Invalid::new(field, "must not start or end with a space"));
    }
    Ok(())
}

/// Two of a shop's ids share an index entry, which PostgreSQL limits to about 2,700 bytes.
pub(crate) fn shop_id(value: &str) -> Result<(), Invalid> {
    const LONGEST_BYTES: usize = 1000;

    if value.len() > LONGEST_BYTES {
        return Err(Invalid::new(
            "id",
            format!("must be at most {LONGEST_BYTES} bytes"),
        ));
    }

    text("id", value, 500)
}

/// Catches an API key or a URL that was pasted where Stripe's id or secret belongs.
pub(crate) fn stripe_name(field: &'static str, value: &str, prefix: &str) -> Result<(), Invalid> {
    text(field, value, 255)?;

    let is_well_formed = value
        .strip_prefix(prefix)
        .is_some_and(|rest| !rest.is_empty() && !rest.contains(char::is_whitespace));
    if !is_well_formed {
        return Err(Invalid::new(
            field,
            format!("must start with {prefix} and have no spaces"),
        ));
    }

    Ok(())
}

/// Within `range`, if there is a value.
pub fn within<N: PartialOrd + std::fmt::Display>(
    field: &'static str,
    value: impl Into<Option<N>>,
    range: RangeInclusive<N>,
) -> Result<(), Invalid> {
    match value.into() {
        Some(value) if !range.contains(&value) => Err(Invalid::new(
            field,
            format!("must be from {} to {}", range.start(), range.end()),
        )),
        _ => Ok(()),
    }
}

/// Finds the choice that `text` names, or lists the names that there are.
pub(crate) fn one_of<T: Copy>(
    field: &'static str,
    text: &str,
    choices: &[T],
    name: impl Fn(T) -> &'static str,
) -> Result<T, Invalid> {
    for &choice in choices {
        if name(choice) == text {
            return Ok(choice);
        }
    }

    let names: Vec<_> = choices.iter().copied().map(name).collect();
    let problem = format!("must be one of {}", names.join(", "));
    Err(Invalid::new(field, problem))
}
