//! What the INVITE of a private call asks for, and what may become of it.

use fastrand::Rng;

use crate::explore::gherkin::{Field, raising};
use crate::mcvideo::Priority;

/// What an INVITE asks for.
#[derive(Clone, Copy)]
pub struct Invitation {
    pub claim: Claim,
    pub mode: Option<Mode>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Claim {
    Nothing,
    /// A Resource-Priority with no indicator.
    Priority(Priority),
    Emergency {
        alert: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Auto,
    Manual,
    Forced,
}

/// What the called side does with an INVITE.
#[derive(Clone, Copy, PartialEq)]
pub enum Reply {
    Accept,
    Ring,
    Refuse(u16),
}

/// The IUT's own answer to a request that it may not pass on.
pub struct Refusal {
    pub response: &'static str,
    pub requirement: &'static str,
}

impl Invitation {
    pub const PRIORITY_ALONE: Invitation = Invitation { claim: Claim::Priority(Priority::Emergency), mode: None };

    pub fn random(rng: &mut Rng) -> Option<Invitation> {
        let emergency = Claim::Emergency { alert: rng.u8(..3) == 0 };
        let claim =
            rng.choice([Claim::Nothing, Claim::Nothing, Claim::Priority(Priority::Normal), emergency, emergency])?;
        let modes = [None, None, Some(Mode::Manual), Some(Mode::Manual), Some(Mode::Auto), Some(Mode::Forced)];
        Some(Invitation { claim, mode: rng.choice(modes)? })
    }

    pub fn fields(self) -> Vec<Field> {
        let mut fields = match self.claim {
            Claim::Nothing => Vec::new(),
            Claim::Priority(level) => vec![("Resource-Priority", level.to_string())],
            Claim::Emergency { alert } => raising(Priority::Emergency, alert),
        };
        fields.extend(self.mode.map(Mode::header).map(|(name, value)| (name, value.into())));
        fields
    }
}

impl Mode {
    pub fn header(self) -> (&'static str, &'static str) {
        match self {
            Mode::Auto => ("Answer-Mode", "Auto"),
            Mode::Manual => ("Answer-Mode", "Manual"),
            Mode::Forced => ("Priv-Answer-Mode", "Auto"),
        }
    }
}

impl Reply {
    pub fn random(rng: &mut Rng) -> Option<Reply> {
        let refusal = Reply::Refuse(rng.choice([480, 486, 603])?);
        rng.choice([Reply::Accept, Reply::Accept, Reply::Accept, Reply::Ring, refusal])
    }
}
