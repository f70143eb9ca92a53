//! What a request must be like if it was not refused. `actual` says what became of it.

use crate::judge::{Case, Outcome};
use crate::mcvideo::info::ViewingType;
use crate::mcvideo::{McMessage, Param, WarningCode};
use crate::sip::Status;
use crate::testbed::Right;

pub const SENT_ON: &str = "the request was sent on";

pub fn unless(is_sound: bool, code: WarningCode, reason: &str, actual: &str) -> Outcome {
    Outcome::unless(is_sound, || {
        Outcome::broken(format!("{} with warning {code}, as {reason}", code.status()), actual, Some(0))
    })
}

/// What became of the request, if this response accepts it.
pub fn accepted_by(response: &McMessage) -> Option<&str> {
    response.status().is_some_and(Status::is_success).then(|| response.label())
}

pub fn has_list(request: &McMessage, actual: &str) -> Outcome {
    unless(request.list().is_some(), WarningCode::NO_CALLED_PARTY, "the request has no resource list", actual)
}

pub fn lists_one_at_most(request: &McMessage, actual: &str) -> Outcome {
    let is_sound = request.list().is_none_or(|list| list.len() <= 1);
    unless(is_sound, WarningCode::NO_CALLED_PARTY, "the request lists several users", actual)
}

/// Which video codecs a system supports is its own affair; an offer with no video has none of them.
pub fn offers_video(request: &McMessage, actual: &str) -> Outcome {
    let has_video = request.sdp().is_none_or(|sdp| sdp.streams("video").next().is_some());
    Outcome::unless(has_video, || Outcome::broken("488, as the request offers no video", actual, Some(0)))
}

/// `None` without the sender's profile.
pub fn has_right(
    case: &Case<'_>,
    request: &McMessage,
    right: Right,
    code: WarningCode,
    actual: &str,
) -> Option<Outcome> {
    let may = case.user_of(request)?.may(right);
    Some(Outcome::unless(may, || unless(false, code, &format!("the user's profile lacks <allow-{right}>"), actual)))
}

/// The right to private calls, and the caller's list of users, under these two steps.
pub fn may_call(
    case: &Case<'_>,
    [request, inner]: [&McMessage; 2],
    [right, list]: [&'static str; 2],
    actual: &str,
    check: &mut impl FnMut(&'static str, Outcome),
) {
    if let Some(outcome) = has_right(case, request, Right::PrivateCall, WarningCode::NO_PRIVATE_CALLS, actual) {
        check(right, outcome);
    }
    // The list may or may not apply to a call to an alias.
    let called = request.only_entry().filter(|_| !inner.info().is_true(Param::CallToFunctionalAliasInd));
    let (Some(bed), Some(user), Some(called)) = (case.bed, case.user_of(request), called) else { return };
    let is_unrestricted = user.private_call_list.is_empty() || user.may(Right::PrivateCallToAnyUser);
    // An identity that the test bed lacks may be encrypted, or on a part of the list that it leaves out.
    if let Some(called) = bed.user(&called.without_headers()) {
        let is_sound = is_unrestricted || bed.lists(&user.private_call_list, &called.id);
        check(
            list,
            unless(is_sound, WarningCode::NOT_THIS_USER, "the called user is not on the caller's list", actual),
        );
    }
}

/// Reports under the step for remote or for local initiation, if the sender's profile is known.
pub fn may_view(
    case: &Case<'_>,
    [request, inner]: [&McMessage; 2],
    [remote, local]: [&'static str; 2],
    actual: &str,
    check: &mut impl FnMut(&'static str, Outcome),
) {
    let (step, right) = match inner.info().viewing_type() {
        Some(ViewingType::RemoteInit) => (remote, Right::RequestRemoteInitiatedAmbientViewing),
        Some(ViewingType::LocalInit) => (local, Right::RequestLocallyInitiatedAmbientViewing),
        None => return,
    };
    if let Some(outcome) = has_right(case, request, right, WarningCode::NO_AMBIENT_VIEWING, actual) {
        check(step, outcome);
    }
}
