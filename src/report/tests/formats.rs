//! What each format says, and that foreign text stays text in it.

use quick_xml::events::Event;

use super::*;
use crate::report::{html, json, junit, markdown, terminal};

const COMMANDS: [Command; 5] = [Command::Run, Command::Check, Command::Replay, Command::Load, Command::Coverage];

fn coloured(results: &Results, verbose: bool) -> String {
    render(|results, out| terminal::write(results, verbose, out), results)
}

fn plain(results: &Results, verbose: bool) -> String {
    anstream::adapter::strip_str(&coloured(results, verbose)).to_string()
}

fn assert_no_controls(text: &str) {
    let is_control = |c: &char| (c.is_control() && *c != '\n') || matches!(c, '\u{202e}' | '\u{ffff}');
    assert_eq!(text.chars().find(is_control), None);
}

#[test]
fn reports_match_their_golden_files() {
    let coverage = Results { command: Command::Coverage, scenarios: vec![], ..run() };
    for (file, text) in [
        ("run.txt", plain(&run(), false)),
        ("check.txt", plain(&check(), false)),
        ("coverage.txt", plain(&coverage, true)),
        ("coverage.md", render(markdown::write, &coverage)),
        ("run.xml", render(junit::write, &run())),
        ("check.xml", render(junit::write, &check())),
    ] {
        assert_current(&format!("src/report/tests/golden/{file}"), &text);
    }
}

#[test]
fn one_cause_is_one_line_and_the_last_line_has_no_colour() {
    let scenarios = (0..500).map(|n| scenario(CALL, &format!("Call {n}"), Inconclusive)).collect();
    let results = Results { scenarios, verdict: Inconclusive, ..Results::new(Command::Run) };
    let text = plain(&results, false);
    assert!(text.contains("\ninconclusive (500 scenarios): nothing listens on the port\n"), "{text}");
    assert!(text.lines().count() < 10, "{text}");
    assert!(plain(&results, true).contains("inconclusive Call 499\n"));
    assert!(coloured(&results, false).ends_with("\nscenarios: 0 passed, 0 failed, 500 skipped\n"));
}

#[test]
fn a_huge_message_is_cut_around_the_offending_line() {
    let mut results = run();
    results.scenarios[1].messages[1].bytes = (1..=5000).map(|n| format!("line {n}\n")).collect::<String>().into();
    results.findings[1].line = Some(3000);
    let text = plain(&results, false);
    assert!(text.contains("| line 1\n") && text.contains("> 3000 | line 3000\n") && !text.contains("line 2000\n"));
    assert!(plain(&results, true).contains("line 2000\n"));
}

#[test]
fn hostile_text_cannot_drive_a_terminal() {
    let own_colours = regex::Regex::new("\x1b\\[[0-9]+m").unwrap();
    for command in COMMANDS {
        for verbose in [false, true] {
            let text = coloured(&hostile(command), verbose);
            assert!(text.contains("\\u{1b}[2J") && !text.contains("\n# "));
            assert_no_controls(&own_colours.replace_all(&text, ""));
        }
        assert_no_controls(&render(json::write, &hostile(command)));
    }
}

#[test]
fn hostile_text_stays_text_in_markdown() {
    for command in COMMANDS {
        let text = render(markdown::write, &hostile(command));
        assert_no_controls(&text);
        assert!(text.contains("&lt;script&gt;") && !text.contains(['<', '>']) && !text.contains("[a](b)"));
        assert_eq!(text.lines().filter(|line| line.starts_with("# ")).count(), 1);
        for table in text.split("\n\n").filter(|block| block.starts_with('|')) {
            let widths: Vec<_> = table.lines().map(|row| row.replace("\\|", "").matches('|').count()).collect();
            assert!(widths.iter().all(|width| *width == widths[0]), "{table}");
        }
    }
}

#[test]
fn hostile_text_stays_text_in_html() {
    for command in COMMANDS {
        let text = render(html::write, &hostile(command));
        assert_no_controls(&text);
        assert!(text.contains("&lt;script&gt;") && text.contains("{{ 7*7 }}") && !text.contains("\"'>"));
        assert_eq!((text.matches("<script").count(), text.matches("</script").count()), (1, 1));
    }
}

fn elements(xml: &str) -> Vec<String> {
    let mut reader = quick_xml::Reader::from_str(xml);
    let mut names = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => {
                assert!(tag.attributes().all(|attribute| attribute.is_ok()));
                names.push(tag.name().as_ref().to_owned());
            }
            Event::Eof => return names,
            _ => {}
        }
    }
}

#[test]
fn hostile_text_stays_text_in_junit() {
    let known = ["testsuites", "testsuite", "testcase", "failure", "error", "skipped", "system-out"];
    for command in COMMANDS {
        let text = render(junit::write, &hostile(command));
        assert_no_controls(&text);
        assert!(text.contains("&lt;script&gt;") && !text.contains("]]>"));
        assert_eq!(elements(&text).iter().find(|name| !known.contains(&name.as_str())), None);
    }
}

#[test]
fn junit_skips_a_known_failure_unless_a_new_one_joins_it() {
    let mut results = Results { verdict: Inconclusive, ..run() };
    results.findings[1].known = true;
    let text = render(junit::write, &results);
    assert!(text.contains("<skipped message=\"known failure: 24.281/10.2.2.3.1.1/10") && !text.contains("<failure"));
    results.findings.push(finding("12", Fail, &results.scenarios[1]));
    assert!(render(junit::write, &results).contains("<failure message=\"24.281/10.2.2.3.1.1/12"));
}

#[test]
fn junit_is_not_green_when_nothing_was_judged() {
    assert!(elements(&render(junit::write, &Results::new(Command::Check))).contains(&"error".into()));
}

#[test]
fn junit_keeps_scenarios_with_one_id_apart() {
    let mut results = run();
    results.scenarios.insert(0, scenario(CALL, "A call is relayed", Pass));
    let text = render(junit::write, &results);
    assert!(text.contains("a-call-is-relayed\"") && text.contains("a-call-is-relayed-2\""));
    assert_eq!(text.matches("<failure").count(), 1);
}

#[test]
fn html_marks_the_line_in_the_finding_and_in_the_diagram() {
    assert_eq!(render(html::write, &run()).matches("<mark>Supported: 100rel\n</mark>").count(), 2);
    assert!(render(html::write, &Results::new(Command::Check)).contains("No clause was judged."));
}

#[test]
fn clauses_that_are_known_second_hand_are_marked_and_counted_apart() {
    let mut results = run();
    results
        .requirements
        .iter_mut()
        .for_each(|requirement| requirement.second_hand_clause = requirement.clause == ALERT);
    let mut page = Vec::new();
    crate::report::markdown::write(&results, &mut page).unwrap();
    let page = String::from_utf8(page).unwrap().replace('\\', "");
    assert!(page.contains("3 requirements in 1 clause, and 2 requirements in 1 clause known second-hand"), "{page}");
    assert!(page.contains("Emergency alert (known second-hand)") && !page.contains("Private call ("), "{page}");
}
