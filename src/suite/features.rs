//! Finds the feature files, and selects among their scenarios.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use cucumber::World as _;

use super::compiler::compile;
use super::script::{Error, Script};
use super::subject::Subject;
use crate::catalogue::Catalogue;
use crate::steps::World;

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/feature_files.rs"));

pub struct Suite {
    pub catalogue: Catalogue,
    pub scripts: Vec<Script>,
}

type Files = Vec<(String, String)>;

impl Suite {
    /// The built-in features, or those in `directory` instead. Its requirements files join the catalogue.
    pub fn load(directory: Option<&Path>) -> Result<Suite, Error> {
        let (mut features, mut requirements) = (Files::new(), Files::new());
        match directory {
            Some(directory) => read_tree(directory, 0, &mut features, &mut requirements)?,
            None => features.extend(FILES.iter().map(|&(name, text)| (name.into(), text.into()))),
        }
        Suite::of(&features, &requirements)
    }

    /// From (name, text) pairs.
    pub fn of(features: &[(String, String)], requirements: &[(String, String)]) -> Result<Suite, Error> {
        let catalogue = Catalogue::with(requirements).map_err(|error| Error {
            file: error.file,
            line: None,
            cause: error.cause,
        })?;
        // The catalogue cannot tell a wrong term, since the rights and state machines are unknown to it.
        for about in catalogue.all_clauses().flat_map(|clause| &clause.requirements).flat_map(|one| &one.about) {
            let error = |cause| Error { file: about.file.clone(), line: Some(about.line), cause };
            about.terms.iter().try_for_each(|term| term.parse::<Subject>().map(drop).map_err(error))?;
        }
        let steps = World::collection();
        let mut scripts = Vec::new();
        for compiled in super::in_parallel(features, |(file, text)| compile(&catalogue, &steps, file, text)) {
            scripts.extend(compiled?);
        }
        scripts.sort_by(|a, b| a.clause.cmp(&b.clause));
        // The rows of an outline may share a name.
        let mut uses: HashMap<String, usize> = HashMap::new();
        for script in &mut scripts {
            let count = uses.entry(script.id.clone()).and_modify(|count| *count += 1).or_insert(1);
            if *count > 1 {
                script.id = format!("{}-{count}", script.id);
            }
        }
        Ok(Suite { catalogue, scripts })
    }

    /// The scripts under any of these clauses or with any of these IDs; all of them if none is given.
    pub fn select(&self, selectors: &[String]) -> Result<Vec<&Script>, String> {
        let picks = |selector: &String, script: &Script| script.clause.is_under(selector) || script.id == *selector;
        if let Some(idle) = selectors.iter().find(|selector| !self.scripts.iter().any(|script| picks(selector, script)))
        {
            return Err(format!("`{idle}` selects no scenario; `mcvet run --list` shows them all"));
        }
        let chosen = self
            .scripts
            .iter()
            .filter(|script| selectors.is_empty() || selectors.iter().any(|selector| picks(selector, script)));
        Some(chosen.collect::<Vec<_>>())
            .filter(|chosen| !chosen.is_empty())
            .ok_or_else(|| "there is no scenario to run".into())
    }
}

fn read_tree(path: &Path, depth: usize, features: &mut Files, requirements: &mut Files) -> Result<(), Error> {
    let error = |cause: String| Error { file: path.display().to_string(), line: None, cause };
    if path.is_dir() {
        if depth > 32 {
            return Err(error("directories are nested more than 32 deep; is there a loop of links?".into()));
        }
        let entries = std::fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut entries: Vec<PathBuf> = entries.map_err(|e| error(e.to_string()))?;
        entries.sort();
        return entries.iter().try_for_each(|entry| read_tree(entry, depth + 1, features, requirements));
    }
    let extension = path.extension().map(|extension| extension.to_ascii_lowercase());
    let files = match extension.as_ref().and_then(|extension| extension.to_str()) {
        // A requirements file stands beside its feature; other YAML, such as a test bed, is none of ours.
        Some("yaml")
            if path.with_extension("feature").exists() || path.parent().is_some_and(|p| p.ends_with("supporting")) =>
        {
            requirements
        }
        Some("feature") => features,
        _ if depth == 0 => features,
        _ => return Ok(()),
    };
    let bytes = std::fs::read(path).map_err(|e| error(e.to_string()))?;
    let text = crate::text::decode(&bytes).map_err(|e| error(e.to_string()))?;
    files.push((path.display().to_string(), text.replace("\r\n", "\n").replace('\r', "\n")));
    Ok(())
}
