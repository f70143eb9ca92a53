//! The bodies that carry affiliations, whoever sends them (8.3).

mod affiliation;
mod filters;
pub mod requests;

use crate::judge::{Case, Checks};
use crate::sip::Method;

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    if case.message.is_request() && case.sender.is_some() {
        match case.message.method() {
            Method::Publish | Method::Notify => affiliation::alone(case, checks),
            Method::Subscribe => filters::alone(case, checks),
            _ => {}
        }
    }
}
