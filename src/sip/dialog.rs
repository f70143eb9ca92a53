//! A dialog's state, and the requests that it addresses (RFC 3261 12).

use compact_str::ToCompactString;

use super::value::Value;
use super::{Draft, H, Hop, Message, Method, Transport, Uri};

#[derive(Clone, Debug)]
pub struct Dialog {
    pub call_id: String,
    /// The From header of our requests.
    local: String,
    /// Their To header.
    remote: String,
    /// The peer's Contact URI.
    pub remote_target: String,
    route_set: Vec<String>,
    /// The way by which the dialog was set up.
    flow: Hop,
    local_sequence: u32,
    remote_sequence: Option<u32>,
}

/// The caller's route (12.1.2), less the entries that lead back to the caller itself, as when it has played a proxy.
fn route_from(request: &Message, response: &Message) -> Vec<String> {
    let is_own = |uri: Uri| request.via().is_some_and(|via| via.port == uri.port() && via.host == uri.host());
    let is_ahead = |entry: &&str| !Value::read(entry).uri().is_some_and(is_own);
    let mut route: Vec<String> = response.texts(H::RecordRoute).filter(is_ahead).map(String::from).collect();
    route.reverse();
    route
}

impl Dialog {
    pub(super) fn as_client(request: &Message, response: &Message, flow: Hop) -> Dialog {
        Dialog {
            call_id: request.call_id().into(),
            local: request.header(H::From).unwrap_or_default().into(),
            remote: response.header(H::To).unwrap_or_default().into(),
            remote_target: response.value(H::Contact).map_or(request.request_uri_text(), Value::uri_text).into(),
            route_set: route_from(request, response),
            flow,
            local_sequence: request.number(H::CSeq).unwrap_or_default(),
            remote_sequence: None,
        }
    }

    pub(super) fn as_server(request: &Message, local: &str, local_sequence: u32, flow: Hop) -> Dialog {
        let target = request.value(H::Contact).or_else(|| request.value(H::From));
        Dialog {
            call_id: request.call_id().into(),
            local: local.into(),
            remote: request.header(H::From).unwrap_or_default().into(),
            remote_target: target.map(Value::uri_text).unwrap_or_default().into(),
            route_set: request.texts(H::RecordRoute).map(String::from).collect(),
            flow,
            local_sequence,
            remote_sequence: None,
        }
    }

    /// The 2xx has the last word on the route of an early dialog (13.2.2.4).
    pub(super) fn confirm(&mut self, request: &Message, response: &Message) {
        self.route_set = route_from(request, response);
    }

    pub fn local_tag(&self) -> &str {
        Value::read(&self.local).params.get("tag").unwrap_or_default()
    }

    pub fn remote_tag(&self) -> &str {
        Value::read(&self.remote).params.get("tag").unwrap_or_default()
    }

    /// Whether a request comes in order (12.2.2).
    pub(super) fn admit(&mut self, request: &Message) -> bool {
        let sequence = request.number(H::CSeq);
        let in_order = sequence >= self.remote_sequence;
        self.remote_sequence = self.remote_sequence.max(sequence);
        in_order
    }

    pub(super) fn refresh_target(&mut self, message: &Message) {
        if let Some(contact) = message.value(H::Contact) {
            contact.uri_text().clone_into(&mut self.remote_target);
        }
    }

    pub(super) fn next_sequence(&mut self) -> u32 {
        self.local_sequence = self.local_sequence.saturating_add(1);
        self.local_sequence
    }

    /// Gives a request its Request-URI, route and dialog headers (12.2.1.1).
    pub(super) fn address(&self, draft: &mut Draft, method: Method, sequence: u32) {
        let mut routes = self.route_set.clone();
        let strict_router = self.first_route().filter(|uri| uri.param("lr").is_none());
        draft.set_request_uri(strict_router.as_ref().map_or(&self.remote_target, Uri::as_str));
        if strict_router.is_some() {
            routes.remove(0);
            routes.push(format!("<{}>", self.remote_target));
        }
        let fixed = [
            (H::From, self.local.clone()),
            (H::To, self.remote.clone()),
            (H::CallId, self.call_id.clone()),
            (H::CSeq, [&sequence.to_compact_string(), " ", method.as_str()].concat()),
        ];
        let headers = routes.into_iter().map(|route| (H::Route, route)).chain(fixed);
        draft.headers.splice(0..0, headers.map(|(name, value)| (name.as_str().into(), value)));
    }

    /// A BYE that is in order whatever else is sent in the dialog first.
    pub fn last_bye(&self) -> Draft {
        let mut bye = Draft::in_dialog(Method::Bye);
        self.address(&mut bye, Method::Bye, self.local_sequence.saturating_add(1000));
        bye
    }

    fn first_route(&self) -> Option<Uri> {
        Value::read(self.route_set.first()?).uri()
    }

    /// Where the next request goes.
    pub(super) fn hop(&self) -> Hop {
        if self.flow.transport.is_some_and(Transport::is_reliable) {
            return self.flow;
        }
        let next = self.first_route().or_else(|| self.remote_target.parse().ok());
        next.map_or(self.flow, |uri| self.flow.toward(&uri))
    }
}
