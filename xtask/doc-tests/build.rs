//! Generates a test from each Rust code block in the READMEs and the manual.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = Path::new("../..");
    let entries_of = |folder| {
        fs::read_dir(root.join(folder)).into_iter().flatten().flatten().map(|entry| entry.path())
    };
    let pages = entries_of("docs")
        .chain(entries_of("crates").map(|folder| folder.join("README.md")))
        .chain([root.join("README.md")]);
    let mut tests = String::new();
    println!("cargo::rerun-if-changed=build.rs");
    for page in pages.filter(|page| {
        page.is_file() && page.extension().is_some_and(|extension| extension == "md")
    }) {
        println!("cargo::rerun-if-changed={}", page.display());
        let name =
            page.to_string_lossy()[6..].to_lowercase().replace(|c: char| !c.is_alphanumeric(), "_");
        let text = fs::read_to_string(&page)?;
        for (number, code) in
            (1..).zip(text.split("```").filter_map(|block| block.strip_prefix("rust")))
        {
            tests += &format!(
                "#[test]\nfn {name}_{number}() -> Result<(), Box<dyn std::error::Error>> {{{code}Ok(())\n}}\n"
            );
        }
    }
    fs::write(PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("blocks.rs"), tests)
}
