//! An HTTP server on loopback that notes each request and answers with a chosen status.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

use ureq::http::{HeaderMap, HeaderName};

use super::eventually;

#[derive(Debug, Clone)]
pub(crate) struct Received {
    pub(crate) path: String,
    pub(crate) headers: HeaderMap,
    pub(crate) body: String,
}

pub(crate) struct Receiver {
    pub(crate) url: String,
    requests: Arc<Mutex<Vec<Received>>>,
}

impl Receiver {
    /// The setting that lets a server send webhooks here.
    pub(crate) const ALLOW: (&str, &str) = ("KEYSTILE_WEBHOOK_ALLOW", "127.0.0.1");

    /// `status` is given the number of earlier requests. A status of 0 never answers.
    pub(crate) fn start(status: impl Fn(usize) -> u16 + Send + 'static) -> Self {
        Self::answering(move |earlier, _| (status(earlier), String::new()))
    }

    /// As `start`, with a body for each answer. Every answer names this server as its `Location`,
    /// and a 429 gives its body as its `Retry-After`.
    pub(crate) fn answering(
        answer: impl Fn(usize, &Received) -> (u16, String) + Send + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let requests = Arc::new(Mutex::new(Vec::new()));

        let noted = requests.clone();
        let location = url.clone();
        thread::spawn(move || {
            let mut unanswered = Vec::new();
            for mut connection in listener.incoming().flatten() {
                // Browsers open connections that they may never use.
                let _ = connection.set_read_timeout(Some(std::time::Duration::from_secs(2)));
                let Some(request) = read(&connection) else {
                    continue;
                };

                let earlier = noted.lock().unwrap().len();
                let (status, body) = answer(earlier, &request);
                let kind = if request.path.ends_with(".js") {
                    "javascript"
                } else {
                    "html"
                };

                noted.lock().unwrap().push(request);
                if status == 0 {
                    unanswered.push(connection);
                    continue;
                }

                let mut headers = format!(
                    "Location: {location}/moved\r\nConnection: close\r\nContent-Length: {}",
                    body.len()
                );
                if status == 429 {
                    headers += &format!("\r\nRetry-After: {body}");
                }
                let _ = write!(
                    connection,
                    "HTTP/1.1 {status} -\r\nContent-Type: text/{kind}\r\nAccess-Control-Allow-Origin: *\r\n{headers}\r\n\r\n{body}"
                );
            }
        });

        Self { url, requests }
    }

    pub(crate) fn requests(&self) -> Vec<Received> {
        self.requests.lock().unwrap().clone()
    }

    #[track_caller]
    pub(crate) fn wait_for(&self, count: usize) -> Vec<Received> {
        eventually(&format!("{count} requests have come"), || {
            self.requests().len() >= count
        });
        self.requests()
    }
}

fn read(connection: &TcpStream) -> Option<Received> {
    let mut reader = BufReader::new(connection);
    let mut headers = HeaderMap::new();
    let path = (&mut reader)
        .lines()
        .next()?
        .ok()?
        .split(' ')
        .nth(1)?
        .to_owned();

    for line in (&mut reader)
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
    {
        let (name, value) = line.split_once(": ")?;
        headers.insert(name.parse::<HeaderName>().ok()?, value.parse().ok()?);
    }

    let length = headers
        .get("content-length")
        .map_or(Some(0), |it| it.to_str().ok()?.parse().ok())?;
    let mut body = String::new();
    reader.take(length).read_to_string(&mut body).ok()?;

    Some(Received {
        path,
        headers,
        body,
    })
}
