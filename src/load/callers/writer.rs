//! What the callers put on the wire.

use std::time::Duration;

use bytes::Bytes;
use rustc_hash::FxHashSet;
use strum::IntoEnumIterator;

use super::Call;
use super::user_sets::UserSets;
use crate::load::Wire;
use crate::load::flow::Request;
use crate::load::templates::{Filling, Origin, Template, write_number};
use crate::mcvideo::McMessage;
use crate::sip::{Draft, H, Message, Method, Status, Time};
use crate::testbed::Testbed;

/// The judge needs the request that a response answers. Reading it anew for each call would cost more
/// than all the rest, so one reading serves every call that differs from it only in its number.
const REMEMBERED_REQUESTS: usize = 2048;

pub struct Dialog {
    /// The Request-URI, then the To and Route lines.
    text: Box<str>,
    target_length: u32,
    pub refresh_after: Option<Duration>,
    pub hold_until: Time,
}

impl Dialog {
    pub fn of(response: &Message) -> Dialog {
        let mut text = String::with_capacity(192);
        text.push_str(response.value(H::Contact).or(response.value(H::To)).map_or("", |contact| contact.uri_text()));
        let target_length = text.len() as u32;
        text.extend(["To: ", response.header(H::To).unwrap_or_default(), "\r\n"]);
        let routes: Vec<&str> = response.texts(H::RecordRoute).collect();
        routes.iter().rev().for_each(|route| text.extend(["Route: ", route, "\r\n"]));
        let timer = response
            .value(H::SessionExpires)
            .filter(|value| !value.params.get("refresher").is_some_and(|side| side.eq_ignore_ascii_case("uas")));
        let refresh_after = timer
            .and_then(|value| value.head.parse::<u64>().ok())
            .map(|seconds| Duration::from_secs(seconds.clamp(90, 1 << 32) / 2));
        Dialog { text: text.into(), target_length, refresh_after, hold_until: Time::ZERO }
    }

    pub fn parts(&self) -> (&str, &str) {
        self.text.split_at(self.target_length as usize)
    }
}

/// Requests of one kind, from one seat of one set of users, differ only in their identifiers.
type Sameness = (Request, u32, u32);

pub struct RequestWriter {
    pub instance: String,
    templates: Vec<Template>,
    /// The first headers of an ACK or a late BYE, round the end of its branch.
    via: (String, String),
    pub contact: String,
    out: Vec<u8>,
    scratch: Vec<u8>,
    requests: Vec<Option<(Sameness, McMessage)>>,
    /// Calls that timed out, whose late 2xx must be hung up.
    pub abandoned: FxHashSet<u64>,
}

impl RequestWriter {
    pub fn new(bed: &Testbed, wire: &dyn Wire) -> RequestWriter {
        let instance = format!("{:010x}.", fastrand::u64(..1 << 40));
        let origin = Origin {
            instance: &instance,
            address: wire.local_address(),
            transport: wire.target().transport,
            system: &bed.system,
            sip: &bed.access.sip,
        };
        let via = origin.via("\0");
        let (before, after) = via.split_once('\0').unwrap_or_default();
        RequestWriter {
            templates: Request::iter().map(|request| Template::new(request, &origin)).collect(),
            via: (before.into(), [after, &origin.extra_headers()].concat()),
            contact: origin.contact("caller"),
            instance,
            out: Vec::new(),
            scratch: Vec::new(),
            requests: vec![None; REMEMBERED_REQUESTS],
            abandoned: FxHashSet::default(),
        }
    }

    pub fn method(&self, request: Request) -> Method {
        self.templates[request as usize].method
    }

    fn write(&mut self, user_sets: &UserSets<'_>, number: u64, call: &Call, request: Request) {
        let (user_set, seat) = (&user_sets.all[call.user_set as usize], call.seat as usize);
        let (user, size) = (user_set.members[seat], user_set.members.len());
        let mut called =
            (1..if call.flow.fans_out() { size } else { 2 }).map(|step| &user_set.members[(seat + step) % size].id);
        let affiliations = (request == Request::Publish).then(|| user_sets.bed.affiliations(user));
        let groups = affiliations.as_deref().or(user_set.group.map(std::slice::from_ref)).unwrap_or_default();
        let (target, dialog) = call.dialog.as_deref().map(Dialog::parts).unwrap_or_default();
        let mut filling =
            Filling { call: number, sequence: call.sequence, user, groups, called: &mut called, target, dialog };
        self.templates[request as usize].fill(&mut filling, &mut self.out, &mut self.scratch);
    }

    pub fn send(&mut self, wire: &mut dyn Wire, user_sets: &UserSets<'_>, number: u64, call: &Call, request: Request) {
        self.write(user_sets, number, call, request);
        wire.send(wire.target(), &self.out);
    }

    fn read_back(&mut self, user_sets: &UserSets<'_>, number: u64, call: &Call, request: Request) -> Message {
        self.write(user_sets, number, call, request);
        Message::read(Bytes::copy_from_slice(&self.out))
    }

    pub fn request(&mut self, user_sets: &UserSets<'_>, number: u64, call: &Call, request: Request) -> McMessage {
        // Every BYE says the same.
        let key = if request == Request::Bye { (request, 0, 0) } else { (request, call.user_set, call.seat) };
        let slot =
            (key.2 as usize * user_sets.all.len() + key.1 as usize + request as usize * 211) % REMEMBERED_REQUESTS;
        match &self.requests[slot] {
            Some((known, message)) if *known == key => message.clone(),
            _ => {
                let message = McMessage::from(self.read_back(user_sets, number, call, request));
                self.requests[slot] = Some((key, message.clone()));
                message
            }
        }
    }

    pub fn give_up(
        &mut self,
        wire: &mut dyn Wire,
        user_sets: &UserSets<'_>,
        number: u64,
        call: &Call,
        request: Request,
        has_provisional: bool,
    ) {
        if request != call.flow.opening() || self.method(request) != Method::Invite {
            return;
        }
        if self.abandoned.len() < 1 << 20 {
            self.abandoned.insert(number);
        }
        if has_provisional {
            let invite = self.read_back(user_sets, number, call, request);
            let mut cancel = Draft::in_dialog(Method::Cancel)
                .with_copied(&invite, &[H::Via, H::MaxForwards, H::From, H::To, H::CallId]);
            cancel.set_request_uri(invite.request_uri_text());
            wire.send(wire.target(), cancel.with(H::CSeq, "1 CANCEL").build().bytes());
        }
    }

    /// Sends an ACK, or the BYE of an abandoned call. The response itself has all that either needs.
    pub fn follow_up(
        &mut self,
        wire: &mut dyn Wire,
        method: Method,
        response: &Message,
        (target, dialog): (&str, &str),
        number: u64,
    ) {
        let sequence = u64::from(response.number(H::CSeq).unwrap_or(1));
        let out = &mut self.out;
        out.clear();
        [method.as_str(), " ", target, " SIP/2.0\r\n", &self.via.0]
            .iter()
            .for_each(|text| out.extend_from_slice(text.as_bytes()));
        write_number(out, number);
        out.push(b'.');
        write_number(out, sequence);
        // The ACK of a refusal belongs to the INVITE's own transaction.
        let suffix = if response.status().is_some_and(Status::is_success) { method.as_str() } else { "" };
        let from = response.header(H::From).unwrap_or_default();
        let lines = [suffix, &self.via.1, dialog, "From: ", from, "\r\nCall-ID: ", response.call_id(), "\r\nCSeq: "];
        lines.iter().for_each(|text| out.extend_from_slice(text.as_bytes()));
        write_number(out, sequence + u64::from(method == Method::Bye));
        [" ", method.as_str(), "\r\nContent-Length: 0\r\n\r\n"]
            .iter()
            .for_each(|text| out.extend_from_slice(text.as_bytes()));
        wire.send(wire.target(), out);
    }
}
