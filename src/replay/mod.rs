//! Plays the other parties of recorded calls against a live IUT, or writes them as a feature.

mod casting;
mod comparison;
mod cue;
mod feature;
mod player;
mod pruning;
mod recording;
mod rewrite;

use std::collections::BTreeSet;

pub use casting::{Casting, Mapping};
pub use feature::{RECORDED_IUT, write_feature};
pub use recording::{Choice, Recording};
pub use rewrite::{Rewriter, assert_identity};

use crate::catalogue::Verdict;
use crate::catalogue::results::{Command, Results};
use crate::check;
use crate::stage::{Party, Stage};

/// `speed` divides the recorded pauses; without it there are none. With `has_bed`, authorisation is judged too.
pub fn replay(
    recording: &Recording,
    casting: &Casting,
    stage: &mut Stage,
    speed: Option<f64>,
    has_bed: bool,
) -> Results {
    let parties = recording.cues.iter().filter(|cue| cue.opens()).map(|cue| casting.party(cue, stage.role, &stage.bed));
    let users: BTreeSet<String> =
        parties.filter_map(|party| if let Party::User(name) = party { Some(name) } else { None }).collect();
    if let Err(cause) = stage.prepare(&users.iter().map(String::as_str).collect::<Vec<_>>()) {
        stage.withdraw();
        return unplayed(format!("the preamble failed: {cause}"));
    }
    let played = player::play(recording, casting, stage, speed);
    let outage = stage.take_outage();
    let (bed, keys) = (has_bed.then(|| stage.bed.clone()), stage.bed.keys.clone());
    let settings = check::Settings { nodes: Vec::new(), bed, keys, all_sip: true, release: stage.bed.system.release };
    let mut results = comparison::judge(recording, &played, outage, stage, settings);
    results.notes.extend(casting.notes.iter().chain(&recording.notes).cloned());
    let is_open = stage.trace.iter().any(|seen| stage.dialogs(&seen.party).next().is_some());
    // The postamble asks with OPTIONS, which the simple peer of an ordinary call may take for a new call.
    if stage.trace.iter().any(|seen| seen.is_news()) && (is_open || played.has_lapses() || recording.is_mcvideo) {
        results.notes.extend(stage.clean_up());
    }
    stage.withdraw();
    results
}

/// The result when nothing could be played.
pub fn unplayed(reason: String) -> Results {
    Results { verdict: Verdict::Inconclusive, gaps: vec![reason], ..Results::new(Command::Replay) }
}
