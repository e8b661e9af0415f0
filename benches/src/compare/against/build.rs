//! Builds the `runner` program of this tree, and of another commit.

use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use noisy_data::files;

const RUNNER_PATH: &str = "benches/src/bin/runner.rs";

/// A release build of one tree's `runner`.
pub struct Build {
    /// Cargo's target folder for that tree.
    pub target: PathBuf,
}

impl Build {
    pub fn of_this_tree() -> Result<Self> {
        Self::new(files::workspace(), path::absolute(files::target())?)
    }

    /// Checks `commit` out under the target folder, and builds it there.
    ///
    /// The checkout has an index of its own, so the repository's is untouched. Files that are the same as
    /// in the last such checkout keep their times, and Cargo does not compile them again.
    pub fn of_commit(commit: &str) -> Result<Self> {
        let folder = path::absolute(files::target().join("bench/base"))?;
        let tree = folder.join("tree");
        fs::create_dir_all(&tree).with_context(|| format!("cannot create {}", tree.display()))?;
        check_out(files::workspace(), commit, &tree, &folder.join("index"))?;
        ensure!(tree.join("benches/Cargo.toml").exists(), "{commit} has no benchmarks");
        let runner = include_str!("../../bin/runner.rs");
        if fs::read_to_string(tree.join(RUNNER_PATH)).ok().as_deref() != Some(runner) {
            files::write(&tree.join(RUNNER_PATH), runner)?;
        }
        Self::new(&tree, folder.join("target")).with_context(|| format!("cannot build {commit}"))
    }

    fn new(tree: &Path, target: PathBuf) -> Result<Self> {
        let status = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
            .args(["build", "--release", "--package", "noisy-benches", "--bin", "runner"])
            .env("CARGO_TARGET_DIR", &target)
            .current_dir(tree)
            .status()
            .context("cannot run cargo")?;
        ensure!(status.success(), "cargo failed in {}", tree.display());
        Ok(Self { target })
    }

    pub fn runner(&self) -> PathBuf {
        self.target.join(format!("release/runner{}", env::consts::EXE_SUFFIX))
    }
}

fn git(repository: &Path) -> Command {
    let mut command = Command::new("git");
    command.current_dir(repository);
    command
}

fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().context("cannot run git")?;
    ensure!(output.status.success(), "git: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}

/// Returns the full hash of the commit that `revision` names.
pub fn resolve(repository: &Path, revision: &str) -> Result<String> {
    let commit = format!("{revision}^{{commit}}");
    output_of(git(repository).args(["rev-parse", "--verify", "--end-of-options", &commit]))
        .with_context(|| format!("{revision:?} is no commit of this repository; fetch it first"))
}

fn check_out(repository: &Path, commit: &str, tree: &Path, index: &Path) -> Result<()> {
    let mut command = git(repository);
    command.env("GIT_INDEX_FILE", index).arg("--work-tree").arg(tree);
    output_of(command.args(["read-tree", "--reset", "-u", commit])).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_checkout_follows_the_commit_and_leaves_the_repository_alone() {
        let folder = tempfile::tempdir().unwrap();
        let [repository, tree, index] =
            ["repository", "tree", "index"].map(|name| folder.path().join(name));
        let run = |arguments: &str| {
            let identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
            output_of(git(&repository).args(identity).args(arguments.split(' '))).unwrap()
        };
        fs::create_dir(&tree).unwrap();
        files::write(&repository.join("kept"), "old").unwrap();
        run("init");
        run("add .");
        run("commit --no-gpg-sign -m first");
        files::write(&repository.join("kept"), "new").unwrap();
        files::write(&repository.join("added"), "").unwrap();
        run("add .");
        run("commit --no-gpg-sign -m second");

        for (revision, kept) in [("HEAD", "new"), ("HEAD~", "old")] {
            check_out(&repository, &resolve(&repository, revision).unwrap(), &tree, &index)
                .unwrap();
            assert_eq!(files::read(&tree.join("kept")).unwrap(), kept);
            assert_eq!(tree.join("added").exists(), revision == "HEAD");
        }
        assert_eq!(run("status --porcelain"), "");
        let error = resolve(&repository, "no-such-branch").unwrap_err();
        assert!(error.to_string().contains("\"no-such-branch\" is no commit"));
    }
}
