//! The filters by which a subscriber narrows what it is told (8.3.2.2, RFC 4661).

use strum::IntoEnumIterator;

use crate::mcvideo::xml::{Element, Ns, Tree};
use crate::mcvideo::{Body, McMessage};
use crate::sip::Part;

pub const FILTER_NS: Ns = Ns::Known("urn:ietf:params:xml:ns:simple-filter");

/// A part of a group's dynamic data, spelt as the path that asks for it.
#[derive(Clone, Copy, Debug, PartialEq, strum::Display, strum::EnumIter)]
pub enum Datum {
    #[strum(to_string = "//pidf:presence/pidf:groupStatus/@pidf:ModifiedBy")]
    Status,
    #[strum(to_string = "//pidf:presence/pidf:additionalData/@pidf:groupBroadcastAlias")]
    BroadcastAlias,
    #[strum(to_string = "//pidf:presence/pidf:additionalData/@pidf:groupRegroupAlias")]
    RegroupAlias,
    #[strum(to_string = "//pidf:presence/pidf:additionalData/@pidf:groupCallOngoing")]
    CallOngoing,
    #[strum(
        to_string = "//pidf:presence/pidf:tuple/pidf:status/pidf:affiliation/@pidf:client [@pidf:status=\"affiliated\"]"
    )]
    Members,
}

impl Datum {
    pub fn read(path: &str) -> Option<Datum> {
        let bare = |text: &str| text.split_ascii_whitespace().collect::<String>();
        Datum::iter().find(|datum| bare(&datum.to_string()) == bare(path))
    }

    /// The dynamic data that a SUBSCRIBE asks for. None, if it asks for something else.
    pub fn asked_by(subscribe: &McMessage) -> Vec<Datum> {
        let root = subscribe.xml(Body::Filter);
        root.iter().flat_map(includes).filter_map(|include| Datum::read(include.value())).collect()
    }
}

pub fn includes(root: &Element) -> impl Iterator<Item = &Element> {
    root.descendants().filter(|element| element.is(&FILTER_NS, "include"))
}

/// The ID of the tuple that a path selects. The clause prints `pidf::tuple`, so that is read too.
pub fn selected_tuple(path: &str) -> Option<&str> {
    let rest = path.strip_prefix("//pidf:presence/pidf:")?;
    let id = rest.strip_prefix(':').unwrap_or(rest).strip_prefix("tuple[@id=\"")?.strip_suffix("\"]")?;
    Some(id).filter(|id| !id.is_empty())
}

/// Asks for one tuple only: a client's or a user's.
pub fn filter(id: &str, tuple: &str) -> Part {
    filter_set(id, [format!("//pidf:presence/pidf:tuple[@id=\"{tuple}\"]")])
}

/// Asks for these parts of a group's dynamic data.
pub fn dynamic_filter(id: &str, data: impl IntoIterator<Item = Datum>) -> Part {
    filter_set(id, data.into_iter().map(|datum| datum.to_string()))
}

fn filter_set(id: &str, paths: impl IntoIterator<Item = String>) -> Part {
    let element = |name: &str| Element::new(FILTER_NS, name);
    let binding = |prefix: &str, ns: Ns| {
        element("ns-binding").with_attribute("prefix", prefix).with_attribute("urn", ns.as_str())
    };
    let bindings =
        element("ns-bindings").with_children([binding("pidf", Ns::PIDF), binding(super::PREFIX, Ns::AFFILIATION)]);
    let what = element("what").with_children(paths.into_iter().map(|path| element("include").with_text(&path)));
    let filter = element("filter").with_attribute("id", id).with_child(what);
    Body::Filter.part(&element("filter-set").with_children([bindings, filter]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_spellings_of_the_tuple_path_are_read() {
        assert_eq!(selected_tuple(r#"//pidf:presence/pidf:tuple[@id="urn:a"]"#), Some("urn:a"));
        assert_eq!(selected_tuple(r#"//pidf:presence/pidf::tuple[@id="urn:a"]"#), Some("urn:a"));
        assert_eq!(selected_tuple(r#"//pidf:presence/pidf:tuple[@id=""]"#), None);
        assert_eq!(selected_tuple(&Datum::Members.to_string()), None);
    }

    #[test]
    fn white_space_in_a_path_does_not_matter() {
        assert_eq!(Datum::read(&Datum::Members.to_string().replace(' ', "")), Some(Datum::Members));
        assert_eq!(Datum::read("//pidf:presence"), None);
    }
}
