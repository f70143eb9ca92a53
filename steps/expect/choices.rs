//! Steps for places where the standard leaves the IUT a choice.

use cucumber::then;

use crate::judge::{Outcome, expect};
use crate::mcvideo::WarningCode;
use crate::sip::H;
use crate::steps::fields::Row;
use crate::steps::parameters::{FieldName, Statuses, Text};
use crate::steps::world::{It, Stop, World};

/// Ends the scenario if the IUT has left out a field that it may leave out. What later steps cite is not applicable.
#[then(expr = "the rest applies only if it has a(n) {field}")]
fn applies_if_present(world: &mut World, field: FieldName) {
    world.run(|world| {
        let absent = Row::new(&field, "absent")?;
        world.inspect(|world, it| match world.check(it, &absent)? {
            Outcome::Holds => Err(Stop::NotApplicable(format!("the {} has no {}", it.message.label(), absent.name))),
            _ => Ok(Outcome::Holds),
        })
    });
}

/// The same, if the IUT has chosen another lawful value for a field.
#[then(expr = "the rest applies only if its {field} is {value}")]
fn applies_if_chosen(world: &mut World, field: FieldName, value: Text) {
    world.run(|world| {
        let row = Row::new(&field, &value)?;
        world.inspect(|world, it| match world.check(it, &row)? {
            Outcome::Broken(_) => {
                Err(Stop::NotApplicable(format!("the {} has another {}", it.message.label(), row.name)))
            }
            outcome => Ok(outcome),
        })
    });
}

/// The same, if the IUT has chosen another lawful status for the response.
#[then(expr = "the rest applies only if it is a {status}")]
fn applies_if_status(world: &mut World, statuses: Statuses) {
    world.run(|world| {
        world.inspect(|_, it| match it.message.status() {
            Some(status) if statuses.contains(status) => Ok(Outcome::Holds),
            _ => Err(Stop::NotApplicable(format!("the IUT chose to answer {}", it.message.label()))),
        })
    });
}

/// Ends the scenario if the message that the latest step waited for did not come. That step says what its absence
/// means, and what later steps cite is not applicable.
#[then(expr = "the rest applies only if it came")]
fn applies_if_sent(world: &mut World) {
    world.run(|world| match world.it {
        It::Missing => Err(Stop::NotApplicable("the message to look into did not come".into())),
        _ => Ok(()),
    });
}

/// Checks for an MCVideo warning, unless a field shows that another step of the clause gave the refusal.
#[then(expr = "it has warning {int}, unless its {field} is {value}")]
fn has_warning_unless(world: &mut World, code: u16, field: FieldName, value: Text) {
    world.run(|world| {
        let (other_refusal, mut is_given) = (Row::new(&field, &value)?, false);
        world.inspect(|world, it| {
            is_given = WarningCode(code).is_in(&it.message);
            Ok(match world.check(it, &other_refusal)? {
                _ if is_given => Outcome::Holds,
                Outcome::Broken(other) => {
                    expect::wrong_header(&it.message, H::Warning, format!("warning {code}, unless {}", other.expected))
                }
                outcome => outcome,
            })
        })?;
        world.exercised.warning_codes.extend(is_given.then_some(code));
        Ok(())
    });
}
