//! The test messages of RFC 4475 and RFC 5118.

use crate::common::{column, run, shared};

fn check_each(directory: &str, assert: impl Fn(crate::common::Ran)) {
    let files: Vec<_> = std::fs::read_dir(shared(directory)).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() > 20);
    for file in files {
        println!("{}", file.display());
        assert(run(["check", "--all-sip", "--format", "json", file.to_str().unwrap()]));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn valid_messages_pass() {
    check_each("sip-messages/valid", |ran| _ = ran.exits(0));
}

#[test]
#[ignore = "needs ../shared"]
fn invalid_messages_fail_with_their_cause() {
    check_each("sip-messages/invalid", |ran| {
        let results = ran.exits(1).json();
        assert_eq!(column(&results["findings"], "requirement"), ["RFC3261/25/syntax"]);
        assert!(column(&results["findings"], "actual")[0].len() > 15);
    });
}
