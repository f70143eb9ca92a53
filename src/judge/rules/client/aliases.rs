//! A client's PUBLISH of its functional aliases (20.2.1.2), and its MESSAGE that binds or unbinds one (20.4.2.1).

use super::{addressed, entries, uri_param};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::info::BINDING_REQUEST;
use crate::mcvideo::presence::FOREVER;
use crate::mcvideo::tags::Tag;
use crate::mcvideo::xml::{Element, Ns, Tree};
use crate::mcvideo::{Body, Param};
use crate::sip::H;

pub fn publish(case: &Case<'_>, checks: &mut Checks) {
    let publish = case.message;
    let Some((part, root)) = publish.part(Body::Pidf).zip(publish.xml(Body::Pidf)) else { return };
    // The namespace is known only second-hand, so the names decide.
    let named = |name: &'static str| root.descendants().filter(move |element| element.name.eq_ignore_ascii_case(name));
    let has = |name| named(name).next().is_some();
    if !has("p-id-fa") && (!has("functionalAlias") || has("affiliation") || has("p-id")) {
        return;
    }
    let at = |element: &Element| Some(part.offset + element.offset);
    let mut check = checks.clause("20.2.1.2");
    check("publish", expect::token(publish, H::Event, "presence"));
    addressed(case, "1", &mut check);
    check("2", uri_param(publish, Param::RequestUri));
    check("3", expect::preferred_service(publish));
    let expires = publish.header(H::Expires).and_then(|text| text.trim_ascii().parse::<u32>().ok());
    let is_activation = expires != Some(0) && has("functionalAlias");
    let (step, wanted) = if is_activation { ("4", FOREVER) } else { ("5", 0) };
    check(
        step,
        Outcome::unless(expires == Some(wanted), || {
            expect::wrong_header(publish, H::Expires, format!("Expires: {FOREVER} to activate, or 0 to deactivate"))
        }),
    );
    let client = root.child(&Ns::PIDF, "tuple").and_then(|tuple| tuple.attribute("id"));
    check(
        "6-form",
        Outcome::unless(client.is_some_and(|id| !id.is_empty()), || {
            Outcome::broken("a <tuple> whose id is the client ID", "none", at(&root))
        }),
    );
    let stated = named("functionalAlias").find_map(|alias| {
        let name = ["status", "expires"].into_iter().find(|name| alias.attribute(name).is_some())?;
        Some(Outcome::broken("an alias with no status and no expires", format!("the attribute {name}"), at(alias)))
    });
    check("6c", stated.unwrap_or(Outcome::Holds));
    let is_identified = root.children.iter().any(|child| child.name == "p-id-fa" && !child.value().is_empty());
    check(
        "6e",
        Outcome::unless(is_identified, || Outcome::broken("a <p-id-fa> with a value in <presence>", "none", at(&root))),
    );
}

pub fn binding(case: &Case<'_>, checks: &mut Checks) {
    let (message, info) = (case.message, case.message.info());
    if info.text(Param::RequestType) != Some(BINDING_REQUEST) {
        return;
    }
    let binds = info.flag(Param::BindingInd).unwrap_or(!info.has(Param::UnbindingFaUri));
    let (clause, indicator, alias) = if binds {
        ("20.4.2.1.2", "true", Param::BindingFaUri)
    } else {
        ("20.4.2.1.3", "false", Param::UnbindingFaUri)
    };
    let mut check = checks.clause(clause);
    addressed(case, "1", &mut check);
    check("2", expect::preferred_service(message));
    check("3", expect::required_tag(message, Tag::McVideo));
    check("4", expect::required_tag(message, Tag::Icsi));
    check("6b", expect::param_is(message, Param::BindingInd, indicator));
    check("6c", uri_param(message, alias));
    check("6d", expect::param(message, Param::ClientId));
    check("7", entries(message, "at least one group", |count| count > 0));
}
