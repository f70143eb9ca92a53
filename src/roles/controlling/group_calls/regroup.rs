//! A temporary group's call reaches its constituent groups through their non-controlling function (9.2.1.4.1.2).

use super::Calls;
use crate::mcvideo::{Body, Info, Priority, WarningCode, tags};
use crate::roles::controlling::priority::News;
use crate::roles::keying;
use crate::roles::port::{Neighbour, Port, Reply};
use crate::sip::{H, Status, Uri};
use crate::testbed::Group;

/// The non-controlling function leaves the inviting to us, and lists whom to invite.
const INVITE_THEM_YOURSELF: WarningCode = WarningCode(128);

impl Calls {
    pub(super) fn invite_constituents(&mut self, port: &mut Port<'_>, group: &Group, news: &News) {
        for constituent in port.bed.ids(&group.constituents) {
            let Some(call) = self.by_group.get(&group.id) else { return };
            // Steps 1 to 5 and 7.
            let mut invite =
                call.invitation(port, Neighbour::NonControlling, &port.bed.system.non_controlling, &constituent, news);
            // Step 6.
            if let Some(keys) = keying::multicast_keys(port.bed) {
                let sent = invite.parts.iter().find(|part| Body::Info.is(part));
                let mut info = sent.and_then(|part| Info::read(&part.content).ok()).unwrap_or_default();
                info.insert(keys);
                Body::Info.put(&mut invite, info.part());
            }
            let sent = port.send(Neighbour::NonControlling, invite.with(H::RecvInfo, tags::TRANSMISSION_PACKAGE));
            self.note_invitation(&group.id, sent, &constituent);
        }
    }

    /// On 403, steps 1 and 2.
    pub(super) fn invite_refused_list(&mut self, port: &mut Port<'_>, group: &Uri, reply: &Reply) {
        let hands_over = reply.status == Status::FORBIDDEN
            && INVITE_THEM_YOURSELF.is_in(&reply.signal)
            && reply.signal.has(H::PRefusedUriList);
        let Some(news) = self.by_group.get(group).filter(|_| hands_over).map(|call| call.standing(Priority::Normal))
        else {
            return;
        };
        let limit = port.bed.group(group).and_then(|group| group.max_participants).unwrap_or(usize::MAX);
        for member in reply.signal.list().unwrap_or_default().iter().flatten() {
            if self.by_group.get(group).is_some_and(|call| call.size() < limit) {
                self.invite_user(port, group, member, &news);
            }
        }
    }
}
