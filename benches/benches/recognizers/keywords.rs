//! How long the example's lexer of 5,000 keywords takes to generate and compile.

use fa_benches::compare::seconds;
use std::process::Command;

const PACKAGE: &str = "fa-example-build-script";

fn cargo(command: &str, profile: &str) {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([command, "--quiet", "--package", PACKAGE, "--profile", profile]);
    assert!(cargo.status().expect("cargo runs").success(), "cargo {command} failed");
}

/// Times the package alone, from its build script on, with its dependencies already built.
pub fn print_build_times() {
    println!("\n| 5,000 keywords | Seconds to generate and compile |\n|---|--:|");
    for profile in ["dev", "release"] {
        cargo("build", profile);
        cargo("clean", profile);
        println!("| {profile} | {:.1} |", seconds(|| cargo("build", profile)));
    }
}
