//! The examples of the README and of every page, tried as a new user would. docs/ci.md says how to mark one.

mod loopback;
mod page;
mod shell;

use page::{Block, Marker};
use shell::Shell;

use crate::common::{files_under, root};

/// Gives the number of mcvet commands that ran.
fn try_page(blocks: &[Block], with_slow: bool) -> Result<usize, String> {
    let mut shell = Shell::new();
    for block in blocks {
        shell.try_block(block, with_slow).map_err(|cause| format!("{}: {cause}", block.line))?;
    }
    Ok(shell.ran)
}

/// Tries the pages side by side, since they mostly wait. With the slow blocks, it takes only the pages that have one.
fn try_pages(with_slow: bool) -> usize {
    let mut paths = files_under(&root().join("docs"));
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    paths.push(root().join("README.md"));
    let try_path = |path: &std::path::Path| {
        let blocks = page::blocks(&std::fs::read_to_string(path).unwrap());
        if with_slow && blocks.iter().all(|block| block.marker != Marker::Slow) {
            return 0;
        }
        try_page(&blocks, with_slow).unwrap_or_else(|cause| panic!("{}:{cause}", path.display()))
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = paths.iter().map(|path| scope.spawn(|| try_path(path))).collect();
        threads.into_iter().map(|thread| thread.join().expect("an example failed")).sum()
    })
}

#[test]
fn the_examples_of_every_page_do_what_it_says() {
    assert!(try_pages(false) >= 25);
}

#[test]
#[ignore = "needs SIPp, tshark and Python, and runs whole suites"]
fn the_slow_examples_do_what_their_page_says() {
    assert!(try_pages(true) >= 2);
}

#[test]
fn a_wrong_or_untried_example_is_caught() {
    let attempt = |comment: &str, language: &str, text: &str| {
        try_page(&page::blocks(&format!("{comment}\n```{language}\n{text}\n```\n")), false)
    };
    let (faulty, excused) = ("mcvet check captures/fault-timer-dropped.pcapng", "<!-- not run: needs root -->");
    assert_eq!(attempt("", "sh", &format!("{faulty} # exits 1")), Ok(1));
    assert_eq!(attempt(excused, "sh", "tcpdump -w - | mcvet check - --strict"), Ok(0));
    for (comment, language, text, cause) in [
        ("", "sh", faulty, "exited 1, not 0"),
        ("", "sh", "tcpdump -w -", "`tcpdump` is not mcvet"),
        ("<!-- not run: -->", "sh", "tcpdump -w -", "`tcpdump` is not mcvet"),
        ("", "", "mcvet steps", "give the block a language"),
        ("", "sh", "mcvet steps --peer 127.0.0.1:5060", "cannot move to loopback"),
        (excused, "sh", "tcpdump -w - | mcvet check - --stern", "'--stern'"),
        (excused, "sh", "cargo run -- run --role clerk", "'clerk'"),
        ("<!-- slow: the whole suite -->", "sh", "mcvet run --timeout 3", "--timeout"),
        ("", "yaml", "version: 2\nrole: clerk", "clerk"),
        ("", "gherkin", "@24.281/H.3 @client\nFeature: F\n  Scenario: S\n    When alice sings", "alice sings"),
    ] {
        let error = attempt(comment, language, text).unwrap_err();
        assert!(error.starts_with("2: ") && error.contains(cause), "{text}: {error}");
    }
}
