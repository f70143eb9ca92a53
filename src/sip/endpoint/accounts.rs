//! What the endpoint does for a user by itself: it answers challenges, and preloads the user's route.

use super::{Endpoint, RequestState};
use crate::sip::digest::{Challenge, Covered, Credentials};
use crate::sip::value::Value;
use crate::sip::{Draft, H, Message, Method, StartLine, Uri};

/// The most challenges that one request answers: a proxy's and a server's, each stale once.
const MAX_CHALLENGES: usize = 4;

#[derive(Default)]
pub(super) struct Account {
    credentials: Option<Credentials>,
    route: Vec<String>,
    /// Answered in advance in later requests (RFC 3261 22.3).
    nonces: Vec<Nonce>,
}

struct Nonce {
    header: H,
    challenge: Challenge,
    /// A server's challenge holds for that server alone, and a proxy's for every request but REGISTER.
    request_uri: Option<String>,
    /// One for all uses, since a `-sess` key is made from the first.
    cnonce: String,
    uses: u32,
}

impl Endpoint {
    /// From now on, a challenge to a request from this identity is answered unseen. The request keeps its ID.
    pub fn set_credentials(&mut self, identity: &Uri, credentials: Credentials) {
        self.accounts.entry(identity.clone()).or_default().credentials = Some(credentials);
    }

    /// The Route values for this identity's requests outside a dialog, other than REGISTER.
    pub fn set_route(&mut self, identity: &Uri, route: Vec<String>) {
        self.accounts.entry(identity.clone()).or_default().route = route;
    }

    /// A preferred identity comes first, because From may say anything.
    fn account_of(&mut self, draft: &Draft) -> Option<&mut Account> {
        if self.accounts.is_empty() {
            return None;
        }
        let mut identities =
            [H::PPreferredIdentity, H::From].into_iter().filter_map(|name| Value::read(draft.get(name)?).uri());
        let identity = identities.find(|identity| self.accounts.contains_key(identity))?;
        self.accounts.get_mut(&identity)
    }

    pub(super) fn preload_route(&mut self, draft: &mut Draft) {
        if let Some(account) = self.account_of(draft)
            && draft.method() != Some(Method::Register)
            && draft.get(H::Route).is_none()
        {
            draft.headers.splice(0..0, account.route.iter().map(|route| (H::Route.as_str().into(), route.clone())));
        }
    }

    pub(super) fn authorise(&mut self, draft: &mut Draft) {
        let Some(Account { credentials: Some(credentials), nonces, .. }) = self.account_of(draft) else { return };
        let StartLine::Request(method, uri) = draft.start.clone() else { return };
        let body = draft.body().map(|body| body.content.clone()).unwrap_or_default();
        let covered = Covered { method: method.as_str(), uri: &uri, body: &body };
        [H::Authorization, H::ProxyAuthorization].into_iter().for_each(|name| draft.remove(name));
        for nonce in nonces.iter_mut().filter(|nonce| nonce.request_uri == scope(nonce.header, method, &uri)) {
            nonce.uses = nonce.uses.saturating_add(1);
            draft.add(nonce.header, nonce.challenge.answer(credentials, covered, nonce.uses, &nonce.cnonce));
        }
    }

    /// The request to send in answer to a 401 or 407, or `None` if that would not help.
    pub(super) fn answer_challenge(
        &mut self,
        request: &Message,
        response: &Message,
        request_state: &mut RequestState,
    ) -> Option<Draft> {
        let (mut draft, challenges, cnonce) = (Draft::of(request), Challenge::all_in(response), self.unique());
        // Asked again for the same realm with no word of staleness, the password is wrong.
        let is_refusal = |(header, challenge): &(H, Challenge)| {
            !challenge.is_stale && request_state.challenges.contains(&(*header, challenge.realm.clone()))
        };
        if challenges.iter().all(is_refusal) || request_state.challenges.len() >= MAX_CHALLENGES {
            return None;
        }
        let account = self.account_of(&draft).filter(|account| account.credentials.is_some())?;
        for (header, challenge) in challenges.into_iter().take(MAX_CHALLENGES) {
            request_state.challenges.push((header, challenge.realm.clone()));
            let request_uri = scope(header, request.method(), request.request_uri_text());
            let is_replaced = |old: &Nonce| {
                (old.header, &old.challenge.realm, &old.request_uri) == (header, &challenge.realm, &request_uri)
            };
            let old = account.nonces.iter().position(is_replaced).map(|at| account.nonces.remove(at));
            let (cnonce, uses) = (old.filter(|old| old.challenge.nonce == challenge.nonce))
                .map_or((cnonce.clone(), 0), |old| (old.cnonce, old.uses));
            account.nonces.push(Nonce { header, challenge, request_uri, cnonce, uses });
        }
        // Every dialog has a target of its own, so old nonces would pile up.
        account.nonces.drain(..account.nonces.len().saturating_sub(4 * MAX_CHALLENGES));
        let sequence = match request_state.dialog {
            Some(id) => self.sessions.get_mut(&id)?.dialog.next_sequence(),
            None => request.number(H::CSeq)?.checked_add(1)?,
        };
        draft.remove(H::Via);
        draft.set(H::CSeq, format!("{sequence} {}", request.method()));
        Some(draft)
    }
}

fn scope(header: H, method: Method, uri: &str) -> Option<String> {
    (header == H::Authorization || method == Method::Register).then(|| uri.into())
}
