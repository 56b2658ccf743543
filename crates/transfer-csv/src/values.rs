//! The usual spellings of numbers, of yes and no, and of a key's state.

use domain::license::Status;
use unicode_normalization::UnicodeNormalization;

use crate::limits::excerpt;

/// The same for text that differs only in case, or in how its letters are encoded.
pub(crate) fn comparable(text: &str) -> String {
    if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.nfkc().collect::<String>().to_lowercase()
    }
}

pub(crate) fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// `words` are in lower case, with commas between them.
pub(crate) fn is_one_of(text: &str, words: &str) -> bool {
    const LONGEST_WORD: usize = 60;

    if text.len() > LONGEST_WORD {
        return false;
    }
    if text.is_ascii() {
        // As bytes, which splits several times as fast.
        let mut words = words.as_bytes().split(|byte| *byte == b',');
        return words.any(|word| word.eq_ignore_ascii_case(text.as_bytes()));
    }

    let text = comparable(text);
    words.split(',').any(|word| word == text)
}

/// What a spreadsheet shows for a formula that failed, or for a value too wide for its column.
pub(crate) fn is_error_value(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else {
        return text.starts_with("Err:5");
    };

    let is_error_code = rest.ends_with(['!', '?']) && !rest.contains(char::is_lowercase);
    let is_too_wide = rest.len() > 1 && rest.bytes().all(|byte| byte == b'#');
    is_error_code || is_too_wide || is_one_of(rest, "n/a,nv,n/d,n/b,н/д,getting_data")
}

/// What people and databases write where there is no value.
pub(crate) fn is_nothing(text: &str) -> bool {
    // This is asked of nearly every cell.
    if text.len() > 4 && text.is_ascii() {
        return false;
    }

    text.is_empty() || is_one_of(text, "-,--,–,—,n/a,na,nan,null,none,nil,\\n")
}

pub(crate) fn is_endless(text: &str) -> bool {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return false;
    }

    is_nothing(text)
        || is_one_of(
            text,
            "unlimited,inf,infinite,∞,-1,never,lifetime,perpetual,forever,no limit,no expiry",
        )
}

/// A long number that a spreadsheet has rounded to something like `1.23E+15`.
pub(crate) fn is_mangled_number(text: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());

    let Some((mantissa, exponent)) = text.split_once("E+").or_else(|| text.split_once("e+")) else {
        return false;
    };

    is_digits(exponent) && mantissa.splitn(2, ['.', ',']).all(is_digits)
}

/// Reads a whole number. Files that use semicolons come from where a comma marks decimals.
pub(crate) fn whole<N: TryFrom<u64>>(text: &str, delimiter: u8) -> Result<N, String> {
    // Spreadsheets keep all digits of a number this small, even when they show an exponent.
    let plain = match text.replace(',', ".").parse::<f64>() {
        Ok(number) if is_mangled_number(text) && number.fract() == 0.0 && number < 1e6 => {
            number.to_string()
        }
        _ => text.nfkc().collect(),
    };
    let bare: String = plain
        .trim_start_matches('+')
        .chars()
        .filter(|c| !c.is_whitespace() && !"'’_".contains(*c))
        .collect();

    let mut groups: Vec<_> = bare.split(['.', ',']).collect();
    let thousands = if delimiter == b';' { '.' } else { ',' };
    match groups[..] {
        [_, last] if last.len() == 3 && !bare.contains(thousands) => {
            return Err(format!(
                "`{}` could have thousands or decimals; write it with digits only",
                excerpt(text)
            ));
        }
        [_, .., last] if last.len() != 3 && last.bytes().all(|digit| digit == b'0') => {
            groups.pop();
        }
        _ => {}
    }

    let is_grouped = groups.iter().skip(1).all(|group| group.len() == 3);
    if is_grouped
        && let Ok(number) = groups.concat().parse::<u64>()
        && let Ok(number) = N::try_from(number)
    {
        return Ok(number);
    }

    Err(format!(
        "`{}` is not a whole number within range",
        excerpt(text)
    ))
}

pub(crate) fn yes_or_no(text: &str) -> Result<bool, String> {
    const YES: &str = "1,1.0,1.00,yes,y,true,t,x,on,✓,✔,☑,✅,ja,wahr,oui,vrai,sí,si,verdadero";
    const NO: &str = "0,0.0,0.00,no,n,false,f,off,✗,✘,☐,❌,nein,falsch,non,faux,falso";

    if is_one_of(text, YES) {
        Ok(true)
    } else if is_nothing(text) || is_one_of(text, NO) {
        Ok(false)
    } else {
        Err(format!("`{}` is neither yes nor no", excerpt(text)))
    }
}

pub(crate) const ACTIVE: &str = "active,valid,enabled,sold,delivered,activated,granted,available,unused,\
    expiring,completed,complete,issued,redeemed,paid";

/// The state that a word means in any file. Revoking is final, so only words that leave no doubt do it.
pub(crate) fn status(text: &str) -> Option<Status> {
    const SUSPENDED: &str = "suspended,disabled,inactive,paused,blocked,disputed,on hold,on-hold,\
        cancelled,canceled,banned,deactivated,chargeback";

    if is_one_of(text, ACTIVE) || is_nothing(text) {
        Some(Status::Active)
    } else if is_one_of(text, SUSPENDED) {
        Some(Status::Suspended)
    } else if is_one_of(text, "revoked,refunded") {
        Some(Status::Revoked)
    } else if is_one_of(text, "expired") {
        Some(Status::Expired)
    } else {
        None
    }
}
