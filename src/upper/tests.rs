use std::io::Cursor;

use super::prompts::Prompts;
use super::protocol::{self, Line, Reply, Request};
use super::*;
use crate::mcvideo::Priority;
use crate::net::{Answer, Sockets, Unable};
use crate::user_interface::{Action, Callee, Indication, Options};

fn emergency_call() -> Action {
    let callee = Callee::Group { to: Testbed::standard().id_of("fire-1").unwrap().clone() };
    Action::Call { callee, options: Options { priority: Priority::Emergency, alert: true, ..Options::default() } }
}

fn patiently<T>(mut ask: impl FnMut() -> Answer<T>) -> Answer<T> {
    std::iter::repeat_with(&mut ask).find(|answer| !matches!(answer, Err(Unable::NotYet))).unwrap()
}

#[test]
fn a_person_is_asked_in_words_and_again_after_a_slip() {
    let (sockets, mut screen) = (Sockets::bind(([127, 0, 0, 1], 0).into()).unwrap(), Vec::new());
    let typed = Cursor::new("Y\r\nn\n\ns\nperhaps\n\nno\n");
    let mut person = Prompts::new(Testbed::standard(), typed, &mut screen, sockets.waker());
    assert_eq!(patiently(|| person.plays("alice")), Ok(()));
    for _ in 0..2 {
        assert!(matches!(patiently(|| person.plays("bob")), Err(Unable::Unsupported(_))));
    }
    assert_eq!(patiently(|| person.act("alice", emergency_call())), Ok(()));
    assert!(matches!(patiently(|| person.act("alice", Action::PreEstablish)), Err(Unable::Unsupported(_))));
    assert_eq!(patiently(|| person.has_shown("alice", Some(Indication::CallEnded))), Ok(Some(false)));
    assert!(matches!(patiently(|| person.has_shown("alice", None)), Err(Unable::Broken(_))));
    let screen = String::from_utf8(screen).unwrap();
    let order = "As alice, call the group fire-1 (sip:fire-1@mcvideo.example.org), as an emergency, with an alert.";
    assert_eq!((screen.matches(order).count(), screen.matches("signed in as bob").count()), (1, 1), "{screen}");
}

#[test]
fn the_lines_in_the_manual_are_read() {
    let manual = include_str!("../../docs/testing-a-client.md");
    let lines = |arrow: &'static str| manual.lines().filter_map(move |line| line.strip_prefix(arrow));
    let requests: Vec<Line<Request>> = lines("→ ").map(|line| serde_json::from_str(line).expect(line)).collect();
    let replies: Vec<Line<Reply>> = lines("← ").map(|line| serde_json::from_str(line).expect(line)).collect();
    for indication in <Indication as strum::IntoEnumIterator>::iter() {
        let name = serde_json::to_string(&indication).unwrap().replace('"', "`");
        assert!(manual.contains(&name), "the manual lacks {name}");
    }
    assert!(requests.len() >= 4 && replies.len() >= 5);
}

#[test]
fn an_action_is_one_flat_object() {
    let mut line = Vec::new();
    protocol::write(&mut line, Some(7), Request::Act { user: "alice".into(), action: emergency_call() }).unwrap();
    let start = r#"{"id":7,"type":"act","user":"alice","do":{"action":"call","kind":"group","to":"sip:fire-1@"#;
    assert!(line.starts_with(start.as_bytes()), "{}", line.escape_ascii());
}

#[test]
fn a_command_is_split_and_nothing_is_expanded() {
    assert_eq!(command("./adapter 'two words' $HOME;ls").unwrap().arguments, ["two words", "$HOME;ls"]);
    assert!(command("adapter 'open").is_err() && command(" ").is_err());
}
