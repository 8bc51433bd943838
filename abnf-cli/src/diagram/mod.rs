//! `abnf diagram`.

mod page;
mod track;

use std::io::Write;
use std::path::Path;

use clap::Args;

use crate::console::{Console, Outcome};
use crate::options::{Reading, Roots};
use track::{Artist, Setting};

/// The arguments of `abnf diagram`.
#[derive(Args)]
#[command(after_help = "Examples:
  abnf diagram uri.abnf > uri.html
  abnf diagram uri.abnf authority > authority.svg")]
pub struct Diagram {
    /// A grammar or a whole document
    #[arg(value_name = "GRAMMAR")]
    path: String,
    /// The one rule to draw, as SVG
    #[arg(conflicts_with = "rules")]
    rule: Option<String>,
    #[command(flatten)]
    roots: Roots,
    #[command(flatten)]
    reading: Reading,
}

impl Diagram {
    /// Writes the page or the picture.
    pub fn run(&self, console: &mut Console) -> Outcome {
        let rules = self.roots.or(self.rule.as_ref());
        let (grammar, loaded) = self.reading.load(&self.path, rules, console)?;
        let artist = |setting| Artist { grammar: &grammar, sources: &loaded.sources, setting };
        if self.rule.is_some() {
            writeln!(console.out, "{}", artist(Setting::Alone).draw(grammar.roots[0]))?;
        } else {
            let title = Path::new(&self.path).file_name().unwrap_or_default().to_string_lossy();
            page::write(&artist(Setting::Page), &title, &mut console.out)?;
        }
        Ok(())
    }
}
