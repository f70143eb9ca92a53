//! What a tester can ask of a client's user interface.

use crate::user_interface::{Action, Indication, StateQuery};

/// Why an upper tester gives no answer. None of these says anything about the client's conformance.
#[derive(Clone, Debug, PartialEq)]
pub enum Unable {
    /// It cannot do or tell that, so the step is not applicable.
    Unsupported(String),
    /// It should have, so the step is inconclusive.
    Broken(String),
    /// Ask the same again after the next arrival. The client may need SIP answered in the meantime.
    NotYet,
}

pub type Answer<T = ()> = Result<T, Unable>;

/// The way to a client's user interface. What the client shows comes back through the sockets' `Waker`.
pub trait UpperTester {
    /// Whether the client under test is this user's.
    fn plays(&mut self, _user: &str) -> Answer {
        Ok(())
    }

    fn act(&mut self, user: &str, action: Action) -> Answer;

    fn state(&mut self, user: &str, query: &StateQuery) -> Answer<String>;

    /// Whether the client has just shown this, or with `None` anything. `Ok(None)` says that the arrivals tell.
    fn has_shown(&mut self, _user: &str, _indication: Option<Indication>) -> Answer<Option<bool>> {
        Ok(None)
    }

    /// Whether it can vouch that everything shown so far is among the arrivals.
    fn is_up_to_date(&mut self) -> Answer<bool> {
        Ok(true)
    }
}
