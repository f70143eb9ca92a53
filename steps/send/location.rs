//! Steps that configure a client's location reports.

use cucumber::when;

use crate::mcvideo::xml::Ns;
use crate::stage::Party;
use crate::steps::fields::Row;
use crate::steps::parameters::{Name, RequestKind, Statuses};
use crate::steps::world::World;

/// The participating function sends the client a location configuration that asks for coordinates in an
/// emergency, and the client accepts it.
#[when(expr = "{name}'s client is configured to report its coordinates in an emergency")]
fn configures_location(world: &mut World, user: Name) {
    let configuration = format!(
        "\"<location-info xmlns='{}'><Configuration><EmergencyLocationInformation><GeographicalCoordinate/>\
         <minimumIntervalLength>3600</minimumIntervalLength></EmergencyLocationInformation><TriggeringCriteria/>\
         </Configuration></location-info>\"",
        Ns::LOCATION.as_str()
    );
    world.run(|world| {
        let rows = [Row::new("location", &configuration)?];
        world.send_initial(&Party::Participating, "plain MESSAGE", &[user.0], &rows)?;
        let accepted = Statuses("2xx".into());
        world.as_precondition(|world| world.receive_response(&Party::Participating, RequestKind::Any, &accepted, None))
    });
}
