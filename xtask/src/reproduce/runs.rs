//! Runs `boxwood solve` on many problems, and keeps each finished run on disk.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};

use crate::answer::Answer;
use crate::table::{count, figure};

/// A model, as text in either language.
#[derive(Clone, Debug)]
pub struct Problem {
    pub name: String,
    pub text: String,
}

impl Problem {
    pub fn new(name: impl Into<String>, text: impl ToString) -> Self {
        Self { name: name.into(), text: text.to_string() }
    }

    /// A system of `cargo xtask generate`. A fixed one ignores the size.
    pub fn generated(name: impl Into<String>, family: &str, size: usize) -> Result<Self> {
        Ok(Self::new(name, boxwood_benches::families::generate(family, size)?))
    }
}

/// One run of `boxwood solve --threads 1`.
#[derive(Clone, Debug)]
pub struct Job<'a> {
    pub problem: &'a Problem,
    /// Flags of `boxwood solve`, parted by spaces.
    pub flags: String,
    /// The time limit, in seconds.
    pub limit: f64,
}

impl<'a> Job<'a> {
    pub fn new(problem: &'a Problem, flags: impl Into<String>, limit: f64) -> Self {
        Self { problem, flags: flags.into(), limit }
    }

    pub fn label(&self) -> String {
        format!("{} {}", self.problem.name, self.flags)
    }
}

/// What a job gave.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Run {
    /// Whether the search ran to its end.
    pub finished: bool,
    /// The solver's message, if it refused the model under these flags.
    pub refusal: Option<String>,
    /// Wall time, transformation included.
    pub seconds: f64,
    pub nodes: u64,
    pub revisions: u64,
    /// The numbers of `solution` and `boundary` boxes together, of `inner` and of `unknown` ones.
    pub proven: usize,
    pub inner: usize,
    pub unknown: usize,
    /// The volume that is neither proven inside nor outside; 0 for isolated roots.
    pub undecided: f64,
    /// The whole `stats` object of the report.
    pub stats: serde_json::Value,
}

impl Run {
    fn from_answer(answer: Answer) -> Self {
        Self {
            finished: answer.is_complete(),
            refusal: None,
            seconds: answer.stats["seconds"].as_f64().unwrap_or(0.0),
            nodes: answer.nodes(),
            revisions: answer.stats["revisions"].as_u64().unwrap_or(0),
            proven: answer.proven(),
            inner: answer.count("inner"),
            unknown: answer.count("unknown"),
            undecided: answer.undecided().unwrap_or(0.0),
            stats: answer.stats,
        }
    }

    /// A figure of this run for a table, marked as a lower bound if the run was cut short.
    pub fn cell(&self, figure: String) -> String {
        match self {
            Self { refusal: Some(_), .. } => "refused".into(),
            Self { finished: false, .. } => format!("> {figure}"),
            _ => figure,
        }
    }

    pub fn seconds_cell(&self) -> String {
        self.cell(figure(self.seconds))
    }

    pub fn nodes_cell(&self) -> String {
        self.cell(count(self.nodes))
    }
}

fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub struct Solver {
    binary: PathBuf,
    /// Where the runs of this very binary are kept.
    kept: PathBuf,
    workers: NonZeroUsize,
    reuse: bool,
}

impl Solver {
    pub fn new(binary: PathBuf, scratch: &Path) -> Result<Self> {
        let kept = scratch.join(format!("runs/{:016x}", fingerprint(std::fs::read(&binary)?)));
        std::fs::create_dir_all(&kept)?;
        Ok(Self { binary, kept, workers: NonZeroUsize::MIN, reuse: true })
    }

    pub fn workers(self, workers: NonZeroUsize) -> Self {
        Self { workers, ..self }
    }

    /// Whether a run that is on disk stands in for a new one.
    pub fn reuse(self, reuse: bool) -> Self {
        Self { reuse, ..self }
    }

    /// The runs of the jobs, in their order. `common` flags come before each job's own.
    pub fn solve_all(&self, jobs: &[Job], common: &[&str]) -> Result<Vec<Run>> {
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let work = || {
            let mut runs = Vec::new();
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(job) = jobs.get(index) else { return runs };
                let run = self.recall_or_solve(job, common).with_context(|| job.label());
                match &run {
                    Ok(run) => show(done.fetch_add(1, Ordering::Relaxed) + 1, jobs.len(), job, run),
                    Err(_) => next.store(jobs.len(), Ordering::Relaxed),
                }
                runs.push((index, run));
            }
        };
        let mut runs: Vec<_> = std::thread::scope(|scope| {
            let workers: Vec<_> = (0..self.workers.get()).map(|_| scope.spawn(work)).collect();
            workers.into_iter().flat_map(|worker| worker.join().expect("a worker failed")).collect()
        });
        runs.sort_by_key(|(index, _)| *index);
        runs.into_iter().map(|(_, run)| run).collect()
    }

    /// A fresh run of the job, and its `--plot`.
    pub fn plot(&self, job: &Job) -> Result<(Run, String)> {
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("plot.svg");
        let run = self.solve(job, &["--plot", path.to_str().context("the path is not UTF-8")?])?;
        Ok((run, std::fs::read_to_string(path).with_context(|| job.label())?))
    }

    fn recall_or_solve(&self, job: &Job, common: &[&str]) -> Result<Run> {
        let key = fingerprint((&job.problem.text, common, &job.flags, job.limit.to_bits()));
        let path = self.kept.join(format!("{key:016x}.json"));
        let kept = std::fs::read(&path).ok().filter(|_| self.reuse);
        if let Some(run) = kept.and_then(|bytes| serde_json::from_slice(&bytes).ok()) {
            return Ok(run);
        }
        let run = self.solve(job, common)?;
        std::fs::write(path, serde_json::to_vec(&run)?)?;
        Ok(run)
    }

    fn solve(&self, job: &Job, common: &[&str]) -> Result<Run> {
        let mut child = Command::new(&self.binary)
            .args(["solve", "-", "--format", "json", "--threads", "1", "--timeout"])
            .arg(job.limit.to_string())
            .args(common)
            .args(job.flags.split_whitespace())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        // A solver that rejects its flags closes the pipe. Its message, below, says more.
        let _ = child.stdin.take().context("no pipe")?.write_all(job.problem.text.as_bytes());
        let output = child.wait_with_output()?;
        let message = String::from_utf8_lossy(&output.stderr).trim().to_owned();
        match output.status.code() {
            Some(0 | 3) => {
                let answer: Answer = serde_json::from_slice(&output.stdout)?;
                ensure!(answer.status != "interrupted", "interrupted");
                Ok(Run::from_answer(answer))
            }
            Some(1) => Ok(Run { refusal: Some(message), ..Run::default() }),
            _ => bail!("the solver ended with {}: {message}", output.status),
        }
    }
}

fn show(done: usize, total: usize, job: &Job, run: &Run) {
    let (dim, plain) =
        if std::io::stderr().is_terminal() { ("\x1b[2m", "\x1b[0m") } else { ("", "") };
    let outcome = match &run.refusal {
        Some(message) => message.lines().next().unwrap_or_default().to_owned(),
        None => format!("{} s, {} nodes", run.seconds_cell(), run.nodes_cell()),
    };
    eprintln!("  [{done:>3}/{total}] {}: {outcome}  {dim}{}{plain}", job.problem.name, job.flags);
}
