//! Steps in which mcvet, as another client off the network, sends a datagram.

use std::net::IpAddr;

use cucumber::when;

use crate::mcvideo::media;
use crate::mcvideo::monp::{CallId, CallType, Commencement, Datagram, Message, Milliseconds, UnixTime};
use crate::net::OffNetworkPlan;
use crate::steps::parameters::Name;
use crate::steps::world::{Flow, Stop, World};

/// mcvet sends a GROUP CALL ANNOUNCEMENT that asks for confirmation, or a PRIVATE CALL SETUP REQUEST.
#[when(expr = "{name} starts an off-network call with {name}")]
fn is_called(world: &mut World, from: Name, to: Name) {
    world.run(|world| {
        let (plan, call) = (world.off_network_plan()?, CallId(8809));
        let (caller, callee, sdp) =
            (world.id(&from)?.to_string(), world.id(&to)?.to_string(), media::offer(plan.tester, 1, false).to_string());
        if world.user(&to).is_ok() {
            let (commencement, call_type) = (Commencement::Automatic, CallType::Private);
            return world.transmit(
                &Message::PrivateCallSetupRequest {
                    call,
                    commencement,
                    call_type,
                    caller,
                    callee,
                    sdp,
                    location: None,
                },
                plan.client,
            );
        }
        let now = UnixTime(std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs());
        let announcement = Message::GroupCallAnnouncement {
            call,
            call_type: CallType::BasicGroup,
            refresh_interval: Milliseconds(10_000),
            start_time: now,
            type_change_time: now,
            group: callee,
            sdp,
            originator: caller.clone(),
            type_changer: caller,
            confirm_mode: true,
            probe_response: false,
        };
        world.transmit(&announcement, plan.group)
    });
}

/// mcvet sends a PRIVATE REMOTE VIDEO PUSH REQUEST.
#[when(expr = "{name} requests an off-network video push from {name}")]
fn is_asked_to_push(world: &mut World, requester: Name, from: Name) {
    world.run(|world| {
        let (requester, originator) = (world.id(&requester)?.to_string(), world.id(&from)?.to_string());
        let request = Message::PrivateRemoteVideoPushRequest {
            call: CallId(8809),
            recipient: requester.clone(),
            requester,
            originator,
            source: None,
        };
        world.transmit(&request, world.off_network_plan()?.client)
    });
}

impl World {
    pub fn off_network_plan(&self) -> Flow<OffNetworkPlan> {
        self.stage
            .off_network
            .plan
            .ok_or_else(|| Stop::Mistake("no earlier step has taken the client off the network".into()))
    }

    fn transmit(&mut self, message: &Message, to: IpAddr) -> Flow {
        self.stage.turn_page();
        let datagram = Datagram::carrying(message, self.off_network_plan()?.tester, to);
        self.stage
            .transmit(datagram.ok_or_else(|| Stop::Mistake("an identity is too long for MONP".into()))?)
            .map_err(Stop::Inconclusive)
    }
}
