//! Editing the text within a key's metadata, so that it stays JSON.

use super::HIDDEN;

/// Lets `visit` change each name, string and number. All else stays byte for byte.
pub(super) fn visit_values(json: &mut String, visit: &mut dyn FnMut(&mut String)) {
    let mut edited = String::with_capacity(json.len());
    let mut rest = json.as_str();

    while let Some(start) = rest.find(|c| !is_structure(c)) {
        edited += &rest[..start];
        rest = &rest[start..];

        let (literal, after) = rest.split_at(literal_length(rest));
        rest = after;

        match edited_value(literal, visit) {
            Some(value) => edited += &serde_json::Value::String(value).to_string(),
            None => edited += literal,
        }
    }

    *json = edited + rest;
}

fn is_structure(c: char) -> bool {
    "{}[],: \t\r\n".contains(c)
}

/// The length of the string, number or word that `json` starts with.
fn literal_length(json: &str) -> usize {
    if !json.starts_with('"') {
        return json.find(is_structure).unwrap_or(json.len());
    }

    let mut bytes = json.bytes().enumerate().skip(1);
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'"' => return index + 1,
            b'\\' => {
                bytes.next();
            }
            _ => {}
        }
    }
    json.len()
}

/// The literal's new value, if `visit` changes it.
fn edited_value(literal: &str, visit: &mut dyn FnMut(&mut String)) -> Option<String> {
    let original = if literal.starts_with('"') {
        match serde_json::from_str(literal) {
            Ok(text) => text,
            Err(_) => return Some(HIDDEN.to_owned()),
        }
    } else {
        literal.to_owned()
    };

    let mut value = original.clone();
    visit(&mut value);

    if value == original { None } else { Some(value) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn without_42(json: &str) -> String {
        let mut json = json.to_owned();
        visit_values(&mut json, &mut |text| *text = text.replace("42", "*"));
        json
    }

    #[test]
    fn names_strings_and_numbers_are_edited() {
        let json = r#"{"42": ["\"\u00342", 42], "a": 42, "a": null}"#;

        assert_eq!(
            without_42(json),
            r#"{"*": ["\"*", "*"], "a": "*", "a": null}"#
        );
    }

    #[test]
    fn what_is_not_edited_stays_byte_for_byte() {
        let json = "{ \"\\u00e9\\\\\" :\n1.10e+900 }";

        assert_eq!(without_42(json), json);
    }
}
