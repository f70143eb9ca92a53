//! A temporary group's call reaches its constituent groups through their non-controlling function (9.2.1.4.1.2).

use super::Calls;
use crate::mcvideo::{Body, Info, Priority, WarningCode, tags};
use crate::roles::controlling::priority::News;
use crate::roles::environment::{Environment, Neighbour, Reply};
use crate::security::keying;
use crate::sip::{H, Status, Uri};
use crate::testbed::Group;

/// The non-controlling function leaves the inviting to us, and lists whom to invite.
const INVITE_THEM_YOURSELF: WarningCode = WarningCode(128);

impl Calls {
    pub(super) fn invite_constituents(&mut self, env: &mut Environment<'_>, group: &Group, news: &News) {
        for constituent in env.bed.ids(&group.constituents) {
            let Some(call) = self.by_group.get(&group.id) else { return };
            // Steps 1 to 5 and 7.
            let mut invite =
                call.invitation(env, Neighbour::NonControlling, &env.bed.system.non_controlling, &constituent, news);
            // Step 6.
            if let Some(keys) = keying::multicast_keys(env.bed) {
                let sent = invite.parts.iter().find(|part| Body::Info.is(part));
                let mut info = sent.and_then(|part| Info::read(&part.content).ok()).unwrap_or_default();
                info.insert(keys);
                Body::Info.put(&mut invite, info.part());
            }
            let sent = env.send(Neighbour::NonControlling, invite.with(H::RecvInfo, tags::TRANSMISSION_PACKAGE));
            self.note_invitation(&group.id, sent, &constituent);
        }
    }

    /// On 403, steps 1 and 2.
    pub(super) fn invite_refused_list(&mut self, env: &mut Environment<'_>, group: &Uri, reply: &Reply) {
        let hands_over = reply.status == Status::FORBIDDEN
            && INVITE_THEM_YOURSELF.is_in(&reply.message)
            && reply.message.has(H::PRefusedUriList);
        let Some(news) = self.by_group.get(group).filter(|_| hands_over).map(|call| call.standing(Priority::Normal))
        else {
            return;
        };
        let limit = env.bed.group(group).and_then(|group| group.max_participants).unwrap_or(usize::MAX);
        for member in reply.message.list().unwrap_or_default().iter().flatten() {
            if self.by_group.get(group).is_some_and(|call| call.size() < limit) {
                self.invite_user(env, group, member, &news);
            }
        }
    }
}
