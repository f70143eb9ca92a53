//! Steps that look into "it": the message, or each of the messages, that the latest step received.

use cucumber::gherkin::Step;
use cucumber::then;

use crate::catalogue::{ClauseId, RequirementId};
use crate::judge::{Outcome, expect};
use crate::mcvideo::{Param, WarningCode};
use crate::sip::H;
use crate::steps::fields::Row;
use crate::steps::parameters::{FieldName, Text};
use crate::steps::send::messages::referred;
use crate::steps::world::{Assessed, Flow, It, Stop, Subject, World};

/// Checks a field that the message may leave out.
#[then(expr = "any {field} that it has is {value}")]
fn any_field_is(world: &mut World, field: FieldName, value: Text) {
    world.run(|world| {
        let (absent, wanted) = (Row::new(&field, "absent")?, Row::new(&field, &value)?);
        world.inspect(|world, subject| match world.check(subject, &absent)? {
            Outcome::Holds => Ok(Outcome::Holds),
            _ => world.check(subject, &wanted),
        })
    });
}

/// Checks one field.
#[then(expr = "its {field} is {value}")]
fn its_field_is(world: &mut World, field: FieldName, value: Text) {
    world.run(|world| world.check_row(&Row::new(&field, &value)?, world.citations.step.clone()));
}

/// Checks that a field has these values, among any others.
#[then(expr = "its {field} includes {value}")]
fn its_field_includes(world: &mut World, field: FieldName, value: Text) {
    world.run(|world| {
        world.check_row(&Row::new(&field, &format!("including {}", &*value))?, world.citations.step.clone())
    });
}

/// Checks that a field is there.
#[then(expr = "it has a(n) {field}")]
fn it_has(world: &mut World, field: FieldName) {
    world.run(|world| world.check_row(&Row::new(&field, "present")?, world.citations.step.clone()));
}

/// Checks that a field is not there.
#[then(expr = "it has no {field}")]
fn it_has_no(world: &mut World, field: FieldName) {
    world.run(|world| world.check_row(&Row::new(&field, "absent")?, world.citations.step.clone()));
}

/// Checks the fields of a table. A third column may cite a requirement for its row.
#[then(expr = "it has")]
fn it_has_rows(world: &mut World, step: &Step) {
    world.run(|world| {
        let rows = Some(Row::all(step)?)
            .filter(|rows| !rows.is_empty())
            .ok_or(Stop::Mistake("the step needs a table".into()))?;
        rows.iter().enumerate().try_for_each(|(index, row)| {
            let own = world.citations.rows.get(index).into_iter().flatten();
            world.check_row(row, own.chain(&world.citations.step).cloned().collect())
        })
    });
}

/// Checks that its SDP answers the offer in the request.
#[then(expr = "its SDP answers the offer")]
fn answers_offer(world: &mut World) {
    world.run(|world| {
        world.inspect(|world, subject| {
            let request =
                world.stage.trace.request_of(subject.place).ok_or(Stop::Mistake("it is not a response".into()))?;
            let answer = expect::answer(&subject.message, &request.message);
            // A participating function takes no part in the media, so its answer rests on the one that it got.
            let (trace, is_relay) = (&world.stage.trace, world.stage.role == crate::catalogue::Role::Participating);
            let received = trace.source_of(subject.place).filter(|_| is_relay);
            let offered = received.and_then(|received| trace.iter().find(|request| received.answers(request)));
            Ok(answer.and(received.zip(offered).map_or(Outcome::Holds, |(received, offered)| {
                expect::answer_based_on(&subject.message, &offered.message, &received.message)
            })))
        })
    });
}

/// Takes over what the judge's rules for that clause found in it. They count for their own requirements
/// and, together, for those that the step cites.
#[then(expr = "it meets clause {word}")]
pub(super) fn meets_clause(world: &mut World, clause: String) {
    world.run(|world| {
        let (clause, mut taken) = (ClauseId::parse(&clause), Vec::new());
        let cited = world.citations.step.clone();
        let flow = world.inspect_for(cited.clone(), |world, subject| {
            let checks = world.stage.trace[subject.place]
                .checks
                .0
                .iter()
                .filter(|check| ClauseId::parse(check.clause) == clause);
            let start = taken.len();
            taken.extend(checks.map(|check| Assessed {
                requirement: check.requirement(),
                outcome: Some(check.outcome.clone()),
                place: Some(subject.place),
            }));
            // A "should" of the other clause is no "shall" of this one.
            let is_binding = |assessed: &&Assessed| {
                crate::catalogue::Catalogue::built_in()
                    .requirement(&assessed.requirement)
                    .is_some_and(|r| r.verdict_when_broken() == crate::catalogue::Verdict::Fail)
            };
            Ok(match &taken[start..] {
                [] => Outcome::Unknown(format!("no rule of clause {} applies to the message", clause.number)),
                _ if cited.is_empty() => Outcome::Holds,
                found => found.iter().filter(is_binding).filter_map(|assessed| assessed.outcome.clone()).collect(),
            })
        });
        world.assessed.append(&mut taken);
        flow
    });
}

/// Makes "it" the requests that are escaped inside this REFER, of which there must be at least one.
#[then(expr = "it refers to a request")]
fn refers_to_request(world: &mut World) {
    world.run(|world| {
        let mut inner = Vec::new();
        world.inspect(|_, refer| {
            let found = referred(&refer.message);
            let outcome = Outcome::unless(!found.is_empty(), || {
                expect::wrong_header(&refer.message, crate::sip::H::ReferTo, "a Refer-To that leads to a request")
            });
            inner.extend(found.into_iter().map(|message| Subject { place: refer.place, message }));
            Ok(outcome)
        })?;
        if matches!(world.it, It::Messages(_)) {
            world.it = if inner.is_empty() { It::Missing } else { It::Messages(inner) };
        }
        Ok(())
    });
}

/// Keeps a field's value, which later steps give as "the remembered" and the name.
#[then(expr = "its {field} becomes the remembered {value}")]
fn remembers(world: &mut World, field: FieldName, name: Text) {
    world.run(|world| {
        let field = field.parse().map_err(Stop::Mistake)?;
        if let It::Messages(subjects) = &world.it {
            world.notes.extend(
                subjects.first().and_then(|subject| World::value_in(subject, &field)).map(|value| (name.0, value)),
            );
        }
        Ok(())
    });
}

/// Checks that it lacks one MCVideo warning. It may have others.
#[then(expr = "its warnings do not include {int}")]
fn lacks_warning(world: &mut World, code: u16) {
    world.run(|world| {
        world.inspect(|_, it| {
            Ok(Outcome::unless(!WarningCode(code).is_in(&it.message), || {
                expect::wrong_header(&it.message, H::Warning, format!("no warning {code}"))
            }))
        })
    });
}

/// Checks that an mcvideo-info indicator is absent or has the opposite value.
#[then(regex = r"^it does not have (\S+) (true|false)$")]
fn lacks_flag(world: &mut World, name: String, unwanted: bool) {
    world.run(|world| {
        let param =
            Param::read(&name).ok_or_else(|| Stop::Mistake(format!("`{name}` is not an mcvideo-info element")))?;
        world.inspect(|_, it| {
            let info = it.message.info();
            if info.is_encrypted(param) {
                return Ok(Outcome::Unknown(format!("{param} is encrypted")));
            }
            Ok(Outcome::unless(info.flag(param) != Some(unwanted), || {
                expect::wrong_param(&it.message, param, format!("no {param}, or `{}`", !unwanted))
            }))
        })
    });
}

impl World {
    fn check_row(&mut self, row: &Row, requirements: Vec<RequirementId>) -> Flow {
        self.inspect_for(requirements, |world, subject| world.check(subject, row))
    }

    /// Assesses each message that "it" stands for.
    pub fn inspect(&mut self, check: impl FnMut(&World, &Subject) -> Flow<Outcome>) -> Flow {
        self.inspect_for(self.citations.step.clone(), check)
    }

    fn inspect_for(
        &mut self,
        requirements: Vec<RequirementId>,
        mut check: impl FnMut(&World, &Subject) -> Flow<Outcome>,
    ) -> Flow {
        match self.it.clone() {
            It::Hidden => self.unseen(),
            It::Missing => {
                self.assess_for(requirements, Outcome::Unknown("the message to look into did not come".into()), None)
            }
            It::Messages(subjects) => subjects.iter().try_for_each(|subject| {
                let mut outcome = check(self, subject)?;
                // An offset in an escaped request is not one in the REFER that holds it.
                let frame = &self.stage.trace[subject.place].message;
                if let Outcome::Broken(mismatch) = &mut outcome
                    && frame.bytes() != subject.message.bytes()
                {
                    mismatch.offset = frame.part(crate::mcvideo::Body::List).map(|list| list.offset);
                }
                self.assess_for(requirements.clone(), outcome, Some(subject.place))
            }),
        }
    }
}
