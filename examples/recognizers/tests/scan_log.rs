//! Runs the log scanner.

use std::fs::File;
use std::process::Command;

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
