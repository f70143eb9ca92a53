//! Request methods and response status codes.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::EnumString, strum::IntoStaticStr, strum::Display)]
#[strum(serialize_all = "UPPERCASE")]
pub enum Method {
    Invite,
    Ack,
    Bye,
    Cancel,
    Options,
    Register,
    Message,
    Info,
    Update,
    Prack,
    Refer,
    Subscribe,
    Notify,
    Publish,
    /// Any other token. The message keeps its spelling.
    Extension,
}

impl Method {
    pub fn read(token: &str) -> Method {
        token.parse().unwrap_or(Method::Extension)
    }

    pub fn as_str(self) -> &'static str {
        self.into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Status(pub u16);

impl Status {
    pub const TRYING: Status = Status(100);
    pub const RINGING: Status = Status(180);
    pub const OK: Status = Status(200);
    pub const BAD_REQUEST: Status = Status(400);
    pub const UNAUTHORIZED: Status = Status(401);
    pub const FORBIDDEN: Status = Status(403);
    pub const NOT_FOUND: Status = Status(404);
    pub const METHOD_NOT_ALLOWED: Status = Status(405);
    pub const REQUEST_TIMEOUT: Status = Status(408);
    pub const CONDITION_FAILED: Status = Status(412);
    pub const BAD_EXTENSION: Status = Status(420);
    pub const SESSION_TOO_SHORT: Status = Status(422);
    pub const INTERVAL_TOO_BRIEF: Status = Status(423);
    pub const TEMPORARILY_UNAVAILABLE: Status = Status(480);
    pub const DOES_NOT_EXIST: Status = Status(481);
    pub const REQUEST_TERMINATED: Status = Status(487);
    pub const NOT_ACCEPTABLE_HERE: Status = Status(488);
    pub const REQUEST_PENDING: Status = Status(491);
    pub const SERVER_ERROR: Status = Status(500);
    pub const NOT_IMPLEMENTED: Status = Status(501);
    pub const SERVICE_UNAVAILABLE: Status = Status(503);

    pub fn is_final(self) -> bool {
        self.0 >= 200
    }

    pub fn is_success(self) -> bool {
        (200..300).contains(&self.0)
    }

    /// 401 or 407.
    pub fn is_challenge(self) -> bool {
        matches!(self.0, 401 | 407)
    }

    /// 4xx, 5xx or 6xx.
    pub fn is_failure(self) -> bool {
        self.0 >= 400
    }

    pub fn reason(self) -> &'static str {
        match self.0 {
            100 => "Trying",
            180 => "Ringing",
            183 => "Session Progress",
            200 => "OK",
            202 => "Accepted",
            300 => "Multiple Choices",
            400 => "Bad Request",
            401 => "Unauthorized",
            403 => "Forbidden",
            404 => "Not Found",
            405 => "Method Not Allowed",
            407 => "Proxy Authentication Required",
            408 => "Request Timeout",
            412 => "Conditional Request Failed",
            420 => "Bad Extension",
            422 => "Session Interval Too Small",
            423 => "Interval Too Brief",
            480 => "Temporarily Unavailable",
            481 => "Call/Transaction Does Not Exist",
            486 => "Busy Here",
            487 => "Request Terminated",
            488 => "Not Acceptable Here",
            489 => "Bad Event",
            491 => "Request Pending",
            500 => "Server Internal Error",
            501 => "Not Implemented",
            503 => "Service Unavailable",
            603 => "Decline",
            ..200 => "Proceeding",
            201..300 => "Success",
            301..400 => "Redirection",
            _ => "Failure",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
