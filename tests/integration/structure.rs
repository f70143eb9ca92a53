//! The shape of the source: the direction of imports, the map of roles, rules and steps, and the docs' links.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use regex::Regex;

use crate::common::{files_under, root};

/// A module's path below the crate's root.
type Module = Vec<String>;

fn captured(pattern: &str, text: &str) -> Vec<String> {
    Regex::new(pattern).unwrap().captures_iter(text).map(|found| found[1].to_owned()).collect()
}

/// The text of each module of the product. Tests are left out, since they may call on any module for their samples.
fn sources() -> BTreeMap<Module, String> {
    let files = ["src", "steps"].into_iter().flat_map(|top| files_under(&root().join(top)));
    let read = |file: &Path| {
        let path = file.strip_prefix(root()).unwrap().with_extension("");
        let names = path.iter().map(|name| name.to_string_lossy().into_owned());
        let module: Module = names.filter(|name| !["src", "mod"].contains(&name.as_str())).collect();
        let text = std::fs::read_to_string(file).unwrap().replace("\r\n", "\n");
        (module, text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned())
    };
    let all = files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")).map(|file| read(&file));
    all.filter(|(module, _)| !module.iter().any(|name| name.ends_with("tests"))).collect()
}

/// The modules that a module's text names by a path from `crate` or `super`.
fn named_by(module: &Module, sources: &BTreeMap<Module, String>) -> BTreeSet<Module> {
    static PATH: std::sync::LazyLock<Regex> =
        std::sync::LazyLock::new(|| Regex::new(r"\b((?:crate|super)(?:::\w+)*)(?:::\{([^;]*)\})?").unwrap());
    let mut named = BTreeSet::new();
    for found in PATH.captures_iter(&sources[module]) {
        for last in found.get(2).map_or("", |group| group.as_str()).split(',') {
            let mut path = module.clone();
            for name in found[1].split("::").chain(last.trim().split("::")) {
                match name {
                    "crate" => path.clear(),
                    "super" => _ = path.pop(),
                    _ => path.push(name.into()),
                }
            }
            let longest = (1..=path.len()).rev().map(|length| &path[..length]).find(|it| sources.contains_key(*it));
            named.extend(longest.map(<[String]>::to_vec));
        }
    }
    named
}

/// For each module, the siblings that it or a module inside it imports. What a parent exports counts as the parent's.
fn sibling_imports(sources: &BTreeMap<Module, String>) -> BTreeMap<Module, BTreeSet<Module>> {
    let mut imports: BTreeMap<Module, BTreeSet<Module>> = BTreeMap::new();
    for module in sources.keys() {
        for named in named_by(module, sources) {
            if let Some(fork) = module.iter().zip(&named).position(|(ours, theirs)| ours != theirs) {
                imports.entry(module[..=fork].to_vec()).or_default().insert(named[..=fork].to_vec());
            }
        }
    }
    imports
}

/// The modules that lie on a circle of imports.
fn in_circles(sources: &BTreeMap<Module, String>) -> Vec<String> {
    let imports = sibling_imports(sources);
    let reaches_itself = |start: &&Module| {
        let (mut reached, mut open) = (BTreeSet::new(), vec![*start]);
        while let Some(next) = open.pop() {
            open.extend(imports.get(next).into_iter().flatten().filter(|&module| reached.insert(module)));
        }
        reached.contains(start)
    };
    imports.keys().filter(reaches_itself).map(|module| module.join("::")).collect()
}

fn children_of(parent: &str, sources: &BTreeMap<Module, String>) -> BTreeSet<String> {
    let split = sources.keys().filter_map(|module| module.split_last());
    split.filter(|(_, above)| above.join("::") == parent).map(|(name, _)| name.clone()).collect()
}

#[test]
fn a_module_imports_only_from_those_above_it() {
    let order = captured(r"(?m)^(?:pub )?mod (\w+);", include_str!("../../src/lib.rs"));
    let rank = |module: &Module| order.iter().position(|name| *name == module[0]);
    let mut imports = sibling_imports(&sources());
    imports.retain(|module, _| module.len() == 1 && rank(module).is_some());
    assert!(imports.len() > order.len() / 2);
    for (module, used) in imports.iter().flat_map(|(module, all)| all.iter().map(move |used| (module, used))) {
        assert!(rank(used) < rank(module), "{module:?} imports {used:?}");
    }
    let page = include_str!("../../docs/architecture.md");
    let is_listed = |name: &&String| page.contains(&format!("`{name}`")) || page.contains(&format!("`{name}/`"));
    assert_eq!(order.iter().find(|name| !is_listed(name)), None);
}

#[test]
fn no_modules_import_each_other() {
    assert_eq!(in_circles(&sources()), [""; 0]);
    let tangle =
        [("a b", "use super::{X, c};"), ("a c d", "crate::a::b::f()"), ("a c", ""), ("a e", "use super::b::Y;")];
    let tangle = tangle.map(|(module, text)| (module.split(' ').map(String::from).collect(), text.to_owned()));
    assert_eq!(in_circles(&tangle.into()), ["a::b", "a::c"]);
}

/// The judge must not learn what to expect from the simulator, nor the tester what to say.
#[test]
fn only_what_runs_the_simulator_imports_it() {
    let sources = sources();
    let imports_roles = |module: &&Module| named_by(module, &sources).iter().any(|named| named[0] == "roles");
    let users = sources.keys().filter(|module| module[0] != "roles").filter(imports_roles);
    let users: Vec<String> = users.map(|module| module.join("::")).collect();
    let hosts = ["cli::serve", "net::memory", "net::remote", "net::served", "stage::simulated", "upper::client"];
    assert_eq!(users, hosts);
}

#[test]
fn rules_are_filed_as_the_roles_are_and_steps_by_what_they_do() {
    let sources = sources();
    let of = |parent: &str| children_of(parent, &sources);
    assert_eq!(
        Vec::from_iter(of("judge::rules")),
        ["client", "common", "controlling", "non_controlling", "participating"]
    );
    for role in ["client", "participating", "controlling"] {
        let mut topics = of(&format!("judge::rules::{role}"));
        // These hold what several topics share.
        topics.retain(|topic| !["checks", "keys", "refer_checks"].contains(&topic.as_str()));
        assert!(!topics.is_empty());
        assert_eq!(&topics - &of(&format!("roles::{role}")), BTreeSet::new(), "topics that the {role} role lacks");
    }
    let has_steps = Regex::new(r"(?m)^#\[(given|when|then)\(").unwrap();
    let with_steps = sources.iter().filter(|(_, text)| has_steps.is_match(text));
    let folders: BTreeSet<String> = with_steps.map(|(module, _)| module[..module.len() - 1].join("/")).collect();
    assert_eq!(Vec::from_iter(folders), ["steps/act", "steps/expect", "steps/preamble", "steps/send", "steps/state"]);
}

#[test]
fn the_readme_lists_every_page_and_no_link_is_broken() {
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    let mut pages = files_under(&root().join("docs"));
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    for page in &pages {
        assert!(readme.contains(&format!("(docs/{})", page.file_name().unwrap().display())), "{}", page.display());
    }
    for page in pages.into_iter().chain([root().join("README.md")]) {
        for link in captured(r"\]\(([^)#:]+)(?:#[^)]*)?\)", &std::fs::read_to_string(&page).unwrap()) {
            assert!(page.with_file_name(&link).exists(), "{} links to {link}", page.display());
        }
    }
}
