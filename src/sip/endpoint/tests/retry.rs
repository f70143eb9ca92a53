use super::*;

fn refusal(status: u16, name: H, value: &str) -> Draft {
    Draft::response(Status(status)).with(name, value)
}

fn timed(invite: Draft) -> Draft {
    invite.with(H::Supported, "timer").with(H::SessionExpires, "1800;refresher=uac")
}

impl Pair {
    /// Answers the latest request, and lets some time pass.
    fn refuse(&mut self, response: Draft, seconds: f32) {
        self.run(0.0);
        self.answer(1, response);
        self.run(seconds);
    }
}

#[test]
fn after_422_the_interval_is_raised_for_the_whole_dialog() {
    let mut pair = Pair::new();
    let sent = pair.send(timed(request(Method::Invite)), None);
    pair.refuse(refusal(422, H::MinSe, "3600"), 0.0);
    let [first, second] = [0, 1].map(|at| pair.requests(1)[at].message.clone());
    assert_eq!((first.call_id(), first.tag(H::From)), (second.call_id(), second.tag(H::From)));
    assert_eq!((second.number(H::CSeq), second.tag(H::To)), (Some(2), None));
    pair.refuse(ok(), 0.0);
    let [Event::Response(Reply { request, dialog: Some(dialog), .. })] = pair.events[0][..] else { panic!() };
    assert_eq!(request, sent);
    pair.ends[0].send_in(dialog, timed(re_invite()));
    pair.run(0.0);
    for invite in [second, pair.latest()] {
        let timer = [H::SessionExpires, H::MinSe].map(|name| invite.header(name));
        assert_eq!(timer, [Some("3600;refresher=uac"), Some("3600")]);
    }
}

#[test]
fn a_short_session_is_refused_and_a_peers_minimum_is_kept() {
    let mut pair = Pair::new();
    pair.send(request(Method::Invite).with(H::Supported, "timer").with(H::SessionExpires, "89"), None);
    pair.run(0.0);
    assert_eq!(pair.times_of("422 Session Interval Too Small").len(), 1);
    assert_eq!(pair.latest().number(H::SessionExpires), Some(90));
    let answer = accept_session_timer(ok(), &request(Method::Invite).with(H::MinSe, "7200").build());
    assert_eq!(answer.get(H::SessionExpires), Some("7200;refresher=uas"));
}

#[test]
fn after_423_the_expiry_is_raised_unless_the_request_ends_something() {
    for method in [Method::Register, Method::Publish, Method::Subscribe] {
        for (asked, last) in [(60, 600), (0, 0), (700, 700)] {
            let mut pair = Pair::new();
            pair.send(request(method).with(H::Expires, asked.to_string()), None);
            pair.refuse(refusal(423, H::MinExpires, "600"), 0.0);
            assert_eq!(pair.latest().number(H::Expires), Some(last));
            assert_eq!(pair.statuses(0).is_empty(), asked != last);
        }
    }
}

#[test]
fn after_412_a_state_is_published_afresh() {
    let mut pair = Pair::new();
    let refresh = request(Method::Publish).with(H::SipIfMatch, "old");
    pair.send(refresh.clone().with_part(Part::new("text/plain", "state")), None);
    pair.refuse(Draft::response(Status::CONDITION_FAILED), 0.0);
    assert_eq!((pair.latest().has(H::SipIfMatch), &pair.latest().body()[..]), (false, &b"state"[..]));
    pair.send(refresh, None);
    pair.refuse(Draft::response(Status::CONDITION_FAILED), 0.0);
    assert_eq!(pair.statuses(0), [412]);
}

#[test]
fn retry_after_is_obeyed_within_bounds() {
    for (status, after, times) in [(503, "10 (busy)", 4), (503, "0", 9), (503, "33", 1), (503, "x", 1), (500, "1", 1)] {
        let mut pair = Pair::new();
        pair.send(request(Method::Message), None);
        (0..12).for_each(|_| pair.refuse(refusal(status, H::RetryAfter, after), 10.0));
        assert_eq!((pair.requests(1).len(), pair.statuses(0)), (times, vec![status]), "{after}");
    }
}

#[test]
fn a_waiting_request_can_be_cancelled_or_abandoned() {
    for (cancels, status) in [(true, 487), (false, 503)] {
        let mut pair = Pair::new();
        let sent = pair.send(request(Method::Invite), None);
        pair.refuse(refusal(503, H::RetryAfter, "5"), 4.0);
        assert_eq!(pair.ends[0].retry_due(), Some(Duration::from_secs(5)));
        if cancels {
            pair.ends[0].cancel(sent)
        } else {
            pair.ends[0].abandon_retries()
        }
        pair.run(40.0);
        assert_eq!((pair.requests(1).len(), pair.statuses(0), pair.ends[0].retry_due()), (1, vec![status], None));
    }
}

#[test]
fn a_re_invite_is_sent_again_after_491_or_500_unless_its_owner_asks_to_hear() {
    for (status, is_final, statuses) in [(491, false, [200, 200]), (500, false, [200, 200]), (491, true, [200, 491])] {
        let mut pair = Pair::new();
        let [ours, _] = pair.call(request(Method::Invite), ok());
        let sent = pair.ends[0].send_in(ours, re_invite()).unwrap();
        if is_final {
            pair.ends[0].take_as_final(sent, Status(status));
        }
        pair.refuse(refusal(status, H::RetryAfter, "3"), 4.0);
        pair.refuse(ok(), 0.0);
        assert_eq!(pair.statuses(0), statuses);
        assert!(is_final || pair.times_of("INVITE")[2] >= 2.1 && pair.latest().number(H::CSeq) == Some(3));
        assert_eq!(crate::sip::syntax::defects(&pair.latest()), []);
    }
}

#[test]
fn the_end_of_the_call_ends_the_wait() {
    let mut pair = Pair::new();
    let [ours, _] = pair.call(request(Method::Invite), ok());
    pair.ends[0].send_in(ours, re_invite());
    pair.refuse(Draft::response(Status::REQUEST_PENDING), 0.0);
    pair.ends[0].hang_up(ours);
    pair.refuse(ok(), 40.0);
    assert_eq!((pair.statuses(0), pair.times_of("INVITE").len()), (vec![200, 481], 2));
}

#[test]
fn a_callee_holds_its_bye_until_the_ack_or_its_timeout() {
    for (lost_for, sent_at) in [(1.0, 1.5), (40.0, 32.0)] {
        let mut pair = Pair { loses: |message| message.method() == Method::Ack, ..Pair::new() };
        let [_, theirs] = pair.call(request(Method::Invite), ok());
        pair.ends[1].hang_up(theirs);
        assert!(pair.ends[1].awaits_ack(theirs));
        pair.run(lost_for);
        pair.loses = |_| false;
        pair.run(1.0);
        assert_eq!(pair.times_of("BYE")[0], sent_at);
    }
}
