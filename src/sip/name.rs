//! Header names, whatever their case and whether long or compact.

macro_rules! header_names {
    ($($variant:ident $name:literal $($compact:literal)?,)*) => {
        /// A header that mcvet knows by name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum H {
            $($variant,)*
        }

        impl H {
            pub const COUNT: usize = [$($name,)*].len();

            pub fn read(name: &str) -> Option<H> {
                H::read_bytes(name.as_bytes())
            }

            #[inline]
            pub fn read_bytes(name: &[u8]) -> Option<H> {
                let length = name.len();
                $(if length == const { $name.len() } && name == $name.as_bytes() {
                    return Some(H::$variant);
                })*
                $(if name.eq_ignore_ascii_case($name.as_bytes()) $(|| name.eq_ignore_ascii_case($compact.as_bytes()))? {
                    return Some(H::$variant);
                })*
                None
            }

            pub fn as_str(self) -> &'static str {
                match self {
                    $(H::$variant => $name,)*
                }
            }

            pub fn compact(self) -> Option<&'static str> {
                match self {
                    $($(H::$variant => Some($compact),)?)*
                    _ => None,
                }
            }
        }
    };
}

header_names! {
    Accept "Accept",
    AcceptContact "Accept-Contact" "a",
    AlertInfo "Alert-Info",
    Allow "Allow",
    AllowEvents "Allow-Events" "u",
    AnswerMode "Answer-Mode",
    Authorization "Authorization",
    CallId "Call-ID" "i",
    Contact "Contact" "m",
    ContentDisposition "Content-Disposition",
    ContentEncoding "Content-Encoding" "e",
    ContentId "Content-ID",
    ContentLength "Content-Length" "l",
    ContentType "Content-Type" "c",
    CSeq "CSeq",
    Date "Date",
    Event "Event" "o",
    Expires "Expires",
    FeatureCaps "Feature-Caps",
    From "From" "f",
    InfoPackage "Info-Package",
    MaxForwards "Max-Forwards",
    MinExpires "Min-Expires",
    MinSe "Min-SE",
    PAnswerState "P-Answer-State",
    PAssertedIdentity "P-Asserted-Identity",
    PAssertedService "P-Asserted-Service",
    PPreferredIdentity "P-Preferred-Identity",
    PPreferredService "P-Preferred-Service",
    PRefusedUriList "P-Refused-URI-List",
    Path "Path",
    PrivAnswerMode "Priv-Answer-Mode",
    ProxyAuthenticate "Proxy-Authenticate",
    ProxyAuthorization "Proxy-Authorization",
    RAck "RAck",
    Reason "Reason",
    RecordRoute "Record-Route",
    RecvInfo "Recv-Info",
    ReferSub "Refer-Sub",
    ReferTo "Refer-To" "r",
    ReferredBy "Referred-By" "b",
    RejectContact "Reject-Contact" "j",
    Require "Require",
    ResourcePriority "Resource-Priority",
    RetryAfter "Retry-After",
    Route "Route",
    RSeq "RSeq",
    ServiceRoute "Service-Route",
    SessionExpires "Session-Expires" "x",
    SipEtag "SIP-ETag",
    SipIfMatch "SIP-If-Match",
    Subject "Subject" "s",
    SubscriptionState "Subscription-State",
    Supported "Supported" "k",
    TargetDialog "Target-Dialog",
    To "To" "t",
    Unsupported "Unsupported",
    Via "Via" "v",
    Warning "Warning",
    WwwAuthenticate "WWW-Authenticate",
}

impl H {
    /// Whether several values may share a line, or stand on a line each (RFC 3261 7.3.1).
    pub fn is_list(self) -> bool {
        use H::*;
        matches!(
            self,
            Accept
                | AcceptContact
                | AlertInfo
                | Allow
                | AllowEvents
                | Contact
                | ContentEncoding
                | FeatureCaps
                | PAssertedIdentity
                | PAssertedService
                | PPreferredIdentity
                | PPreferredService
                | PRefusedUriList
                | Path
                | Reason
                | RecordRoute
                | RecvInfo
                | RejectContact
                | Require
                | ResourcePriority
                | Route
                | ServiceRoute
                | Supported
                | Unsupported
                | Via
                | Warning
        )
    }

    /// Whether a value is a URI with an optional display name.
    pub fn is_address(self) -> bool {
        use H::*;
        matches!(
            self,
            Contact
                | From
                | To
                | PAssertedIdentity
                | PPreferredIdentity
                | Path
                | RecordRoute
                | Route
                | ServiceRoute
                | ReferTo
                | ReferredBy
                | AlertInfo
                | PRefusedUriList
        )
    }

    /// Whether transactions and dialogs depend on it, so that the endpoint writes it and no procedure does.
    pub fn is_plumbing(self) -> bool {
        use H::*;
        matches!(self, Via | From | To | CallId | CSeq | MaxForwards | Route | RecordRoute | ContentLength)
    }
}

impl std::fmt::Display for H {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.as_str())
    }
}
