//! What each side of a dialog must keep steady or raise: CSeq, target and route (RFC 3261 12.2.1.1), and the version
//! of its session description (RFC 3264 8). A message that was lost, late or not captured makes no fault here.

use std::hash::{Hash, Hasher};

use compact_str::CompactString;

use crate::judge::{Checks, Key, Outcome, expect, key};
use crate::mcvideo::{Body, McMessage};
use crate::sip::scan::cut;
use crate::sip::{H, Method, Uri};

/// The caller's side, then the callee's.
pub struct Dialog([Side; 2]);

/// Kept for every open call, so it holds hashes and no text.
#[derive(Default)]
struct Side {
    /// `None` for the callee until it has accepted.
    tag: Option<Key>,
    /// The CSeq of the INVITE that set the dialog up, of its latest INVITE and of its latest request.
    first: Option<u32>,
    latest_invite: Option<u32>,
    latest_request: Option<u32>,
    /// What has become of its latest INVITE.
    exchange: Exchange,
    /// The CSeq of its latest ACK, and of an INVITE whose 2xx has been repeated for seconds.
    acknowledged: Option<u32>,
    unacknowledged: Option<u32>,
    /// The two Contacts that it gave last, as the other side got them.
    contacts: Option<[Key; 2]>,
    /// The very text of the latest of them, and of one that the other side has agreed to use no longer (12.2.2).
    latest_contact: Option<Key>,
    former_contact: Former,
    /// It has sent a provisional response that the caller may hang up on (RFC 3261 15).
    has_rung: bool,
    /// The route that its own requests have to take.
    route: Option<Key>,
    /// Its part of the latest exchange of descriptions that was completed.
    description: Option<Description>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Exchange {
    /// No final response has been seen, so the other side may have given a Contact that has not either.
    Open,
    Refused,
    #[default]
    Accepted,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Former {
    #[default]
    None,
    /// The request that replaces it has not been accepted.
    Offered(Key),
    Replaced(Key),
}

#[derive(Clone, Copy)]
struct Description {
    origin: Key,
    version: u64,
    content: Key,
}

impl Description {
    fn of(message: &McMessage) -> Option<Description> {
        let text = std::str::from_utf8(&message.part(Body::Sdp)?.content).ok()?;
        let (origin, rest) = cut(text.get(text.find("\no=")? + 3..)?, b'\n')?;
        let mut words = origin.split_ascii_whitespace();
        let [user, session, version, network, kind, address] = [(); 6].map(|()| words.next());
        let origin = key((user, session, network, kind, address));
        Some(Description { origin, version: version?.parse().ok()?, content: key(rest.trim_ascii_end()) })
    }

    fn follows(self, earlier: Description, message: &McMessage) -> Outcome {
        let offset = || message.part(Body::Sdp).map(|part| part.offset);
        if self.origin != earlier.origin {
            return Outcome::broken("the o= line as before, but for its version", "another o= line", offset());
        }
        Outcome::unless(self.version > earlier.version || self.content == earlier.content, || {
            let expected = format!("a version above {}, as the description has changed", earlier.version);
            Outcome::broken(expected, format!("version {}", self.version), offset())
        })
    }
}

fn tag(message: &McMessage, header: H) -> Option<Key> {
    message.tag(header).map(|tag| key(CompactString::new(tag).to_ascii_lowercase()))
}

/// Behind a NAT, one address is put for another, so only a host's name counts.
fn target(uri: &Uri) -> Key {
    key((uri, uri.ip().is_none().then(|| CompactString::new(uri.host()).to_ascii_lowercase())))
}

fn contact_text(message: &McMessage) -> Option<Key> {
    message.value(H::Contact).map(|contact| key(contact.uri_text()))
}

/// `None` for a strict router, whose requests are addressed otherwise.
fn route(uris: impl Iterator<Item = Uri>) -> Option<Key> {
    let mut hasher = rustc_hash::FxHasher::default();
    for uri in uris {
        uri.param("lr")?;
        (&uri, CompactString::new(uri.host()).to_ascii_lowercase()).hash(&mut hasher);
    }
    Some(hasher.finish())
}

impl Side {
    fn conclude(&mut self, response: &McMessage, exchange: Exchange) {
        if response.method() == Method::Invite && response.number(H::CSeq) == self.latest_invite {
            self.exchange = exchange;
            if let Former::Offered(former) = self.former_contact {
                self.former_contact =
                    if exchange == Exchange::Accepted { Former::Replaced(former) } else { Former::None };
            }
        }
    }

    fn gives_contact(&mut self, delivered: &McMessage) {
        let text = contact_text(delivered);
        self.former_contact = match self.latest_contact {
            Some(former) if delivered.is_request() && text.is_some_and(|text| text != former) => {
                Former::Offered(former)
            }
            _ if text.is_none_or(|text| Some(text) == self.latest_contact) => self.former_contact,
            _ => Former::None,
        };
        self.latest_contact = text.or(self.latest_contact);
        if let Some(contact) = delivered.uri(H::Contact).as_ref().map(target) {
            self.contacts =
                self.contacts.map(|[latest, older]| [contact, if contact == latest { older } else { latest }]);
        }
    }
}

impl Dialog {
    /// From an INVITE or a SUBSCRIBE. `delivered` is that request as the callee got it.
    pub fn new(invite: &McMessage, delivered: &McMessage) -> Dialog {
        let sequence = invite.number(H::CSeq);
        let caller = Side {
            tag: tag(invite, H::From),
            first: sequence,
            latest_invite: sequence,
            latest_request: sequence,
            contacts: delivered.uri(H::Contact).map(|contact| [target(&contact); 2]),
            latest_contact: contact_text(delivered),
            ..Side::default()
        };
        // A subscription takes its route and its target from a NOTIFY or from the 2xx, so only its CSeq is followed.
        let route = route(delivered.uris(H::RecordRoute)).filter(|_| invite.method() == Method::Invite);
        Dialog([caller, Side { route, ..Side::default() }])
    }

    /// Takes the next message between the dialog's two nodes. `request` is the one that a response answers.
    pub fn follow(
        &mut self,
        message: &McMessage,
        delivered: &McMessage,
        request: Option<&McMessage>,
        checks: &mut Checks,
    ) {
        let is_exchange = matches!(message.method(), Method::Invite | Method::Update);
        let status = message.status();
        self.0[1].has_rung |= status.is_some_and(|status| (101..200).contains(&status.0));
        if message.method() == Method::Subscribe && status.is_some_and(|status| status.is_success()) {
            self.0[1].tag = self.0[1].tag.or(tag(message, H::To).filter(|_| request.is_some_and(|it| it.is_initial())));
        }
        if status.is_some_and(|status| !is_exchange || !status.is_final()) {
            return;
        }
        let is_refusal = status.is_some_and(|status| !status.is_success());
        let (from, to, [caller, callee]) = (tag(message, H::From), tag(message, H::To), &mut self.0);
        if callee.tag.is_none()
            && !is_refusal
            && from == caller.tag
            && request.is_some_and(|request| request.is_initial())
        {
            callee.tag = to;
            callee.contacts = delivered.uri(H::Contact).map(|contact| [target(&contact); 2]);
            callee.latest_contact = contact_text(delivered);
            // The proxies that the INVITE had passed already lie behind this link.
            let behind = request.map_or(0, |invite| invite.texts(H::RecordRoute).count());
            caller.route = route(delivered.uris(H::RecordRoute).collect::<Vec<_>>().into_iter().rev().skip(behind));
        }
        let (asker, asked) = match [from, to] {
            [_, None] => return,
            tags if tags == [caller.tag, callee.tag] => (caller, callee),
            tags if tags == [callee.tag, caller.tag] => (callee, caller),
            _ => return,
        };
        if is_refusal {
            return asker.conclude(message, Exchange::Refused);
        }
        let described = is_exchange.then(|| Description::of(message)).flatten();
        let sender = if message.is_request() { &*asker } else { &*asked };
        if let Some((next, earlier)) = described.zip(sender.description) {
            checks.clause("RFC3264/6")("version", next.follows(earlier, message));
        }
        if message.is_request() {
            // To go on in the dialog, its sender must have had the 2xx.
            let goes_on = message.method() == Method::Invite || message.method() == Method::Bye && !asked.has_rung;
            if goes_on && asker.unacknowledged.take() > asker.acknowledged {
                let missing =
                    Outcome::broken("an ACK of the 200, which was sent again and again", message.label(), Some(0));
                checks.clause("RFC3261/13")("ack", missing);
            }
            return Dialog::on_request(asker, asked, message, delivered, checks);
        }
        asker.conclude(message, Exchange::Accepted);
        asker.contacts.take_if(|_| request.is_none());
        asked.gives_contact(delivered);
        asked.description = described.or(asked.description);
        asker.description = request.and_then(Description::of).or(asker.description);
    }

    /// Notes that this 2xx to an INVITE is still being sent, seconds after its first copy.
    pub fn awaits_ack(&mut self, response: &McMessage) {
        let tags = [H::From, H::To].map(|header| tag(response, header));
        if let Some(asker) = (0..2).find(|&side| [self.0[side].tag, self.0[1 - side].tag] == tags) {
            self.0[asker].unacknowledged = response.number(H::CSeq);
        }
    }

    fn on_request(asker: &mut Side, asked: &mut Side, request: &McMessage, delivered: &McMessage, checks: &mut Checks) {
        let (mut check, method) = (checks.clause("RFC3261/12"), request.method());
        if method == Method::Ack {
            asker.acknowledged = asker.acknowledged.max(request.number(H::CSeq));
        }
        // A CANCEL belongs to its INVITE's transaction, as the ACK of a refusal does.
        let is_ack_of_2xx = asker.exchange == Exchange::Accepted && request.number(H::CSeq) == asker.latest_invite;
        if method == Method::Cancel || method == Method::Ack && !is_ack_of_2xx {
            return;
        }
        if let Some(sequence) = request.number(H::CSeq).filter(|_| method != Method::Ack) {
            // Any other request may have been overtaken, but an INVITE waits for the one before.
            let is_new = Some(sequence) != asker.latest_request && Some(sequence) != asker.latest_invite;
            let is_in_order = Some(sequence) > if method == Method::Invite { asker.latest_invite } else { asker.first };
            let stale = || {
                expect::wrong_header(request, H::CSeq, format!("a CSeq above {}", asker.latest_request.unwrap_or(0)))
            };
            check("cseq", Outcome::unless(is_new && is_in_order, stale));
            asker.latest_request = asker.latest_request.max(Some(sequence));
            asker.latest_invite = asker.latest_invite.max((method == Method::Invite).then_some(sequence));
        }
        // Past a proxy, the route is no longer as its sender wrote it.
        if let Some(wanted) = asker.route.filter(|_| !expect::has_passed_a_proxy(request)) {
            // A sender may put its outbound proxy first.
            let is_followed = (0..=request.texts(H::Route).count().min(1))
                .any(|skipped| route(request.uris(H::Route).skip(skipped)) == Some(wanted));
            let is_unrouted = wanted == route(std::iter::empty()).unwrap_or_default();
            let astray = || expect::wrong_header(request, H::Route, "the route that Record-Route gave");
            check("route", Outcome::unless(is_unrouted || is_followed, astray));
            if let Some(contacts) = asked.contacts.filter(|_| asker.exchange != Exchange::Open) {
                let is_known = request.request_uri().is_some_and(|uri| contacts.contains(&target(&uri)));
                // Any other request may have been made before the refresh, and have come late.
                let is_stale = matches!(method, Method::Invite | Method::Bye)
                    && asked.former_contact == Former::Replaced(key(request.request_uri_text()));
                let lost = || Outcome::broken("the other side's latest Contact", request.request_uri_text(), Some(0));
                check("target", Outcome::unless(is_known && !is_stale, lost));
            }
        }
        if method == Method::Invite {
            asker.exchange = Exchange::Open;
        }
        if matches!(method, Method::Invite | Method::Update | Method::Notify | Method::Subscribe | Method::Refer) {
            asker.gives_contact(delivered);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sip::{Draft, Status};

    fn message(draft: Draft, to_tag: &str, sequence: &str) -> McMessage {
        draft
            .with(H::From, "<sip:a@x>;tag=a")
            .with(H::To, format!("<sip:b@x>{to_tag}"))
            .with(H::CSeq, sequence)
            .build()
            .into()
    }

    /// The steps that the caller's requests break, each with its CSeq and its Route, in a call that two proxies recorded.
    fn broken(requests: &[(Method, u32, &str)]) -> Vec<&'static str> {
        let target = "sip:b@callee".parse().unwrap();
        let invite =
            message(Draft::request(Method::Invite, &target).with(H::Contact, "<sip:a@caller>"), "", "5 INVITE");
        let accepted = Draft::response(Status::OK)
            .with(H::Contact, "<sip:b@callee>")
            .with(H::RecordRoute, "<sip:far;lr>, <sip:near;lr>");
        let (accepted, mut checks) = (message(accepted, ";tag=b", "5 INVITE"), Checks::default());
        let mut dialog = Dialog::new(&invite, &invite);
        dialog.follow(&accepted, &accepted, Some(&invite), &mut checks);
        for (method, sequence, route) in requests {
            let request = message(
                Draft::request(*method, &target).with(H::Route, *route),
                ";tag=B",
                &format!("{sequence} {method}"),
            );
            dialog.follow(&request, &request, None, &mut checks);
        }
        checks.0.iter().filter(|check| check.outcome.is_broken()).map(|check| check.step).collect()
    }

    #[test]
    fn an_accepted_re_invite_moves_the_target_and_a_refused_one_does_not() {
        for (status, to, is_broken) in [(200, "", true), (200, ";moved", false), (403, "", false)] {
            let invite = |contact: &str, to_tag, sequence| {
                let draft = Draft::request(Method::Invite, &"sip:b@callee".parse().unwrap());
                message(draft.with(H::Contact, format!("<sip:a@caller{contact}>")), to_tag, sequence)
            };
            let answer = |status, sequence| {
                message(Draft::response(Status(status)).with(H::Contact, "<sip:b@callee>"), ";tag=b", sequence)
            };
            let (first, second) = (invite("", "", "1 INVITE"), invite(";moved", ";tag=b", "2 INVITE"));
            let bye = Draft::request(Method::Bye, &format!("sip:a@caller{to}").parse().unwrap());
            let bye = bye.with(H::From, "<sip:b@x>;tag=b").with(H::To, "<sip:a@x>;tag=a").with(H::CSeq, "1 BYE");
            let (mut dialog, mut checks) = (Dialog::new(&first, &first), Checks::default());
            let (accepted, concluded) = (answer(200, "1 INVITE"), answer(status, "2 INVITE"));
            for (next, request) in
                [(&accepted, Some(&first)), (&second, None), (&concluded, Some(&second)), (&bye.build().into(), None)]
            {
                dialog.follow(next, next, request, &mut checks);
            }
            assert_eq!(checks.broken() > 0, is_broken, "{status} {to}");
        }
    }

    #[test]
    fn each_notify_of_a_subscription_has_its_own_number() {
        let subscribe = message(Draft::request(Method::Subscribe, &"sip:b@x".parse().unwrap()), "", "1 SUBSCRIBE");
        let accepted = message(Draft::response(Status::OK), ";tag=b", "1 SUBSCRIBE");
        let (mut dialog, mut checks) = (Dialog::new(&subscribe, &subscribe), Checks::default());
        dialog.follow(&accepted, &accepted, Some(&subscribe), &mut checks);
        let faults = [1, 2, 2].map(|sequence| {
            let notify = Draft::request(Method::Notify, &"sip:a@x".parse().unwrap()).with(H::From, "<sip:b@x>;tag=b");
            let notify =
                notify.with(H::To, "<sip:a@x>;tag=a").with(H::CSeq, format!("{sequence} NOTIFY")).build().into();
            dialog.follow(&notify, &notify, None, &mut checks);
            checks.broken()
        });
        assert_eq!(faults, [0, 0, 1]);
    }

    const ROUTE: &str = "<sip:near;lr>, <sip:far;lr>";

    #[test]
    fn the_recorded_route_is_followed_from_the_near_end() {
        assert_eq!(
            broken(&[(Method::Info, 6, ROUTE), (Method::Bye, 7, &format!("<sip:outbound;lr>, {ROUTE}"))]),
            [""; 0]
        );
        assert_eq!(
            broken(&[(Method::Info, 6, "<sip:far;lr>, <sip:near;lr>"), (Method::Bye, 7, "<sip:near;lr>")]),
            ["route"; 2]
        );
    }

    #[test]
    fn a_request_may_be_overtaken_but_no_number_is_used_twice() {
        assert_eq!(broken(&[(Method::Info, 7, ROUTE), (Method::Info, 6, ROUTE), (Method::Invite, 8, ROUTE)]), [""; 0]);
        assert_eq!(
            broken(&[(Method::Invite, 1, ROUTE), (Method::Info, 6, ROUTE), (Method::Bye, 6, ROUTE)]),
            ["cseq"; 2]
        );
    }

    #[test]
    fn no_request_goes_below_the_first_and_the_ack_of_a_2xx_takes_the_route() {
        assert_eq!(broken(&[(Method::Ack, 5, "<sip:near;lr>"), (Method::Bye, 1, ROUTE)]), ["route", "cseq"]);
    }
}
