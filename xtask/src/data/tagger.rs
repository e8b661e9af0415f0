//! Runs Perl's Lingua::EN::Tagger, which splits sentences, tokenises and tags parts of speech.

use anyhow::Result;
use edit_core::engine::parallel;
use noisy_data::files;

use super::scan::run_tool;

const PROGRAM: &str = r#"
    my $tagger = Lingua::EN::Tagger->new;
    my $text = do { local $/; <> };
    print $tagger->get_readable($_), "\n" for @{ $tagger->get_sentences($text) || [] };
"#;

/// Returns each page as `word/TAG` tokens, with one sentence on each line.
pub fn tag(pages: &[String]) -> Result<Vec<String>> {
    let tag = |number: usize| {
        let folder = tempfile::tempdir()?;
        files::write(&folder.path().join("page.txt"), &pages[number])?;
        run_tool(
            folder.path(),
            "perl",
            &["-CSD", "-MLingua::EN::Tagger", "-e", PROGRAM, "page.txt"],
        )
    };
    parallel::map(pages.len(), tag).into_iter().collect()
}
