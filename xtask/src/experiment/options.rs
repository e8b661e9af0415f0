//! The command-line options of `cargo xtask experiment` that the experiments themselves read.

use std::path::PathBuf;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// The seed for which the documented figures and their floors hold.
pub const DEFAULT_SEED: u64 = 1;

#[derive(Clone, Debug, clap::Args)]
#[group(id = "experiment_options")]
pub struct Options {
    /// Follow the papers' full protocols, which takes much longer
    #[arg(long)]
    pub full: bool,
    /// Also use the data sets in this folder (xtask/README.md gives its layout)
    #[arg(long, value_name = "DIR")]
    pub data: Option<PathBuf>,
    /// The seed of every random choice
    #[arg(long, default_value_t = DEFAULT_SEED)]
    pub seed: u64,
}

impl Options {
    /// Returns a seeded random generator. Different values of `stream` give independent ones.
    pub fn rng(&self, stream: usize) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(stream as u64);
        rng
    }
}
