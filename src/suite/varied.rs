//! The second play of a scenario, in which the tester says the same in other ways.

use strum::IntoEnumIterator;

use super::{Execution, Script, Settings, Venue};
use crate::catalogue::Verdict;
use crate::stage::{Variation, Variations};
use crate::testbed::access::Upper;

/// The same in every run, so that a result can be repeated.
pub const DEFAULT_SEED: u64 = 1;

impl Script {
    fn mentions(&self, is_it: impl Fn(&str) -> bool) -> bool {
        self.lines.iter().flat_map(|line| line.place.text.split([' ', ','])).any(is_it)
    }

    /// A scenario that speaks of provisional responses, or of a party's answer, decides for itself which are sent.
    pub(super) fn variations(&self, seed: u64) -> Variations {
        let has_progress = self.mentions(|word| matches!(word, "1xx" | "100" | "180" | "183" | "call-progress"));
        let is_allowed = |variation: &Variation| match variation {
            Variation::ProvisionalResponses => !has_progress,
            Variation::RefusingMember => !self.mentions(|word| word == "answers"),
            _ => true,
        };
        Variations::new(seed, &self.id, Variation::iter().filter(is_allowed))
    }

    fn quotes_messages(&self) -> bool {
        self.lines.iter().any(|line| line.context.step.docstring.is_some())
    }
}

impl Settings {
    /// `None` for a scenario that is not varied: its messages are given to the letter, or it takes minutes.
    pub(super) fn seed_for(&self, script: &Script) -> Option<u64> {
        let takes_long = script.is_slow && !matches!(self.venue, Venue::Memory);
        self.seed.filter(|_| !takes_long && !script.is_plain && !script.quotes_messages())
    }

    /// A person is asked for each thing once, so the only play is the varied one.
    pub(super) fn plays_once(&self) -> bool {
        matches!(&self.venue, Venue::Target(target) if target.upper == Some(Upper::Prompts))
    }
}

impl Execution {
    /// Whether a varied play could show more than this plain one.
    pub(super) fn is_worth_varying(&self) -> bool {
        let has_sip = self.scenario.messages.iter().any(|frame| frame.ttl.is_none() && frame.phase.is_none());
        has_sip && matches!(self.scenario.verdict, Verdict::Pass | Verdict::Warning)
    }

    /// Whether this varied play is the one to report.
    pub(super) fn is_worse_than(&self, plain: &Execution) -> bool {
        self.scenario.verdict > plain.scenario.verdict
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::net::Memory;
    use crate::stage::Stage;
    use crate::steps::World;
    use crate::suite::{Suite, in_parallel};
    use crate::testbed::Testbed;

    fn play(suite: &Suite, script: &Script, seed: u64) -> Execution {
        let (role, bed) = (script.roles[0], Testbed::standard().providing(&script.needs));
        let mut stage = Stage::new(role, bed.clone(), Box::new(Memory::new(role, bed)), World::VIRTUAL, 1);
        stage.set_variations(Some(script.variations(seed)));
        suite.execute(script, stage).0
    }

    #[test]
    #[ignore = "repeats the whole suite"]
    fn the_captures_of_varied_plays_pass_check() {
        let suite = Suite::load(None).unwrap();
        let executions = in_parallel(&suite.select(&[]).unwrap(), |script| play(&suite, script, 3));
        crate::suite::tests::releases::assert_captures_pass_check(&executions, None);
    }

    #[test]
    fn every_variation_is_sent_and_the_seed_decides_its_form() {
        let suite = Suite::load(None).unwrap();
        let scripts =
            suite.select(&["10.2.2.3.1.1", "9.2.2.2.1.3", "10.2.2.4.3", "11.2.3.1"].map(String::from)).unwrap();
        let sent =
            |execution: Execution| -> Vec<_> { execution.scenario.messages.into_iter().map(|m| m.bytes).collect() };
        let [first, again, other] = [7, 7, 8].map(|seed| sent(play(&suite, scripts[0], seed)));
        assert!(first == again && first != other);
        let played = in_parallel(&scripts, |script| play(&suite, script, 7).scenario);
        assert!(played.iter().all(|scenario| scenario.verdict == Verdict::Pass));
        let used: BTreeSet<String> = played.into_iter().flat_map(|scenario| scenario.variations).collect();
        assert_eq!(used, Variation::iter().map(|variation| variation.to_string()).collect());
    }
}
