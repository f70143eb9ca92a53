use std::time::Duration;

use crate::catalogue::Role;
use crate::judge::{Checks, Judge, Node, Observed, Settings};
use crate::mcvideo::{Info, McMessage, Param, media, tags};
use crate::sip::{Draft, H, Method, Status, Time};
use crate::testbed::Testbed;

const CLIENT: Node = Node { id: 1, role: Some(Role::Client) };
const NETWORK: Node = Node { id: 2, role: Some(Role::Participating) };
const EMERGENCY: Option<&str> = Some("mcpttq.12");
const NORMAL: Option<&str> = Some("mcpttq.3");
const RAISE: &[(Param, bool)] = &[(Param::EmergencyInd, true), (Param::AlertInd, false)];
const PERIL: &[(Param, bool)] = &[(Param::ImminentPerilInd, true)];
const CANCEL: &[(Param, bool)] = &[(Param::EmergencyInd, false)];

/// The link between a client and its participating function, with calls to fire-1 on it.
struct Link {
    judge: Judge,
    user: &'static str,
    now: Time,
    calls: u32,
    sequence: u32,
    /// The requirements of this module's clauses that were broken.
    broken: Vec<String>,
}

impl Link {
    fn new(is_live: bool) -> Link {
        let settings =
            Settings { bed: is_live.then(Testbed::standard), sees_everything: is_live, ..Settings::default() };
        Link { judge: Judge::new(settings), user: "alice", now: Time::ZERO, calls: 0, sequence: 0, broken: Vec::new() }
    }

    fn pass(&mut self, from: Node, draft: Draft) -> McMessage {
        let (message, mut checks) = (McMessage::from(draft.build()), Checks::default());
        let to = if from == CLIENT { NETWORK } else { CLIENT };
        let observed = Observed { at: self.now, from, to, message: message.clone(), is_judged: from == CLIENT };
        self.judge.observe(&observed, &mut checks);
        let ours = checks.0.iter().filter(|check| ["4.6", "6.2."].iter().any(|start| check.clause.starts_with(start)));
        self.broken.extend(ours.filter(|c| c.outcome.is_broken()).map(|c| format!("{}/{}", c.clause, c.step)));
        message
    }

    fn draft(&mut self, from: Node, method: Method, is_initial: bool) -> Draft {
        self.calls += u32::from(is_initial);
        self.sequence += u32::from(method != Method::Ack);
        let mut ends = [format!("<sip:{}@ims.example.org>", self.user), "<sip:pf@example.org>".into()];
        if from == NETWORK {
            ends.reverse();
        }
        Draft::request(method, &"sip:peer@example.org".parse().unwrap())
            .with(H::Via, format!("SIP/2.0/UDP example.org;branch=z9hG4bK{}", self.sequence))
            .with(H::From, format!("{};tag=1", ends[0]))
            .with(H::To, format!("{}{}", ends[1], if is_initial { "" } else { ";tag=1" }))
            .with(H::CallId, self.calls.to_string())
            .with(H::CSeq, format!("{} {method}", self.sequence))
            .with(H::PPreferredService, tags::ICSI)
    }

    fn invite(&mut self, from: Node, is_initial: bool, flags: &[(Param, bool)], priority: Option<&str>) -> McMessage {
        let group = if from == CLIENT { Param::RequestUri } else { Param::CallingGroupId };
        let info = Info::default().with(Param::SessionType, "chat").with(group, "sip:fire-1@mcvideo.example.org");
        let info = flags.iter().fold(info, |info, (param, value)| info.with(*param, value));
        let mut invite = self.draft(from, Method::Invite, is_initial).with_part(info.part());
        invite.parts.push(media::offer([127, 0, 0, 1].into(), 1, false).part());
        priority.into_iter().for_each(|value| invite.add(H::ResourcePriority, value));
        self.pass(from, invite)
    }

    fn accept(&mut self, by: Node, request: &McMessage) {
        self.respond(by, request, Status::OK);
    }

    fn respond(&mut self, by: Node, request: &McMessage, status: Status) {
        self.pass(by, Draft::response(status).with_copied(request, &[H::Via, H::From, H::To, H::CallId, H::CSeq]));
    }

    fn send(&mut self, method: Method) {
        let draft = self.draft(CLIENT, method, false);
        self.pass(CLIENT, draft);
    }

    /// The client's request is granted, and the client acknowledges that.
    fn granted(&mut self, is_initial: bool, flags: &[(Param, bool)], priority: Option<&str>) {
        let invite = self.invite(CLIENT, is_initial, flags, priority);
        self.accept(NETWORK, &invite);
        self.send(Method::Ack);
    }

    fn calls_again(mut self, priority: Option<&str>) -> Vec<String> {
        self.send(Method::Bye);
        self.invite(CLIENT, true, &[], priority);
        self.broken
    }
}

fn in_emergency(is_live: bool) -> Link {
    let mut link = Link::new(is_live);
    link.granted(true, RAISE, EMERGENCY);
    link
}

#[test]
fn a_later_call_to_a_group_in_emergency_needs_that_priority() {
    assert_eq!(in_emergency(true).calls_again(EMERGENCY), [""; 0]);
    assert_eq!(in_emergency(true).calls_again(NORMAL), ["6.2.8.1.2/group"]);
}

#[test]
fn a_capture_gives_only_a_warning_and_only_for_a_while() {
    assert_eq!(in_emergency(false).calls_again(Some("mcpttp.9")), [""; 0]);
    assert_eq!(in_emergency(false).calls_again(None), ["4.6.1/states.3"]);
    let mut later = in_emergency(false);
    later.now += Duration::from_secs(61);
    assert_eq!(later.calls_again(None), [""; 0]);
}

#[test]
fn a_state_that_the_client_has_not_shown_to_know_is_not_held_against_it() {
    assert_eq!(Link::new(true).calls_again(EMERGENCY), [""; 0]);
    let mut unacknowledged = Link::new(true);
    let invite = unacknowledged.invite(CLIENT, true, RAISE, EMERGENCY);
    unacknowledged.accept(NETWORK, &invite);
    assert_eq!(unacknowledged.calls_again(None), [""; 0]);
    let mut other_user = in_emergency(true);
    other_user.user = "bob";
    assert_eq!(other_user.calls_again(None), [""; 0]);
}

#[test]
fn a_cancellation_ends_the_priority_once_the_client_has_answered_it() {
    let told = |is_answered: bool, priority| {
        let mut link = in_emergency(true);
        let invite = link.invite(NETWORK, false, CANCEL, NORMAL);
        if is_answered {
            link.accept(CLIENT, &invite);
        }
        link.calls_again(priority)
    };
    assert_eq!([told(false, None), told(false, EMERGENCY), told(true, None)].concat(), [""; 0]);
    assert_eq!(told(true, EMERGENCY), ["6.2.8.1.12/normal"]);
}

#[test]
fn a_user_who_may_cancel_imminent_peril_may_join_at_normal_priority() {
    let joins = |user, is_own: bool| {
        let mut link = Link { user, ..Link::new(true) };
        link.granted(true, if is_own { PERIL } else { &[] }, Some("mcpttq.7"));
        if !is_own {
            let invite = link.invite(NETWORK, false, PERIL, Some("mcpttq.7"));
            link.accept(CLIENT, &invite);
        }
        link.calls_again(NORMAL)
    };
    assert_eq!([joins("alice", false), joins("alice", true)].concat(), [""; 0]);
    assert_eq!([joins("frank", true), joins("frank", false)], [["6.2.8.1.12/group"]; 2]);
}

#[test]
fn an_ordinary_call_from_the_network_may_tell_the_client_that_the_state_has_ended() {
    for (is_initial, broken) in [(true, &[][..]), (false, &["6.2.8.1.2/group"])] {
        let mut link = in_emergency(true);
        if is_initial {
            link.send(Method::Bye);
        }
        let invite = link.invite(NETWORK, is_initial, &[], None);
        link.accept(CLIENT, &invite);
        assert_eq!(link.calls_again(None), broken);
    }
}

#[test]
fn a_refusal_may_end_imminent_peril_while_the_first_call_is_up() {
    let mut link = Link { user: "frank", ..Link::new(true) };
    link.granted(true, PERIL, Some("mcpttq.7"));
    let second = link.invite(CLIENT, true, &[], Some("mcpttq.7"));
    link.respond(NETWORK, &second, Status::FORBIDDEN);
    link.calls -= 1;
    link.send(Method::Bye);
    link.calls += 1;
    assert_eq!(link.calls_again(None), [""; 0]);
}

#[test]
fn cancelling_the_other_users_alert_in_a_private_call_needs_the_right() {
    for (user, broken) in [("alice", &[][..]), ("grace", &["6.2.8.3.1.3/cancel.otherwise"])] {
        let mut link = Link { user, ..Link::new(true) };
        let info = Info::default().with(Param::SessionType, "private").with(Param::EmergencyInd, false);
        let info = info.with(Param::AlertInd, false).with(Param::OriginatedBy, "sip:bob@mcvideo.example.org");
        let invite = link.draft(CLIENT, Method::Invite, false).with_part(info.part());
        link.pass(CLIENT, invite);
        assert_eq!(link.broken, broken);
    }
}

#[test]
fn requests_that_cross_teach_nothing() {
    for priority in [None, EMERGENCY] {
        let mut link = in_emergency(true);
        let ours = link.invite(CLIENT, false, CANCEL, NORMAL);
        let theirs = link.invite(NETWORK, false, RAISE, EMERGENCY);
        link.accept(CLIENT, &theirs);
        link.accept(NETWORK, &ours);
        assert_eq!(link.calls_again(priority), [""; 0]);
    }
}

#[test]
fn without_a_test_bed_a_cancellation_must_still_not_have_the_emergency_value() {
    for (priority, broken) in [(Some("mcpttq.5"), &[][..]), (EMERGENCY, &["6.2.8.1.2/cancel"])] {
        let mut link = in_emergency(false);
        link.invite(CLIENT, false, CANCEL, priority);
        assert_eq!(link.broken, broken);
    }
}

#[test]
fn a_request_is_judged_by_its_own_indicators_and_the_profile() {
    let broken = |user, flags: &[(Param, bool)], priority| {
        let mut link = Link { user, ..Link::new(true) };
        link.invite(CLIENT, true, flags, priority);
        link.broken
    };
    let with_alert = |param| [(param, true), (Param::AlertInd, true)];
    assert_eq!(broken("alice", RAISE, NORMAL), ["6.2.8.1.2/own"]);
    assert_eq!(broken("erin", RAISE, EMERGENCY), ["6.2.8.1.8/emergency.otherwise"]);
    assert_eq!(broken("frank", &with_alert(Param::EmergencyInd), EMERGENCY), ["6.2.9.1/1", "6.2.8.1.6/otherwise"]);
    assert_eq!(broken("alice", &with_alert(Param::ImminentPerilInd), None), ["6.2.8.1.12/own", "4.6.4/relations.5"]);
}
