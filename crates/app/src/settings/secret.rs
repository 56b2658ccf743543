//! A setting that can hold a secret, and so may be read from a file.

use std::ffi::OsStr;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context as _, bail, ensure};

/// What a setting and its `-file` twin were given.
pub(crate) struct SecretSetting<'a> {
    /// Without its dashes, as in `secret-key`.
    pub(crate) flag: &'static str,
    pub(crate) value: Option<&'a str>,
    pub(crate) file: Option<&'a Path>,
}

/// A setting's value. It has no `Debug`.
pub(crate) struct Given {
    pub(crate) text: String,
    /// The flag and variable that it came from, for messages.
    pub(crate) name: String,
}

impl SecretSetting<'_> {
    pub(crate) fn parse<T>(&self) -> anyhow::Result<Option<T>>
    where
        T: FromStr<Err: std::error::Error + Send + Sync + 'static>,
    {
        let Some(Given { text, name }) = self.read()? else {
            return Ok(None);
        };

        Ok(Some(text.parse().context(name)?))
    }

    /// A flag wins over a variable, as with every setting.
    pub(crate) fn read(&self) -> anyhow::Result<Option<Given>> {
        let file_flag = format!("{}-file", self.flag);
        let given = |value: &str| Given {
            text: value.to_owned(),
            name: name_of(self.flag),
        };

        let Some(file) = self.file else {
            return Ok(self.value.map(given));
        };
        let Some(value) = self.value else {
            return read_file(file, name_of(&file_flag)).map(Some);
        };

        match (
            is_from_variable(self.flag, value.as_ref()),
            is_from_variable(&file_flag, file.as_ref()),
        ) {
            (false, true) => Ok(Some(given(value))),
            (true, false) => read_file(file, name_of(&file_flag)).map(Some),
            _ => bail!(
                "{} and {} are both set; keep one",
                name_of(self.flag),
                name_of(&file_flag)
            ),
        }
    }
}

/// The path is not quoted, in case it is the secret itself.
fn read_file(file: &Path, name: String) -> anyhow::Result<Given> {
    let contents = std::fs::read_to_string(file)
        .with_context(|| format!("cannot read the file that {name} names"))?;

    let text = contents.trim_start_matches('\u{feff}').trim().to_owned();
    ensure!(!text.is_empty(), "the file that {name} names is empty");
    Ok(Given { text, name })
}

fn is_from_variable(flag: &str, value: &OsStr) -> bool {
    std::env::var_os(variable_of(flag)).is_some_and(|set| set == value)
}

fn name_of(flag: &str) -> String {
    format!("--{flag} ({})", variable_of(flag))
}

fn variable_of(flag: &str) -> String {
    format!("KEYSTILE_{}", flag.to_uppercase().replace('-', "_"))
}
