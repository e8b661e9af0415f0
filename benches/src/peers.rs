//! Peers that run in a process of their own, and are installed under `target/`.

use std::io::{BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use noisy_data::files;

use crate::{Run, Runner};

/// The requirements files, with pip's options for each. The packages of the second are built from
/// source, with the build tools that the first one pins.
const REQUIREMENTS: [(&str, &[&str]); 2] =
    [("requirements.txt", &[]), ("requirements-source.txt", &["--no-build-isolation"])];

const PIP: [&str; 5] = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"];

fn peers() -> PathBuf {
    files::workspace().join("benches/peers")
}

fn execute(command: &mut Command) -> Result<()> {
    let status = command.stdout(std::io::stderr()).status();
    let status = status.with_context(|| format!("cannot run {:?}", command.get_program()))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

/// Returns the interpreter of the peers' virtual environment, which is rebuilt when the pins change.
fn interpreter() -> Result<PathBuf> {
    let folder = files::target().join("bench/python");
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let pins = REQUIREMENTS.iter().map(|(file, _)| files::read(&peers().join(file)));
    let pins = pins.collect::<Result<String>>()?;
    let installed = folder.join("installed.txt");
    if fs::read_to_string(&installed).is_ok_and(|installed| installed == pins) {
        return Ok(python);
    }
    eprintln!("installing the Python peers in {}", folder.display());
    let system = env::var_os("PYTHON").unwrap_or_else(|| "python3".into());
    execute(Command::new(system).args(["-m", "venv", "--clear"]).arg(&folder))?;
    for (file, options) in REQUIREMENTS {
        execute(Command::new(&python).args(PIP).arg("-r").arg(peers().join(file)).args(options))?;
    }
    files::write(&installed, pins)?;
    Ok(python)
}

/// A running `serve.py`, or another program that follows its protocol.
struct Server {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Server {
    fn start(mut command: Command, workload: &serde_json::Value) -> Result<Self> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(child.stdout.take().expect("it is piped"));
        let mut server = Self { child, output };
        server.send(&workload.to_string())?;
        Ok(server)
    }

    fn send(&mut self, line: &str) -> Result<()> {
        Ok(writeln!(self.child.stdin.as_mut().expect("it is piped"), "{line}")?)
    }

    fn number(&mut self) -> Result<f64> {
        let mut bytes = [0; 8];
        self.output.read_exact(&mut bytes).context("it stopped before it had answered")?;
        Ok(f64::from_le_bytes(bytes))
    }

    fn run(&mut self) -> Result<Run> {
        self.send("run")?;
        let time = Duration::try_from_secs_f64(self.number()?)?;
        let answer = (0..self.number()? as usize).map(|_| self.number());
        Ok(Run { time, answer: answer.collect::<Result<_>>()? })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // `wait` closes the child's standard input, which makes it exit.
        _ = self.child.wait();
    }
}

/// Starts the program on its first run, so that a peer which is not timed is not installed.
fn lazy_server(
    program: impl Fn() -> Result<Command> + 'static,
    workload: serde_json::Value,
) -> Runner {
    let mut server = None;
    Runner::self_timed(move || match &mut server {
        Some(server) => Server::run(server),
        None => server.insert(Server::start(program()?, &workload)?).run(),
    })
}

fn serve_command(peer: &str) -> Result<Command> {
    let help = "the Python peers need Python 3.11 or later and a C compiler: \
                set PYTHON to choose one, or pass --ours-only";
    let mut command = Command::new(interpreter().context(help)?);
    command.arg(peers().join("serve.py")).arg(peer).env("PYTHONUTF8", "1");
    Ok(command)
}

/// Runs the function `peer` of `peers/peers.py`, or the one named `module.function`, with `workload` as its arguments.
pub fn python(peer: &'static str, workload: serde_json::Value) -> Runner {
    lazy_server(move || serve_command(peer), workload)
}

/// Like [`python`], but first builds and installs our own package from the workspace.
pub fn package(function: &'static str, workload: serde_json::Value) -> Runner {
    static INSTALLED: AtomicBool = AtomicBool::new(false);
    let program = move || {
        let command = serve_command(function)?;
        if !INSTALLED.swap(true, Ordering::Relaxed) {
            execute(
                Command::new(command.get_program())
                    .args(PIP)
                    .arg(".[dask]")
                    .env("MATURIN_PEP517_ARGS", "--features workspace-hack")
                    .current_dir(files::workspace()),
            )?;
        }
        Ok(command)
    };
    lazy_server(program, workload)
}

/// Runs the crate in the folder `peer`, compiled with `target-cpu=native`.
pub fn native(peer: &'static str, workload: serde_json::Value) -> Runner {
    let program = move || {
        let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        command.args(["run", "--release", "--locked", "--quiet"]).current_dir(peers().join(peer));
        command.env("RUSTFLAGS", "-C target-cpu=native");
        command.env("CARGO_TARGET_DIR", files::target().join("bench/native"));
        Ok(command)
    };
    lazy_server(program, workload)
}
