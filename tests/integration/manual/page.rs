//! The examples of a Markdown page, and what the comment above each says of it.

#[derive(Clone, Debug, PartialEq)]
pub enum Marker {
    None,
    /// `<!-- slow: REASON -->`: only the ignored test runs it.
    Slow,
    /// `<!-- not run: REASON -->`: only its flags are checked.
    NotRun,
    /// `<!-- saved as FILE -->`: the commands after it read it from that file.
    SavedAs(String),
}

pub struct Block {
    /// The line of its opening fence, counted from 1.
    pub line: usize,
    pub language: String,
    pub marker: Marker,
    pub text: String,
}

/// One command of a shell block.
pub struct CommandLine {
    pub words: Vec<String>,
    /// 0, unless its comment says `exits N`.
    pub status: i32,
}

pub fn blocks(page: &str) -> Vec<Block> {
    let (mut blocks, mut previous) = (Vec::new(), "");
    let mut lines = page.lines().zip(1..);
    while let Some((text, line)) = lines.next() {
        if let Some(language) = text.trim().strip_prefix("```") {
            let inside = lines.by_ref().map(|(text, _)| text).take_while(|text| text.trim() != "```");
            let text = inside.flat_map(|text| [text, "\n"]).collect();
            blocks.push(Block { line, language: language.into(), marker: marker(previous), text });
        }
        previous = text;
    }
    blocks
}

fn marker(line: &str) -> Marker {
    let comment = line.trim().strip_prefix("<!--").and_then(|rest| rest.strip_suffix("-->")).unwrap_or_default().trim();
    // The comment is trimmed, so a reason follows the space.
    match (comment.split_once(": "), comment.strip_prefix("saved as ")) {
        (Some(("slow", _)), _) => Marker::Slow,
        (Some(("not run", _)), _) => Marker::NotRun,
        (_, Some(file)) => Marker::SavedAs(file.into()),
        _ => Marker::None,
    }
}

impl Block {
    pub fn commands(&self) -> Result<Vec<CommandLine>, String> {
        let mut commands = Vec::new();
        for line in self.text.replace("\\\n", " ").lines() {
            let words = shlex::split(line).ok_or_else(|| format!("a quote is left open in `{line}`"))?;
            let comment = line.split_once(" #").unwrap_or_default().1;
            let status = comment.split_once("exits ").and_then(|(_, rest)| rest.get(..1)?.parse().ok()).unwrap_or(0);
            if !words.is_empty() {
                commands.push(CommandLine { words, status });
            }
        }
        Ok(commands)
    }
}
