//! Why a function turns a request down. Each check of a procedure returns one, so `?` skips the remaining steps.

use crate::mcvideo::info::Indicators;
use crate::mcvideo::{Info, WarningCode};
use crate::sip::{Draft, H, Status};

#[derive(Clone, Copy, Debug)]
pub enum Refusal {
    Status(Status),
    Warning(WarningCode),
    /// 403 with an mcvideo-info body that tells the client how things stand.
    Indicators(Indicators),
    /// 423, with the shortest interval that would do.
    TooBrief(u32),
}

pub type Outcome<T = ()> = Result<T, Refusal>;

pub fn require(condition: bool, otherwise: impl Into<Refusal>) -> Outcome {
    if condition { Ok(()) } else { Err(otherwise.into()) }
}

impl Refusal {
    pub fn response(self, host: &str) -> Draft {
        match self {
            Refusal::Status(status) => Draft::response(status),
            Refusal::Warning(code) => Draft::response(code.status()).with(H::Warning, code.header(host)),
            Refusal::TooBrief(least) => {
                Draft::response(Status::INTERVAL_TOO_BRIEF).with(H::MinExpires, least.to_string())
            }
            Refusal::Indicators(indicators) => {
                Draft::response(Status::FORBIDDEN).with_part(Info::default().with_indicators(indicators).part())
            }
        }
    }
}

impl From<Status> for Refusal {
    fn from(status: Status) -> Refusal {
        Refusal::Status(status)
    }
}

impl From<WarningCode> for Refusal {
    fn from(code: WarningCode) -> Refusal {
        Refusal::Warning(code)
    }
}

impl From<Indicators> for Refusal {
    fn from(indicators: Indicators) -> Refusal {
        Refusal::Indicators(indicators)
    }
}
