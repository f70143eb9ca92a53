//! A scenario is played plain and varied, and the graver play is reported.

use super::*;
use crate::net::Iut;
use crate::sip::endpoint::Transmit;
use crate::sip::{Draft, H};

/// An IUT that overlooks an Answer-Mode, in the plain spelling or in every other.
struct Overlooks {
    plain: bool,
}

impl Tap for Overlooks {
    fn send(&mut self, iut: &mut Memory, mut transmit: Transmit) {
        if transmit.message.header(H::AnswerMode).is_some_and(|mode| (mode == "Auto") == self.plain) {
            let mut draft = Draft::of(&transmit.message);
            draft.remove(H::AnswerMode);
            transmit.message = draft.build();
        }
        iut.send(transmit);
    }
}

fn run_varied(scripts: &[&Script], stage: Stage, seed: Option<u64>) -> Vec<Execution> {
    let settings = Settings { seed, ..settings(stage.role, &stage.bed) };
    let mut run = Run::new(&SUITE, &settings, Ok(stage));
    scripts.iter().for_each(|script| run.execute(script));
    run.finish()
}

#[test]
fn a_fault_under_one_spelling_is_found_whatever_the_seed() {
    let (role, bed) = (Role::Participating, Testbed::standard());
    let scripts = scripts(role, &["24.281/10.2.2.3.1.1/automatic-commencement-needs-its-right"]);
    let outcome = |plain, seed| {
        let stage =
            Stage::new(role, bed.clone(), Overlooks { plain }.on(Memory::new(role, bed.clone())), Timeouts::LIVE, 1);
        let [execution] = &run_varied(&scripts, stage, seed)[..] else { panic!("not one entry") };
        (execution.scenario.verdict, execution.scenario.variations.contains(&"token-case".into()))
    };
    assert_eq!(outcome(false, None), (Verdict::Pass, false));
    for seed in (0..4).map(Some) {
        assert_eq!(outcome(false, seed), (Verdict::Fail, true));
        assert_eq!(outcome(true, seed), (Verdict::Fail, false));
    }
}

#[test]
#[ignore = "repeats the whole suite"]
fn a_long_lived_server_takes_every_variation() {
    let (role, bed) = (Role::Server, Testbed::standard());
    let stage = Stage::new(role, bed.clone(), Box::new(Memory::new(role, bed)), Timeouts::LIVE, 1);
    assert_passes(&run_varied(&scripts(role, &[]), stage, Some(2)));
}
