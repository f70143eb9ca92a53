//! How an off-network message must travel (9.3.1.1.1, 10.3.1.1.1, 13.3.1.1.1).

use std::net::Ipv4Addr;

use crate::judge::{Checks, Outcome};
use crate::mcvideo::monp::{self, Datagram, Message, PORT, TIME_TO_LIVE};

/// Judges a datagram, and says whether it is MCVideo's. On another port than MONP's, only one that decodes is.
pub fn judge(datagram: &Datagram, checks: &mut Checks) -> bool {
    let decoded = monp::decode(&datagram.payload);
    if !monp::is_mcvideo(&datagram.payload) || decoded.is_err() && datagram.destination.port() != PORT {
        return false;
    }
    checks.clause("17")("encoding", readable(datagram));
    use Message::*;
    let (clause, is_for_group) = match decoded.map(|decoded| decoded.message) {
        Ok(
            GroupCallProbe { .. }
            | GroupCallAnnouncement { .. }
            | GroupCallAccept { .. }
            | GroupCallEmergencyEnd { .. }
            | GroupCallImminentPerilEnd { .. },
        ) => ("9.3.1.1.1", true),
        Ok(
            PrivateCallSetupRequest { .. }
            | PrivateCallRinging { .. }
            | PrivateCallAccept { .. }
            | PrivateCallReject { .. },
        )
        | Ok(PrivateCallRelease { .. } | PrivateCallReleaseAck { .. } | PrivateCallAcceptAck { .. }) => {
            ("10.3.1.1.1", false)
        }
        Ok(PrivateRemoteVideoPushRequest { .. } | VideoPushTryingResponse { .. } | NotifyVideoPush { .. }) => {
            ("13.3.1.1.1", false)
        }
        // Broadcast calls, alerts and pushes to a group have transport clauses of their own.
        _ => return true,
    };
    let mut check = checks.clause(clause);
    let (address, port) = (datagram.destination.ip(), datagram.destination.port());
    let is_addressed = port == PORT && address.is_multicast() == is_for_group && address != Ipv4Addr::BROADCAST;
    let expected = format!(
        "port {PORT} at {}",
        if is_for_group { "the group's multicast address" } else { "the user's own address" }
    );
    check("1", Outcome::unless(is_addressed, || Outcome::broken(expected, datagram.destination.to_string(), None)));
    check("1-ttl", ttl(datagram));
    true
}

pub fn ttl(datagram: &Datagram) -> Outcome {
    Outcome::unless(datagram.ttl == TIME_TO_LIVE, || {
        Outcome::broken(format!("a time-to-live of {TIME_TO_LIVE}"), datagram.ttl.to_string(), None)
    })
}

/// The payload is one carrier message with an MCVideo message in it.
pub fn readable(datagram: &Datagram) -> Outcome {
    let error = monp::decode(&datagram.payload).err();
    error.map_or(Outcome::Holds, |error| {
        Outcome::broken("a MONP MCVideo carrier with a message in it", error.to_string(), None)
    })
}
