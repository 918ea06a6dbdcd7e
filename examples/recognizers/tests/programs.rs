//! Runs the two readers of logs.

use std::fs::File;
use std::process::Command;

#[test]
fn requests_become_records_and_bad_lines_are_placed() {
    let log = File::open("tests/access.txt").unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_access_log")).stdin(log).output().unwrap();
    let expected = "\
203.0.113.9: 2 requests, 1 failed, 2479 bytes, last for /missing
2001:db8::7: 1 requests, 0 failed, 0 bytes, last for /search
";
    let complaints = "\
line 4: invalid `client` at bytes 0..11
line 5: expected a digit at byte 63
";
    assert_eq!(String::from_utf8(output.stdout).unwrap(), expected);
    assert_eq!(String::from_utf8(output.stderr).unwrap(), complaints);
}

#[test]
fn a_log_is_summed_up() {
    let log = File::open("tests/server.txt").unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_scan_log")).stdin(log).output().unwrap();
    let expected = "\
from 2031-05-09T08:00:01 to 2031-05-09 08:02:40
troubles:
     2 error
     1 warn
outside addresses:
     3 203.0.113.9
     1 198.51.100.24
";
    assert_eq!(String::from_utf8(output.stdout).unwrap(), expected);
}
