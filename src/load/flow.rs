//! The kinds of call, the requests that each is made of, and mixes of them.

use std::fmt;
use std::str::FromStr;

use strum::IntoEnumIterator;

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::IntoStaticStr, strum::EnumIter, strum::EnumCount,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Flow {
    PrivateCall,
    GroupCall,
    EmergencyGroupCall,
    Alert,
    AdhocCall,
    Affiliation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumIter)]
pub enum Request {
    PrivateInvite,
    GroupInvite,
    EmergencyInvite,
    AdhocInvite,
    Alert,
    Publish,
    Refresh,
    EndEmergency,
    EndAlert,
    Bye,
}

impl Flow {
    pub fn opening(self) -> Request {
        match self {
            Flow::PrivateCall => Request::PrivateInvite,
            Flow::GroupCall => Request::GroupInvite,
            Flow::EmergencyGroupCall => Request::EmergencyInvite,
            Flow::Alert => Request::Alert,
            Flow::AdhocCall => Request::AdhocInvite,
            Flow::Affiliation => Request::Publish,
        }
    }

    /// What is sent after the hold time, to leave the IUT as it was.
    pub fn closing(self) -> &'static [Request] {
        match self {
            Flow::PrivateCall | Flow::GroupCall | Flow::AdhocCall => &[Request::Bye],
            Flow::EmergencyGroupCall => &[Request::EndEmergency, Request::Bye],
            Flow::Alert => &[Request::EndAlert],
            Flow::Affiliation => &[],
        }
    }

    /// Whether it must reach every other member of a group, which it then has to itself.
    pub fn fans_out(self) -> bool {
        !matches!(self, Flow::PrivateCall | Flow::Affiliation)
    }
}

/// `private-call`, or with weights `private-call=8,alert=1`.
#[derive(Clone, Debug)]
pub struct Mix(Vec<(Flow, u32)>);

impl Mix {
    /// The flow of the nth call. Each run of as many calls as the weights add up to has them exactly, well spread.
    pub fn flow(&self, n: u64) -> Flow {
        let total: u64 = self.0.iter().map(|(_, weight)| u64::from(*weight)).sum();
        // A prime above any total, so that the product visits every slot.
        let mut slot = n % total * 1_000_003 % total;
        let found =
            self.0.iter().find(|(_, weight)| slot.checked_sub((*weight).into()).map(|rest| slot = rest).is_none());
        found.map_or(Flow::PrivateCall, |(flow, _)| *flow)
    }

    pub fn fans_out(&self) -> bool {
        self.0.iter().any(|(flow, _)| flow.fans_out())
    }

    pub fn has(&self, wanted: Flow) -> bool {
        self.0.iter().any(|(flow, _)| *flow == wanted)
    }
}

/// The same in whatever order the flows were given.
impl fmt::Display for Mix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut entries: Vec<_> =
            self.0.iter().map(|(flow, weight)| format!("{}={weight}", <&str>::from(flow))).collect();
        entries.sort();
        f.write_str(&entries.join(","))
    }
}

impl FromStr for Mix {
    type Err = String;

    fn from_str(text: &str) -> Result<Mix, String> {
        let mut mix: Vec<(Flow, u32)> = Vec::new();
        for entry in text.split(',').map(str::trim) {
            let (name, weight) = entry.split_once(['=', ':']).unwrap_or((entry, "1"));
            let known = || Flow::iter().map(<&str>::from).collect::<Vec<_>>().join(", ");
            let flow = name.parse().map_err(|_| format!("`{name}` is not one of {}", known()))?;
            let weight = weight.parse().ok().filter(|weight| (1..=100_000).contains(weight));
            if mix.iter().any(|(earlier, _)| *earlier == flow) {
                return Err(format!("{name} is named twice"));
            }
            mix.push((
                flow,
                weight.ok_or_else(|| format!("the weight of {name} is not a whole number from 1 to 100000"))?,
            ));
        }
        Ok(Mix(mix))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_hold_exactly() {
        let mix: Mix = "private-call=7,alert=2,affiliation".parse().unwrap();
        let count = |flow| (0..100).filter(|&n| mix.flow(n) == flow).count();
        assert_eq!([Flow::PrivateCall, Flow::Alert, Flow::Affiliation].map(count), [70, 20, 10]);
    }
}
