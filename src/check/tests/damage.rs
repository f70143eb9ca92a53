//! Overlapping calls in captures that lose, repeat and reorder frames.

use super::*;

/// Calls by one user and by several, which differ in just what a relay must copy.
fn busy_hour() -> Vec<Frame> {
    let mut lab = Lab::new();
    lab.call("alice", "bob", Priority::Normal).call("alice", "carol", Priority::Normal).call(
        "dave",
        "bob",
        Priority::Emergency,
    );
    lab.call("alice", "bob", Priority::Emergency).call("erin", "bob", Priority::Normal).call(
        "alice",
        "bob",
        Priority::Normal,
    );
    lab.act("alice", Action::Alert { group: id("fire-1") })
        .act("carol", Action::Alert { group: id("fire-1") })
        .settle();
    lab.hang_up("dave").hang_up("alice").call("alice", "dave", Priority::Normal).frames()
}

#[track_caller]
fn assert_blameless(frames: &[Frame], damage: &str) {
    for settings in [Settings::default(), named()] {
        let results = check_files(&[&pcapng(frames)], settings);
        assert!(results.findings.is_empty(), "{damage}: {:#?}", results.findings);
    }
}

#[test]
fn overlapping_calls_pass_and_are_counted_once_each() {
    let results = judged(&busy_hour());
    assert_eq!((faults(&results), results.verdict), (vec![], Verdict::Pass), "{:?}", results.gaps);
    assert_eq!(results.calls.unwrap().mcvideo, 7);
}

#[test]
fn no_lost_frame_makes_a_fault() {
    let whole = busy_hour();
    for lost in 0..whole.len() {
        assert_blameless(&[&whole[..lost], &whole[lost + 1..]].concat(), &format!("without frame {}", lost + 1));
    }
    for seed in 0..40 {
        let (mut frames, mut random) = (whole.clone(), fastrand::Rng::with_seed(seed));
        frames.retain(|_| random.u8(..8) > 0);
        assert_blameless(&frames, &format!("lossy with seed {seed}"));
    }
}

#[test]
fn a_capture_may_start_and_end_anywhere() {
    let whole = busy_hour();
    for cut in (1..whole.len()).filter(|cut| *cut < 30 || cut % 4 == 0) {
        assert_blameless(&whole[cut..], &format!("from frame {}", cut + 1));
        assert_blameless(&whole[..cut], &format!("up to frame {cut}"));
    }
}

#[test]
fn no_missing_link_makes_a_fault() {
    let whole = busy_hour();
    for links in 1..15 {
        let link = |frame: &Frame| (0..4).find(|&node| address(node) == frame.source.min(frame.destination)).unwrap();
        let frames: Vec<Frame> = whole.iter().filter(|frame| links & 1 << link(frame) != 0).cloned().collect();
        assert_blameless(&frames, &format!("links {links:04b}"));
    }
}

#[test]
fn frames_out_of_order_make_no_fault() {
    let whole = busy_hour();
    for seed in 0..20 {
        let (mut frames, mut random) = (whole.clone(), fastrand::Rng::with_seed(seed));
        frames.chunks_mut(12).for_each(|chunk| random.shuffle(chunk));
        assert_blameless(&frames, &format!("written out of order with seed {seed}"));
    }
    for skew in [3_500, 7_500, 12_500, 30_500] {
        for late in 0..4 {
            let mut frames = whole.clone();
            let is_late = |frame: &&mut Frame| frame.source.min(frame.destination) == address(late);
            frames.iter_mut().filter(is_late).for_each(|frame| frame.time_us += skew);
            assert_blameless(&frames, &format!("the clock of link {late} ahead by {skew} µs"));
        }
    }
}

#[test]
fn one_fault_among_overlapping_calls_is_found_and_shown_with_its_own_legs() {
    let mut frames = busy_hour();
    let invite = invites_from(&mut frames, 1).nth(2).unwrap();
    edit(invite, |draft| draft.remove(H::ResourcePriority));
    let frame = invite.frame;
    let results = judged(&frames);
    assert!(faults(&results).contains(&("24.281/10.2.2.3.1.1/18", frame, 1)), "{:?}", faults(&results));
    let [call] = &results.scenarios[..] else { panic!("{} calls are shown", results.scenarios.len()) };
    let invites: Vec<String> = call.messages.iter().filter(|one| one.label == "INVITE").map(Frame::text).collect();
    assert_eq!(invites.len(), 4);
    assert!(invites.iter().all(|invite| invite.contains("sip:dave@")));
    assert_eq!(call.messages.iter().filter(|one| one.label == "BYE").count(), 4);
}

#[test]
fn a_fault_in_many_overlapping_calls_is_one_finding_with_a_count() {
    let mut lab = Lab::new();
    (0..300).for_each(|_| _ = lab.call("alice", "bob", Priority::Normal));
    let mut frames = lab.frames();
    invites_from(&mut frames, 1).for_each(|invite| edit(invite, |draft| draft.remove(H::AnswerMode)));
    frames.retain(|frame| [frame.source, frame.destination].contains(&address(1)));
    let results = judged(&frames);
    assert_eq!(faults(&results), [("24.281/10.2.2.3.1.1/16d", 301, 300)]);
    assert_eq!((results.findings[0].frames.clone(), results.scenarios.len()), ((301..311).collect(), 1));
}

#[test]
fn a_message_counts_once_on_two_interfaces_and_when_repeated_long_after_its_answer() {
    let once = drop_timer(private_call());
    let twice = once.iter().flat_map(|frame| [frame.clone(), frame.clone()]);
    let late = once.iter().map(|frame| Frame { time_us: frame.time_us + 31_000_000, ..frame.clone() });
    let results = judged(&twice.chain(late).collect::<Vec<_>>());
    assert_eq!(faults(&results), [(TIMER_DROPPED, 3, 1)]);
    assert_eq!((results.sip_messages, results.calls.unwrap().mcvideo), (3 * once.len() as u64, 1));
}

#[test]
fn a_file_for_each_link_is_read_as_one_capture() {
    let mut frames = private_call();
    invites_from(&mut frames, 1).for_each(|invite| edit(invite, |draft| draft.remove(H::AnswerMode)));
    let (access, core): (Vec<Frame>, _) =
        frames.into_iter().partition(|frame| frame.source.min(frame.destination) == address(0));
    let results = check_files(&[&pcapng(&core), &pcapng(&access)], Settings::default());
    assert!(faults(&results).contains(&("24.281/10.2.2.3.1.1/16d", 1, 1)), "{:?}", faults(&results));
}

#[test]
fn a_cut_off_file_keeps_its_verdict_but_lost_sip_leaves_it_open() {
    let file = pcapng(&private_call());
    let cut = check_files(&[&file[..file.len() - 100]], Settings::default());
    assert!(cut.verdict == Verdict::Pass && cut.notes.iter().any(|note| note.contains("cut off")), "{:?}", cut.notes);

    let mut damaged = [&file[..], &file[..]].concat();
    let packet = file.len() + memchr::memmem::find(&file, b"\x06\0\0\0").unwrap();
    damaged[packet + 4..packet + 8].copy_from_slice(&[1, 0, 0, 0]);
    let results = check_files(&[&damaged], Settings::default());
    assert!(results.verdict == Verdict::Inconclusive && results.gaps[0].contains("damaged"), "{:?}", results.notes);
}

#[test]
fn a_body_past_a_limit_is_neither_passed_nor_blamed() {
    let deep = format!("<v xmlns='urn:vendor'>{}{}</v></mcvideo-Params>", "<v>".repeat(70), "</v>".repeat(70));
    for hop in 0..4 {
        let mut frames = private_call();
        edit(frames.iter_mut().filter(|frame| frame.label == "INVITE").nth(hop).unwrap(), |invite| {
            let info = invite.parts.iter_mut().find(|part| crate::mcvideo::Body::Info.is(part)).unwrap();
            info.content = String::from_utf8_lossy(&info.content).replace("</mcvideo-Params>", &deep).into();
        });
        assert_blameless(&frames, &format!("the INVITE on hop {hop}"));
        let results = judged(&frames);
        assert!(results.verdict == Verdict::Inconclusive && results.gaps[0].contains("limit of 64"), "{results:?}");
    }
}

#[test]
fn a_limit_hides_only_what_depends_on_it() {
    let with = |mut frames: Vec<Frame>, media_type: &'static str, contents: [&'static str; 2]| {
        for (frame, content) in frames.iter_mut().zip(contents) {
            edit(frame, |invite| invite.parts.push(crate::sip::Part::new(media_type, content)));
        }
        judged(&frames).verdict
    };
    let location = crate::mcvideo::Body::Location.media_types()[0];
    assert_eq!(with(private_call(), location, ["<a>1</a>", "<a>2</a>"]), Verdict::Fail);
    assert_eq!(with(private_call(), location, ["<!DOCTYPE a><a>1</a>", "<a>2</a>"]), Verdict::Inconclusive);
    let mut faulty = private_call();
    edit(&mut faulty[1], |invite| invite.remove(H::Supported));
    assert_eq!(with(faulty, "text/html", ["<!DOCTYPE html>"; 2]), Verdict::Fail);
}

#[test]
fn an_ack_is_missed_only_when_its_200_is_sent_again_and_again() {
    let call = Lab::new().call("alice", "bob", Priority::Normal).frames();
    let whole = private_call();
    let (ending, is_callers) = (&whole[call.len()..], |frame: &Frame| frame.source == address(0));
    let answer = call.iter().find(|frame| frame.destination == address(0) && frame.label == "200 OK").unwrap();
    for (has_ack, repeats, is_blamed) in [(false, 3, true), (false, 1, false), (true, 3, false)] {
        let mut frames = call.clone();
        // After a provisional response, the BYE could be that of an early dialog.
        frames
            .retain(|frame| (has_ack || frame.label != "ACK" || !is_callers(frame)) && !frame.label.starts_with("18"));
        let later = |frame: &Frame, ms: u64| Frame { time_us: frame.time_us + ms * 1000, ..frame.clone() };
        frames.extend([500, 1500, 3500][..repeats].iter().map(|&ms| later(answer, ms)));
        frames.extend(ending.iter().map(|frame| later(frame, 4000)));
        let blamed: Vec<String> = judged(&frames).findings.iter().map(|found| found.requirement.to_string()).collect();
        assert_eq!(blamed, Vec::from_iter(is_blamed.then_some("RFC3261/13/ack")), "{has_ack} {repeats}");
    }
}
