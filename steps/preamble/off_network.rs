//! Steps that take a client off the network, where mcvet is another client on the same link.

use cucumber::given;

use crate::steps::parameters::Name;
use crate::steps::world::{Flow, Stop, World};
use crate::user_interface::{Action, OffNetwork};

/// The user's client leaves the network, as a member of that group. mcvet plays any other user.
#[given(expr = "{name} is off the network with the group {name}")]
fn enters(world: &mut World, user: Name, group: Name) {
    world.run(|world| world.go_off_network(&user, &group, false));
}

/// The same over IPv6. It is not applicable unless the IUT is reached over IPv6.
#[given(expr = "{name} is off the network with the group {name}, over IPv6")]
fn enters_over_ipv6(world: &mut World, user: Name, group: Name) {
    world.run(|world| world.go_off_network(&user, &group, true));
}

impl World {
    fn go_off_network(&mut self, user: &str, group: &str, ipv6: bool) -> Flow {
        let group = self.group(group)?.id.clone();
        let plan = self.stage.join_off_network(ipv6).map_err(Stop::NotApplicable)?;
        self.ask(
            user,
            Action::OffNetwork(OffNetwork::Enter { address: plan.client, group, group_address: plan.group }),
        )?;
        self.stage.settle();
        Ok(())
    }
}
