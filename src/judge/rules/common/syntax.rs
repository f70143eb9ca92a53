//! What every message must get right: SIP's grammar, its MIME structure, and the form of warnings (4.4).

use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::{McMessage, Warning};
use crate::sip::H;
use crate::sip::syntax::Defect;

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    sip(case.message, checks);
    let mut check = checks.clause("4.4");
    for warning in Warning::all(case.message).filter(|_| case.sender.is_some()) {
        let Some(text) = warning.code.text() else { continue };
        check(
            "code",
            Outcome::unless(warning.sip_code == 399, || {
                expect::wrong_header(case.message, H::Warning, "the warn-code 399")
            }),
        );
        let wording = || expect::wrong_header(case.message, H::Warning, format!("\"{} {text}\"", warning.code));
        check("text", Outcome::unless(warning.has_standard_words(), wording));
    }
}

pub fn sip(message: &McMessage, checks: &mut Checks) {
    let mut check = checks.clause("RFC3261/25");
    check("syntax", outcome("a well-formed SIP message", message.defects()));
    if let Some(defect) = message.multipart_defect() {
        check("multipart", outcome("a well-formed multipart body", std::slice::from_ref(defect)));
    }
}

fn outcome(expected: &str, defects: &[Defect]) -> Outcome {
    let Some(first) = defects.first() else { return Outcome::Holds };
    let faults: Vec<&Defect> = defects.iter().filter(|defect| !defect.is_limit).take(5).collect();
    let Some(fault) = faults.first() else { return Outcome::Unknown(first.cause.clone()) };
    let causes: Vec<&str> = faults.iter().map(|defect| defect.cause.as_str()).collect();
    Outcome::broken(expected, causes.join("; "), Some(fault.offset))
}
