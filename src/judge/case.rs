//! A message with what is known around it.

use crate::catalogue::Role;
use crate::mcvideo::{McMessage, Release, SessionType};
use crate::sip::{H, Method};
use crate::testbed::{Testbed, User};

#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub message: &'a McMessage,
    pub sender: Option<Role>,
    pub receiver: Option<Role>,
    /// For a response, the request that it answers.
    pub request: Option<&'a McMessage>,
    /// For a request, the one that its sender received and acted on. For a response, the one with the
    /// same status that its sender received from further on. To `judge_alone` rules it is only a likely one.
    pub cause: Option<&'a McMessage>,
    /// The dialog that the message is in, if its first INVITE was seen.
    pub session: Option<&'a Session>,
    pub bed: Option<&'a Testbed>,
    /// The release that the sender claims.
    pub release: Option<Release>,
}

/// What a dialog's first INVITE said.
#[derive(Clone, Debug)]
pub struct Session {
    pub kind: Option<SessionType>,
}

impl<'a> Case<'a> {
    pub fn is_from(&self, role: Role) -> bool {
        self.sender == Some(role)
    }

    /// Whether it comes from the function that serves clients, alone or in a combined server.
    pub fn is_to_client_from_network(&self) -> bool {
        matches!(self.sender, Some(Role::Participating | Role::Server)) && self.receiver == Some(Role::Client)
    }

    /// Whether it is a request with this method outside any dialog.
    pub fn is_initial(&self, method: Method) -> bool {
        self.message.method() == method && self.message.is_initial()
    }

    pub fn is_re_invite(&self) -> bool {
        self.message.method() == Method::Invite && self.message.is_request() && !self.message.is_initial()
    }

    /// The request, if this is a response to one with that method outside any dialog.
    pub fn answers_initial(&self, method: Method) -> Option<&'a McMessage> {
        self.request.filter(|request| request.method() == method && request.is_initial())
    }

    /// The profile of the user whom a request is from, if the test bed has it.
    pub fn user_of(&self, request: &McMessage) -> Option<&'a User> {
        let bed = self.bed?;
        let mut identities =
            [H::PAssertedIdentity, H::PPreferredIdentity].into_iter().flat_map(|name| request.uris(name));
        identities.find_map(|identity| bed.user_at(&identity))
    }
}
