//! Every setting, as a flag and a variable. These lists are also their reference in `--help`.

mod database;
mod secret;
mod serve;

pub(crate) use self::database::DatabaseSettings;
pub(crate) use self::secret::SecretSetting;
pub(crate) use self::serve::{DEFAULT_LISTEN, ServeSettings, local_url};
