//! The neighbours of the IUT, and which of them a request is for.

use std::fmt;
use std::str::FromStr;

use crate::catalogue::Role;
use crate::mcvideo::{McMessage, Param, Release};
use crate::sip::{Method, Uri};
use crate::testbed::Testbed;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Party {
    /// Whichever neighbour stands for the user: the client, or the user's participating function.
    User(String),
    Participating,
    Controlling,
    NonControlling,
    /// An addressee that the test bed does not know.
    Stranger,
}

impl Party {
    /// The role that the tester plays as this party. `None` if it is not next to such an IUT.
    pub fn role_beside(&self, iut: Role) -> Option<Role> {
        match (self, iut) {
            (Party::User(_) | Party::Stranger, Role::Participating | Role::Server) => Some(Role::Client),
            (Party::User(_) | Party::Stranger, Role::Controlling | Role::NonControlling) => Some(Role::Participating),
            (Party::Participating, Role::Client) => Some(Role::Participating),
            (Party::Controlling, Role::Participating | Role::NonControlling) => Some(Role::Controlling),
            (Party::NonControlling, Role::Controlling) => Some(Role::NonControlling),
            _ => None,
        }
    }

    pub(super) fn addressed_by(request: &McMessage, iut: Role, bed: &Testbed) -> Party {
        let uri = request.request_uri();
        // By public identity, or by the Contact that the tester gave for the user.
        let at_client =
            |uri: &Uri| bed.user_at(uri).or_else(|| bed.user_named(uri.user()).filter(|_| uri.ip().is_some()));
        let named =
            || [Param::RequestUri, Param::CalledPartyId].into_iter().filter_map(|param| request.info().uri(param));
        let in_body = || named().chain(request.only_entry().cloned()).find_map(|id| bed.user(&id));
        let user = match iut {
            Role::Client => return Party::Participating,
            Role::Participating | Role::Server => uri.as_ref().and_then(at_client),
            Role::Controlling if uri.as_ref() == Some(&bed.system.non_controlling) => return Party::NonControlling,
            // By the session identity that the tester gave as that function.
            Role::Controlling if uri.as_ref().is_some_and(|uri| uri.user().starts_with("non-controlling-")) => {
                return Party::NonControlling;
            }
            Role::NonControlling if uri.as_ref().is_some_and(|uri| bed.system.is_controller(uri)) => {
                return Party::Controlling;
            }
            Role::Controlling | Role::NonControlling => in_body(),
        };
        let is_for_group = || {
            request.method() == Method::Invite
                && uri.as_ref() != Some(&bed.system.terminating)
                && named().any(|id| bed.group(&id).is_some())
        };
        match (user, iut) {
            (Some(user), _) => Party::User(user.name.clone()),
            (None, Role::Participating) => Party::Controlling,
            (None, Role::Controlling) if is_for_group() => Party::NonControlling,
            (None, _) => Party::Stranger,
        }
    }

    /// The user part of the Contact that the tester gives for it.
    pub fn contact_name(&self) -> &str {
        match self {
            Party::User(name) => name,
            Party::Participating => "participating",
            Party::Controlling => "controlling",
            Party::NonControlling => "non-controlling",
            Party::Stranger => "stranger",
        }
    }

    /// What it puts in P-Asserted-Identity. Beside a Release 19 IUT, a participating function asserts its own identity.
    pub fn asserted<'a>(&self, iut: Role, bed: &'a Testbed, in_request: bool) -> Option<&'a Uri> {
        if bed.system.release < Some(Release::R19) || self.role_beside(iut) != Some(Role::Participating) {
            return self.identity(bed);
        }
        let is_terminating = in_request == (iut == Role::Client);
        Some(if is_terminating { &bed.system.terminating } else { &bed.system.participating })
    }

    /// The identity that it stands for.
    pub fn identity<'a>(&self, bed: &'a Testbed) -> Option<&'a Uri> {
        match self {
            Party::User(name) => bed.user_named(name).map(|user| &user.public),
            // A participating function passes on the identity that the controlling function asserted.
            Party::Participating | Party::Controlling => Some(&bed.system.controlling),
            Party::NonControlling => Some(&bed.system.non_controlling),
            Party::Stranger => None,
        }
    }
}

impl FromStr for Party {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Party, Self::Err> {
        Ok(match text {
            "the participating function" => Party::Participating,
            "the controlling function" => Party::Controlling,
            "the non-controlling function" => Party::NonControlling,
            name => Party::User(name.into()),
        })
    }
}

impl fmt::Display for Party {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Party::User(name) => f.write_str(name),
            Party::Stranger => f.write_str("an unknown addressee"),
            function => write!(f, "the {} function", function.contact_name()),
        }
    }
}
