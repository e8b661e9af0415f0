//! A real sentence splitter, tokeniser and tagger: Perl's Lingua::EN::Tagger.

use anyhow::Result;
use edit_core::engine::parallel;
use noisy_data::files;

use super::scan::tool;

const PROGRAM: &str = r#"
    my $tagger = Lingua::EN::Tagger->new;
    my $text = do { local $/; <> };
    print $tagger->get_readable($_), "\n" for @{ $tagger->get_sentences($text) || [] };
"#;

/// Each page as `word/TAG`, a sentence to a line.
pub fn tag(pages: &[String]) -> Result<Vec<String>> {
    let tag = |number: usize| {
        let folder = tempfile::tempdir()?;
        files::write(&folder.path().join("page.txt"), &pages[number])?;
        tool(folder.path(), "perl", &["-CSD", "-MLingua::EN::Tagger", "-e", PROGRAM, "page.txt"])
    };
    parallel::map(pages.len(), tag).into_iter().collect()
}
