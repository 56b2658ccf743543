//! A PostgreSQL URL, split as libpq splits it. That differs from the web's way: a password may hold
//! `?` and `#`, and there may be several hosts.

use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

/// Without these, libpq waits for minutes on a host that has vanished.
const DEFAULTS: [(&str, &str); 3] = [
    ("connect_timeout", "3"),
    ("tcp_user_timeout", "10000"),
    ("keepalives_idle", "30"),
];

/// It has no `Debug`, since it may hold a password.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Url(String);

impl Url {
    pub(crate) fn new(text: &str) -> Self {
        let mut url = Self(text.to_owned());

        // Hosted services add this for Prisma, and libpq refuses it.
        if let Some(query) = url.query()
            && query.contains("pgbouncer=")
        {
            let others: Vec<_> = query
                .split('&')
                .filter(|pair| !pair.starts_with("pgbouncer="))
                .collect();
            url = Self(format!(
                "{}{}",
                &text[..text.len() - query.len()],
                others.join("&")
            ));
        }

        for (name, value) in DEFAULTS {
            if url.parameter(name).is_none() {
                url = url.with(name, value);
            }
        }
        url
    }

    pub(super) fn as_str(&self) -> &str {
        &self.0
    }

    /// Sets a parameter. libpq takes the last value that it reads.
    pub(super) fn with(&self, name: &str, value: &str) -> Self {
        let separator = match self.query() {
            None => "?",
            Some(query) if query.is_empty() || query.ends_with('&') => "",
            Some(_) => "&",
        };

        let value = utf8_percent_encode(value, NON_ALPHANUMERIC);
        Self(format!("{}{separator}{name}={value}", self.0))
    }

    pub(super) fn parameter(&self, name: &str) -> Option<String> {
        let mut pairs = self
            .query()?
            .split('&')
            .filter_map(|pair| pair.split_once('='));

        let (_, value) = pairs.rfind(|(key, _)| *key == name)?;
        Some(decoded(value))
    }

    /// One URL for each host that this one names, in its order.
    pub(super) fn for_each_host(&self) -> Vec<Self> {
        let authority = self.after_credentials().split(['/', '?']).next();
        let (hosts, ports) = authority
            .unwrap_or_default()
            .split(',')
            .map(host_and_port)
            .unzip();

        let hosts = self.list("host").unwrap_or(hosts);
        let ports = self.list("port").unwrap_or(ports);
        let is_paired = ports.len() == 1 || ports.len() == hosts.len();
        if hosts.len() == 1 || !is_paired || self.parameter("hostaddr").is_some() {
            return vec![self.clone()];
        }

        let mut urls = Vec::new();
        for (host, port) in hosts.iter().zip(ports.iter().cycle()) {
            urls.push(self.with("host", host).with("port", port));
        }
        urls
    }

    /// The host and port, where this is one of several.
    pub(crate) fn host_name(&self) -> Option<String> {
        Some(format!(
            "{}:{}",
            self.parameter("host")?,
            self.parameter("port")?
        ))
    }

    fn list(&self, name: &str) -> Option<Vec<String>> {
        let values = self.parameter(name)?;
        Some(values.split(',').map(str::to_owned).collect())
    }

    fn query(&self) -> Option<&str> {
        let (_, query) = self.after_credentials().split_once('?')?;
        Some(query)
    }

    fn after_credentials(&self) -> &str {
        let (_, rest) = self.0.split_once("://").unwrap_or_default();

        match rest.split_once('@') {
            Some((credentials, after)) if !credentials.contains('/') => after,
            _ => rest,
        }
    }
}

/// Either may be empty. An IPv6 address stands in brackets.
fn host_and_port(text: &str) -> (String, String) {
    let (host, port) = match text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((host, rest)) => (host, rest.trim_start_matches(':')),
        None => text.split_once(':').unwrap_or((text, "")),
    };

    (decoded(host), port.to_owned())
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parameter_is_added_to_the_query_whatever_the_password_holds() {
        for (url, longer) in [
            (
                "postgres://ada:a?b@db/keys",
                "postgres://ada:a?b@db/keys?x=1",
            ),
            ("postgres://db/keys?y=a@b", "postgres://db/keys?y=a@b&x=1"),
            ("postgres://db?", "postgres://db?x=1"),
            ("postgres://db/?y=2&", "postgres://db/?y=2&x=1"),
        ] {
            assert_eq!(Url(url.into()).with("x", "1").as_str(), longer);
        }
    }

    #[test]
    fn each_host_gets_its_own_port() {
        let hosts = |url| {
            let place = |url: &Url| {
                ["host", "port"]
                    .map(|name| url.parameter(name).unwrap())
                    .join(" ")
            };
            Vec::from_iter(Url::new(url).for_each_host().iter().map(place))
        };

        assert_eq!(
            hosts("postgres://ada:x,y@a:1,[::1]:2,%2Frun/keys"),
            ["a 1", "::1 2", "/run "]
        );
        assert_eq!(hosts("postgres:///keys?host=a,b&port=1"), ["a 1", "b 1"]);
        assert_eq!(hosts("postgres://a,b/keys?port=1%2C2"), ["a 1", "b 2"]);
    }

    #[test]
    fn a_default_gives_way_only_to_a_real_parameter() {
        let timeout = |url| Url::new(url).parameter("connect_timeout").unwrap();

        assert_eq!(timeout("postgres://db/keys?connect_timeout=9"), "9");
        assert_eq!(timeout("postgres://ada:?connect_timeout=9@db/keys"), "3");
    }
}
