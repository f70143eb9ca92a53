//! Steps on how a client's datagrams travel off the network.

use std::net::SocketAddr;
use std::time::Duration;

use cucumber::then;

use crate::judge::{Outcome, off_network};
use crate::mcvideo::monp::{Datagram, PORT};
use crate::stage::Direction;
use crate::steps::parameters::Name;
use crate::steps::world::{Flow, World};

/// Waits for a datagram from the client at the address of the group, or of a user that mcvet plays.
#[then(expr = "a datagram reaches {name} on port 8809")]
fn datagram_reaches(world: &mut World, addressee: Name) {
    world.run(|world| {
        world.id(&addressee)?;
        let plan = world.off_network_plan()?;
        let wanted = SocketAddr::new(if world.group(&addressee).is_ok() { plan.group } else { plan.tester }, PORT);
        let found = world.stage.expect(Duration::ZERO, |stage| {
            stage
                .off_network
                .datagrams
                .iter()
                .position(|(_, way, d)| *way == Direction::FromIut && d.destination == wanted)
        });
        let astray = world
            .latest_datagram()
            .map_or("nothing".into(), |(_, datagram)| format!("one to {}", datagram.destination));
        let place = found.clone().ok().flatten().map(|index| world.stage.trace.len() + index);
        let outcome = found.map(|found| {
            Outcome::unless(found.is_some(), || Outcome::broken(format!("a datagram to {wanted}"), astray, None))
        });
        world.assess(outcome.unwrap_or_else(Outcome::Unknown), place)
    });
}

/// Checks the time-to-live or hop limit with which the client's latest datagram arrived.
#[then(expr = "the datagram's time-to-live is 255")]
fn has_ttl(world: &mut World) {
    world.run(|world| world.inspect_datagram(off_network::ttl));
}

/// Checks that the client's latest datagram is one MONP carrier with an MCVideo message in it.
#[then(expr = "the datagram is a MONP MCVideo carrier")]
fn is_carrier(world: &mut World) {
    world.run(|world| world.inspect_datagram(off_network::readable));
}

impl World {
    fn latest_datagram(&self) -> Option<(usize, &Datagram)> {
        let mut heard = self.stage.off_network.datagrams.iter().enumerate().rev();
        heard
            .find(|(_, (_, way, _))| *way == Direction::FromIut)
            .map(|(index, (.., datagram))| (self.stage.trace.len() + index, datagram))
    }

    fn inspect_datagram(&mut self, check: fn(&Datagram) -> Outcome) -> Flow {
        match self.latest_datagram() {
            Some((place, datagram)) => self.assess(check(datagram), Some(place)),
            None => self.assess(Outcome::Unknown("the datagram to look into did not come".into()), None),
        }
    }
}
