//! Reads a web server's access log on standard input as typed records, and sums them up by client.

use std::collections::BTreeMap;
use std::io::{self, BufRead};
use std::net::IpAddr;

fa::recognizer! {
    Who = r"(?<client>[^ ]+) [^ ]+ [^ ]+ \[[^\]]+\] ";
    What = r#""[A-Z]+ (?<path>[^ ?]+)(\?[^ ]*)? HTTP/[0-9.]+" "#;

    /// A line in the common or the combined log format. Making one allocates nothing.
    Request<'s> {
        client: IpAddr,
        path: &'s str,
        status: u16,
        /// Without the `Option` the build fails, and shows a line that has `-` here.
        size: Option<u64>,
    } = Who What "(?<status>[0-9]{3}) ((?<size>[0-9]+)|-)( .*)?";
}

#[derive(Default)]
struct Traffic {
    requests: usize,
    failed: usize,
    bytes: u64,
    last_path: String,
}

fn main() -> io::Result<()> {
    let mut clients = BTreeMap::<IpAddr, Traffic>::new();
    for (number, line) in (1..).zip(io::stdin().lock().lines()) {
        match Request::parse(&line?) {
            Ok(Request { client, path, status, size }) => {
                let traffic = clients.entry(client).or_default();
                traffic.requests += 1;
                traffic.failed += usize::from(status >= 400);
                traffic.bytes = traffic.bytes.saturating_add(size.unwrap_or(0));
                path.clone_into(&mut traffic.last_path);
            }
            Err(error) => eprintln!("line {number}: {error}"),
        }
    }
    for (client, Traffic { requests, failed, bytes, last_path }) in clients {
        println!(
            "{client}: {requests} requests, {failed} failed, {bytes} bytes, last for {last_path}"
        );
    }
    Ok(())
}
