//! Gives the identities of a recording to the users, groups and functions of a test bed.

use std::collections::HashMap;
use std::str::FromStr;

use super::cue::Cue;
use super::recording::Recording;
use crate::catalogue::Role;
use crate::mcvideo::{McMessage, Param, SessionType};
use crate::sip::{H, Method, Uri};
use crate::stage::{Direction, Party};
use crate::testbed::{GroupKind, Testbed};

/// `URI=NAME`.
#[derive(Clone, Debug)]
pub struct Mapping(Uri, String);

impl FromStr for Mapping {
    type Err = String;

    fn from_str(text: &str) -> Result<Mapping, String> {
        let (uri, name) = text.rsplit_once('=').ok_or("write it as URI=NAME, such as sip:1001@example.com=alice")?;
        Ok(Mapping(uri.parse().map_err(|error| format!("{error}"))?, name.into()))
    }
}

#[derive(Default)]
pub struct Casting {
    pub identities: HashMap<Uri, Uri>,
    pub client_ids: HashMap<String, String>,
    /// Who plays whom.
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Public,
    User,
    Group(GroupKind),
    Alias,
}

/// The identities that a message uses, those of one user together.
fn mentions(cue: &Cue, role: Role) -> Vec<Vec<(Uri, Use)>> {
    let (message, info) = (&cue.message, cue.message.info());
    let [sender, receiver] = roles(cue, role);
    let kind =
        if info.session_type() == Some(SessionType::Prearranged) { GroupKind::Prearranged } else { GroupKind::Chat };
    let is_upward = sender == Some(Role::Client) || receiver == Some(Role::Controlling);
    let is_to_group = matches!(info.session_type(), Some(SessionType::Chat | SessionType::Prearranged))
        || message.method() == Method::Message
            && !info.has(Param::BindingInd)
            && (message.list().is_none() || info.has(Param::RequestType));
    let named = |param, usage| info.uri(param).map(|uri| (uri, usage));
    let public = |names: &[H]| -> Vec<_> {
        names.iter().flat_map(|&name| message.uris(name)).map(|uri| (uri, Use::Public)).collect()
    };

    let mut caller = if is_upward && cue.opens() {
        public(&[H::PAssertedIdentity, H::PPreferredIdentity, H::From])
    } else {
        Vec::new()
    };
    // A function may send in its own name.
    caller.truncate(if sender == Some(Role::Client) {
        usize::MAX
    } else {
        usize::from(message.has(H::PAssertedIdentity))
    });
    caller.extend(named(Param::CallingUserId, Use::User));
    let mut addressee = if receiver == Some(Role::Client) && cue.opens() { public(&[H::To]) } else { Vec::new() };
    addressee.extend(named(Param::RequestUri, if is_upward && is_to_group { Use::Group(kind) } else { Use::User }));
    let listed = if info.has(Param::BindingInd) { Use::Group(kind) } else { Use::User };
    let others = [
        named(Param::CallingGroupId, Use::Group(kind)),
        named(Param::CalledPartyId, Use::User),
        named(Param::OriginatedBy, Use::User),
        named(Param::FunctionalAliasUri, Use::Alias),
    ];
    let entries = message.list().unwrap_or_default().iter().flatten().map(|uri| (uri.without_headers(), listed));
    [caller, addressee].into_iter().chain(entries.chain(others.into_iter().flatten()).map(|one| vec![one])).collect()
}

/// The sender's and the receiver's.
fn roles(cue: &Cue, role: Role) -> [Option<Role>; 2] {
    if cue.direction == Direction::ToIut { [cue.neighbour, Some(role)] } else { [Some(role), cue.neighbour] }
}

/// The name that a test bed has for an identity.
fn name_in<'a>(bed: &'a Testbed, uri: &Uri) -> Option<&'a str> {
    bed.user_at(uri).map(|user| &*user.name).or_else(|| bed.names().find(|name| bed.id_of(name) == Some(uri)))
}

impl Casting {
    /// An identity goes to the name given for it, or that `known` has for it, or that is its user part. Any other
    /// gets the first user or group of `onto` that is still free.
    pub fn new(recording: &Recording, given: &[Mapping], known: &Testbed, onto: &Testbed) -> Result<Casting, String> {
        if let Some(Mapping(_, name)) = given.iter().find(|Mapping(_, name)| onto.id_of(name).is_none()) {
            return Err(format!(
                "--map: `{name}` is not in the test bed{}",
                crate::text::did_you_mean(name, onto.names())
            ));
        }
        let mut casting = Casting::default();
        recording
            .cues
            .iter()
            .filter(|cue| cue.opens())
            .for_each(|cue| casting.cast_function(cue, recording.role, known, onto));
        let mut parts: Vec<_> = recording.cues.iter().flat_map(|cue| mentions(cue, recording.role)).collect();
        parts.iter_mut().for_each(|part| part.retain(|(uri, _)| !casting.identities.contains_key(uri)));

        // By user part, since a user's two identities often differ in their domain alone.
        let mut names: HashMap<&str, &str> = given.iter().map(|Mapping(uri, name)| (uri.user(), &**name)).collect();
        for (uri, _) in parts.iter().flatten() {
            let name = name_in(known, uri).or(Some(uri.user())).filter(|name| onto.id_of(name).is_some());
            name.into_iter().for_each(|name| _ = names.entry(uri.user()).or_insert(name));
        }
        // A message that names both of a user's identities keeps the two from going to different users.
        let mut linked: HashMap<&str, &str> = HashMap::new();
        for part in &parts {
            part.iter().skip(1).for_each(|(uri, _)| _ = linked.entry(uri.user()).or_insert(part[0].0.user()));
        }
        for part in parts.iter().filter(|part| !part.is_empty()) {
            let is_free = |name: &&str| !names.values().any(|taken| taken == name);
            let free = || match part[0].1 {
                Use::Public | Use::User => onto.users().iter().map(|user| &*user.name).find(is_free),
                Use::Group(kind) => {
                    onto.groups().iter().filter(|group| group.kind == kind).map(|group| &*group.name).find(is_free)
                }
                Use::Alias => None,
            };
            let similar = |user| {
                linked.iter().filter(move |(a, b)| [**a, **b].contains(&user)).flat_map(|(a, b)| [*a, *b]).chain([user])
            };
            let Some(name) = part
                .iter()
                .flat_map(|(uri, _)| similar(uri.user()))
                .find_map(|user| names.get(user).copied())
                .or_else(free)
            else {
                continue;
            };
            for (uri, usage) in part {
                let name = *names.entry(uri.user()).or_insert(name);
                let public = onto.user_named(name).filter(|_| *usage == Use::Public).map(|user| &user.public);
                public.or(onto.id_of(name)).into_iter().for_each(|new| casting.give(uri, new));
            }
        }
        for Mapping(uri, name) in given {
            onto.id_of(name).into_iter().for_each(|new| casting.give(uri, new));
        }
        for cue in recording.cues.iter().filter(|cue| cue.opens() && cue.direction == Direction::ToIut) {
            if let (Some(id), Party::User(name)) =
                (cue.message.info().text(Param::ClientId), casting.party(cue, recording.role, onto))
            {
                casting.client_ids.extend(onto.user_named(&name).map(|user| (id.to_owned(), user.client_id.clone())));
            }
        }
        Ok(casting)
    }

    /// From the default cast, in which features are written, to a test bed's.
    pub fn of_features(bed: &Testbed) -> Casting {
        let (standard, mut casting) = (Testbed::standard(), Casting::default());
        for (old, new) in standard.names().filter_map(|name| standard.id_of(name).zip(bed.id_of(name))) {
            casting.give(old, new);
        }
        for (old, new) in standard.users().iter().filter_map(|user| Some((user, bed.user_named(&user.name)?))) {
            casting.give(&old.public, &new.public);
            casting.client_ids.insert(old.client_id.clone(), new.client_id.clone());
        }
        let [old, new] = [&standard.system, &bed.system]
            .map(|s| [&s.participating, &s.terminating, &s.pre_established, &s.controlling, &s.non_controlling]);
        old.into_iter().zip(new).for_each(|(old, new)| casting.give(old, new));
        casting
    }

    fn give(&mut self, old: &Uri, new: &Uri) {
        if !self.identities.contains_key(old) {
            self.identities.insert(old.clone(), new.clone());
            self.notes.extend((old != new).then(|| format!("{old} is played by {new}")));
        }
    }

    /// The public service identity to which a request went.
    fn cast_function(&mut self, cue: &Cue, role: Role, known: &Testbed, onto: &Testbed) {
        let (request, system) = (&cue.message, &onto.system);
        let Some(uri) = request.request_uri().filter(|_| request.method() != Method::Refer) else { return };
        let is_pre_established = uri == known.system.pre_established
            || request.method() == Method::Invite
                && !request.info().has(Param::SessionType)
                && request.list().is_none();
        let new = match roles(cue, role) {
            _ if system.is_participating(&uri) || system.is_controller(&uri) => &uri,
            [Some(Role::Client), _] if is_pre_established => &system.pre_established,
            [Some(Role::Client), _] => &system.participating,
            [Some(_), Some(Role::Participating)] => &system.terminating,
            [_, Some(Role::Controlling)] => &system.controlling,
            [_, Some(Role::NonControlling)] => &system.non_controlling,
            _ => return,
        };
        self.give(&uri, new);
    }

    pub fn identity<'a>(&'a self, uri: &'a Uri) -> &'a Uri {
        self.identities.get(uri).unwrap_or(uri)
    }

    /// The neighbour on the leg that a request opens.
    pub fn party(&self, cue: &Cue, role: Role, bed: &Testbed) -> Party {
        let request: &McMessage = &cue.message;
        let (headers, param) = match cue.direction {
            Direction::ToIut => (&[H::PAssertedIdentity, H::PPreferredIdentity, H::From][..], Param::CallingUserId),
            Direction::FromIut => (&[H::To][..], Param::RequestUri),
        };
        let mut identities =
            request.info().uri(param).into_iter().chain(headers.iter().flat_map(|&name| request.uris(name)));
        let user = identities.find_map(|uri| bed.user(self.identity(&uri)).or(bed.user_at(self.identity(&uri))));
        match (role, cue.neighbour) {
            (Role::Client, _) => Party::Participating,
            (Role::Participating | Role::NonControlling, Some(Role::Controlling)) => Party::Controlling,
            (Role::Controlling, Some(Role::NonControlling)) => Party::NonControlling,
            _ => user.map_or(Party::Stranger, |user| Party::User(user.name.clone())),
        }
    }
}
