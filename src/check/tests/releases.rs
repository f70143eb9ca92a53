//! Captures of functions that assert their own identities.

use super::*;
use crate::mcvideo::{Body, McMessage, Param, Release};

const THIRD: &str = "<sip:somebody@example.org>";

fn call_in(release: Release) -> Vec<Frame> {
    let mut frames = Lab::with(Testbed::standard().in_release(release)).call("alice", "bob", Priority::Normal).frames();
    // A client that stands in for the core asserts its identity.
    invites_from(&mut frames, 0)
        .for_each(|invite| edit(invite, |draft| draft.set(H::PAssertedIdentity, "<sip:alice@ims.example.org>")));
    frames
}

fn broken(frames: &[Frame], settings: Settings) -> Vec<String> {
    let results = check_files(&[&pcapng(frames)], settings);
    let mut broken: Vec<String> = faults(&results).iter().map(|(id, ..)| id.replace("24.281/", "")).collect();
    broken.sort();
    broken
}

#[test]
fn a_claimed_release_narrows_what_may_be_asserted() {
    let claiming = |release, frames: &[Frame]| broken(frames, Settings { release, ..Settings::default() });
    let [copying, own] = [Release::R16, Release::R19].map(call_in);
    for release in [None, Some(Release::R17), Some(Release::R18)] {
        assert_eq!([claiming(release, &copying), claiming(release, &own)].concat(), [""; 0]);
    }
    assert_eq!([claiming(Some(Release::R16), &copying), claiming(Some(Release::R19), &own)].concat(), [""; 0]);
    assert_eq!(
        claiming(Some(Release::R16), &own),
        ["10.2.2.3.1.1/on-200.4", "6.3.2.1.3/4", "H.3/3-identity", "H.3/4-identity"]
    );
    assert_eq!(
        claiming(Some(Release::R19), &copying),
        ["V19/answer-identity", "V19/controlling-identity", "V19/terminating-identity"]
    );
}

#[test]
fn a_third_identity_is_wrong_even_beside_the_functions_own() {
    for (bed, is_beside) in [(None, false), (None, true), (Some(Testbed::standard()), false)] {
        let mut frames = call_in(Release::R19);
        let spoil = |draft: &mut Draft| match is_beside {
            true => draft.add(H::PAssertedIdentity, THIRD),
            false => draft.set(H::PAssertedIdentity, THIRD),
        };
        invites_from(&mut frames, 1).for_each(|invite| edit(invite, spoil));
        assert_eq!(broken(&frames, Settings { bed, ..Settings::default() }), ["6.3.2.1.3/4"]);
    }
}

#[test]
fn the_legs_of_a_call_are_paired_when_only_the_body_names_the_caller() {
    let mut frames = call_in(Release::R19);
    for node in 1..=3 {
        for invite in invites_from(&mut frames, node) {
            let sound = McMessage::from(read(invite));
            edit(invite, |draft| {
                let own = sound.header(H::PAssertedIdentity).unwrap();
                draft.set(H::From, format!("{own};tag={}", sound.tag(H::From).unwrap()));
                Body::Info.put(draft, sound.info().clone().with(Param::CallingUserId, "sip:4711@example.org").part());
            });
        }
    }
    let results = judged(&frames);
    assert_eq!((faults(&results), results.calls.as_ref().map(|calls| calls.mcvideo)), (vec![], Some(1)));
    invites_from(&mut frames, 1).for_each(|invite| edit(invite, |draft| draft.remove(H::AnswerMode)));
    assert_eq!(broken(&frames, Settings::default()), ["10.2.2.3.1.1/16d"]);
}
