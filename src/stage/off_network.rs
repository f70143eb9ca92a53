//! The tester as another client off the network.

use super::{Direction, Stage};
use crate::catalogue::results::{Carrier, Frame};
use crate::mcvideo::monp::Datagram;
use crate::net::OffNetworkPlan;
use crate::sip::Time;

#[derive(Default)]
pub struct OffNetworkTrace {
    pub plan: Option<OffNetworkPlan>,
    /// Their frames follow those of the trace.
    pub datagrams: Vec<(Time, Direction, Datagram)>,
}

impl OffNetworkTrace {
    pub(super) fn hear(&mut self, now: Time, datagram: Datagram) {
        // A group's members hear their own datagrams.
        if self.plan.is_some_and(|plan| datagram.source.ip() == plan.client) {
            self.datagrams.push((now, Direction::FromIut, datagram));
        }
    }

    pub fn frames(&self, after: usize) -> impl Iterator<Item = Frame> {
        self.datagrams.iter().zip(after as u64 + 1..).map(|((at, direction, datagram), frame)| {
            let mut ends = ["client (IUT)", "another client"];
            if *direction == Direction::ToIut {
                ends.reverse();
            }
            Frame {
                frame,
                time_us: at.saturating_sub(self.datagrams[0].0).as_micros() as u64,
                from: ends[0].into(),
                to: ends[1].into(),
                source: datagram.source,
                destination: datagram.destination,
                transport: Carrier::Udp,
                label: datagram.label().into(),
                bytes: datagram.payload.clone(),
                ttl: Some(datagram.ttl),
                phase: None,
                provocation: false,
            }
        })
    }
}

impl Stage {
    pub fn join_off_network(&mut self, ipv6: bool) -> Result<OffNetworkPlan, String> {
        let plan = self.iut.off_network().ok_or("this IUT has no off-network link")?.join(ipv6)?;
        self.off_network.plan = Some(plan);
        Ok(plan)
    }

    pub fn transmit(&mut self, datagram: Datagram) -> Result<(), String> {
        self.off_network.datagrams.push((self.iut.now(), Direction::ToIut, datagram.clone()));
        self.iut.off_network().ok_or("this IUT has no off-network link")?.transmit(datagram)
    }
}
