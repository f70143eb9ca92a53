//! Who may start, join or rejoin a call on a group that has a document. Each procedure has its own order of checks.

use super::{Call, Calls};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, Param, Priority, SessionType, WarningCode};
use crate::roles::controlling::checks;
use crate::roles::controlling::groups::{Groups, State};
use crate::roles::controlling::priority::{self, level_of};
use crate::roles::refusal::{Outcome, require};
use crate::sip::{H, Status};
use crate::testbed::{Group, GroupKind, Service, Testbed, User};

/// How a user comes into a call.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Entry {
    /// Starts a prearranged call.
    Start,
    /// Calls a prearranged group whose call is running.
    Join,
    /// Addresses the session of such a call.
    Rejoin,
    Chat,
}

pub(super) struct Admission<'a> {
    pub user: &'a User,
    pub group: &'a Group,
    pub entry: Entry,
}

impl Calls {
    /// Refuses an INVITE that may not go ahead, and changes nothing.
    pub(super) fn screen<'a>(
        &self,
        bed: &'a Testbed,
        groups: &mut Groups,
        invite: &McMessage,
    ) -> Outcome<Admission<'a>> {
        match self.addressed_by(invite) {
            Some(call) if call.kind == SessionType::Prearranged => return rejoin(bed, groups, call, invite),
            Some(_) => {}
            // With the identity of a session that has ended, this is step 2 of 9.2.1.4.5.1.
            None => checks::is_allocated(bed, invite, Service::Group)?,
        }
        match invite.info().session_type() {
            Some(SessionType::Chat) => self.chat(bed, groups, invite),
            _ => self.prearranged(bed, groups, invite),
        }
    }

    /// 9.2.1.4.2.
    fn prearranged<'a>(&self, bed: &'a Testbed, groups: &mut Groups, invite: &McMessage) -> Outcome<Admission<'a>> {
        checks::acceptable_media(bed, invite)?;
        asks_for_both_tags(invite)?;
        let group = checks::group(bed, invite)?;
        let user = fits_document(bed, group, invite)?;
        // Step 5.
        require(!group.preconfigured_use_only, WarningCode::PRECONFIGURED_CALL)?;
        // Steps 10 and 11.
        let state = groups.view(bed, group);
        priority::authorise(bed, state, user, group, invite)?;
        // Steps 13a and 14a.
        is_affiliated(state, user, invite)?;
        let Some(call) = self.by_group.get(&group.id) else {
            // Step 13b.
            require(group.lets_start(user), WarningCode::MAY_NOT_START)?;
            return Ok(Admission { user, group, entry: Entry::Start });
        };
        // Steps 14b to 14d.
        require(group.lets_join(user), WarningCode::MAY_NOT_JOIN)?;
        has_room(call, group, user)?;
        Ok(Admission { user, group, entry: Entry::Join })
    }

    /// 9.2.2.4.1.1. Step 5 passes for every member, since any member may be affiliated implicitly.
    fn chat<'a>(&self, bed: &'a Testbed, groups: &mut Groups, invite: &McMessage) -> Outcome<Admission<'a>> {
        asks_for_both_tags(invite)?;
        require(!Tag::Focus.is_in(invite, H::Contact), Status::FORBIDDEN)?;
        let group = checks::group(bed, invite)?;
        // Steps 2A and 4.
        require(!group.preconfigured_use_only, WarningCode::PRECONFIGURED_CALL)?;
        let user = fits_document(bed, group, invite)?;
        // Steps 6 to 8.
        priority::authorise(bed, groups.view(bed, group), user, group, invite)?;
        // Steps 9 to 11.
        checks::acceptable_media(bed, invite)?;
        self.by_group.get(&group.id).into_iter().try_for_each(|call| has_room(call, group, user))?;
        Ok(Admission { user, group, entry: Entry::Chat })
    }
}

/// 9.2.1.4.5.1. The session says which group it is, whatever the body does.
fn rejoin<'a>(bed: &'a Testbed, groups: &mut Groups, call: &Call, invite: &McMessage) -> Outcome<Admission<'a>> {
    checks::acceptable_media(bed, invite)?;
    asks_for_both_tags(invite)?;
    let group = bed.group(&call.group).ok_or(Status::NOT_FOUND)?;
    // Step 6.
    let user = named_caller(bed, invite).filter(|user| group.lets_join(user)).ok_or(WarningCode::MAY_NOT_JOIN)?;
    let state = groups.view(bed, group);
    priority::authorise(bed, state, user, group, invite)?;
    // Steps 8 to 10.
    is_affiliated(state, user, invite)?;
    has_room(call, group, user)?;
    Ok(Admission { user, group, entry: Entry::Rejoin })
}

fn asks_for_both_tags(invite: &McMessage) -> Outcome {
    require(Tag::McVideo.is_in(invite, H::AcceptContact), Status::FORBIDDEN)?;
    checks::asks_for_mcvideo(invite)
}

fn named_caller<'a>(bed: &'a Testbed, invite: &McMessage) -> Option<&'a User> {
    bed.user(&invite.info().uri(Param::CallingUserId)?)
}

/// 6.3.5.2. Gives the member who calls.
fn fits_document<'a>(bed: &'a Testbed, group: &Group, invite: &McMessage) -> Outcome<&'a User> {
    require(!group.disabled, WarningCode::GROUP_DISABLED)?;
    let user = named_caller(bed, invite).filter(|user| group.members.contains(&user.name));
    let user = user.ok_or(WarningCode::NOT_A_MEMBER)?;
    let (kind, otherwise) = match group.kind {
        GroupKind::Chat => (SessionType::Chat, WarningCode::GROUP_IS_CHAT),
        GroupKind::Prearranged | GroupKind::Adhoc => (SessionType::Prearranged, WarningCode::GROUP_IS_PREARRANGED),
    };
    require(invite.info().session_type() == Some(kind), otherwise).map(|()| user)
}

/// 6.3.6. A priority call affiliates its caller (8.1).
fn is_affiliated(state: &State, user: &User, invite: &McMessage) -> Outcome {
    let affiliates = level_of(invite.info().indicators()) != Priority::Normal;
    require(affiliates || state.affiliated.contains(&user.id), WarningCode::NOT_AFFILIATED)
}

/// A user who has been invited has a place already.
fn has_room(call: &Call, group: &Group, user: &User) -> Outcome {
    require(!call.is_full(group) || call.has(&user.id), WarningCode::TOO_MANY_PARTICIPANTS)
}
