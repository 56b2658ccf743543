//! A request whose body arrives only when the test says so.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use super::Api;

pub(crate) struct SlowRequest {
    connection: TcpStream,
    unsent: Vec<u8>,
}

impl Api {
    /// Sends a request but for its last byte, and gives the server time to check its head.
    pub(crate) fn begin(&self, method: &str, path: &str, body: &str) -> SlowRequest {
        let url: url::Url = format!("{}{path}", self.base).parse().unwrap();
        let target = &url[url::Position::BeforePath..];
        let mut request = format!("{method} {target} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n");
        for (name, value) in &self.headers {
            request += &format!("{name}: {value}\r\n");
        }
        request += &format!("Content-Length: {}\r\n\r\n{body}", body.len());

        let (sent, unsent) = request.as_bytes().split_at(request.len() - 1);
        let mut connection = TcpStream::connect(url.socket_addrs(|| None).unwrap()[0]).unwrap();
        connection
            .set_read_timeout(Some(Duration::from_secs(30)))
            .unwrap();
        connection.write_all(sent).unwrap();

        // No reply shows that the head has passed the guard. A wait that is too short makes the
        // test weaker, but cannot fail it.
        std::thread::sleep(Duration::from_millis(300));
        SlowRequest {
            connection,
            unsent: unsent.to_vec(),
        }
    }
}

impl SlowRequest {
    /// Sends the last byte, and returns the reply's status and all that follows it.
    pub(crate) fn finish(mut self) -> (u16, String) {
        self.connection.write_all(&self.unsent).unwrap();
        self.reply()
    }

    /// The reply to what has been sent so far.
    pub(crate) fn reply(self) -> (u16, String) {
        let mut reader = BufReader::new(self.connection);
        let mut status_line = String::new();
        reader.read_line(&mut status_line).unwrap();

        let mut rest = String::new();
        let _ = reader.read_to_string(&mut rest);
        (
            status_line.split(' ').nth(1).unwrap().parse().unwrap(),
            rest,
        )
    }
}
