//! The search of one block, on as many threads as it turns out to need.

mod control;
mod frontier;
mod leaves;
mod pool;
mod watch;
mod worker;

use std::thread;
use std::time::{Duration, Instant};

use boxwood_contract::Cancel;
use boxwood_domain::AbstractDomain;

pub(crate) use control::Control;
use frontier::{Frontier, Node};
use pool::{Member, Pool};
pub(crate) use watch::Watch;
use worker::Worker;

use crate::Kind;
use crate::findings::{BlockState, Pending};
use crate::report::Effort;

/// How many open nodes are treated together. It fills the widest vectors, and is the same on every
/// back end so that they all search alike.
pub(crate) const BATCH: usize = 8;

/// How long a search runs alone before it starts threads. That costs about a tenth of this.
const ALONE: Duration = Duration::from_millis(1);

/// The most threads to start, whatever is asked for. Each has its own copy of the contractors.
const MAX_THREADS: usize = 1024;

pub(crate) struct Search<'a, D: AbstractDomain> {
    control: &'a Control<'a>,
    cancel: Cancel,
    /// Runs on the calling thread. Between calls of `run`, it has all the open nodes.
    first: Worker<'a, D>,
    frontier: Frontier<D::Element>,
    others: Vec<Worker<'a, D>>,
    /// When to start the other threads, until that is done.
    recruit_at: Option<Instant>,
}

impl<'a, D: AbstractDomain> Search<'a, D> {
    /// Fails if the domain cannot restore a pending node.
    pub fn new(
        domain: D,
        control: &'a Control<'a>,
        cancel: &Cancel,
        pending: &[Pending],
    ) -> Option<Self> {
        let mut frontier = Frontier::new(!control.problem.has_isolated_roots());
        for Pending { piece, numbers, share } in pending {
            let element = match numbers.len() {
                0 => domain.enclose(piece.bounds()),
                _ => domain.restore(numbers, piece.bounds().len())?,
            };
            frontier.push(Node { element, share: *share }, |element| domain.precision(element));
        }
        Some(Self {
            control,
            cancel: cancel.clone(),
            first: Worker::new(domain, control, cancel),
            frontier,
            others: Vec::new(),
            recruit_at: (control.options.threads != Some(1)).then(|| Instant::now() + ALONE),
        })
    }

    pub fn is_done(&self) -> bool {
        self.frontier.is_empty()
    }

    pub fn threads(&self) -> usize {
        1 + self.others.len()
    }

    pub fn effort(&self) -> Effort {
        let mut total = self.first.effort();
        self.others.iter().for_each(|worker| total += worker.effort());
        total
    }

    /// Searches until the block is done, the search is stopped, or it is time for a `pause`.
    pub fn run(&mut self, watch: &mut Watch<'_>, pause: Option<Instant>) {
        let control = self.control;
        let mut now = watch.tick(control);
        while self.others.is_empty() {
            if self.is_done() || control.stopped().is_some() {
                return;
            }
            if self.frontier.len() > 1 && self.recruit_at.is_some_and(|due| now >= due) {
                self.recruit();
                continue;
            }
            self.first.step(&mut self.frontier);
            now = watch.tick(control);
            if pause.is_some_and(|due| now >= due) {
                return;
            }
        }
        self.run_together(|| {
            let now = watch.tick(control);
            pause.is_none_or(|due| now < due)
        });
    }

    /// Moves what was found into `state`, and replaces its pending nodes.
    pub fn record(&mut self, state: &mut BlockState) {
        for worker in std::iter::once(&mut self.first).chain(&mut self.others) {
            state.findings.append(&mut worker.findings);
        }
        let domain = &self.first.domain;
        let save = |node: &Node<D::Element>| {
            let piece = self.first.piece(Kind::Pending, &node.element);
            let mut numbers = Vec::new();
            if self.control.options.checkpoint.is_some() {
                numbers = domain.save(&node.element);
                let ends = piece.bounds().iter().flat_map(|side| [side.lo(), side.hi()]);
                if ends.eq(numbers.iter().copied()) {
                    numbers = Vec::new();
                }
            }
            Pending { piece, numbers, share: node.share }
        };
        let open = self.frontier.iter().filter(|node| !domain.is_empty(&node.element));
        state.pending = open.map(save).collect();
    }

    /// The other workers start as copies of the first, with all that its contractors have learnt.
    fn recruit(&mut self) {
        self.recruit_at = None;
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let threads = self.control.options.threads.unwrap_or_else(cores).min(MAX_THREADS);
        let copy = |_| Worker::new(self.first.domain.clone(), self.control, &self.cancel);
        self.others = (1..threads).map(copy).collect();
    }

    fn run_together(&mut self, goes_on: impl FnMut() -> bool) {
        let pool = Pool::new();
        let mut leftovers = Vec::new();
        thread::scope(|scope| {
            let member = pool.join();
            // If the system refuses a thread, the others do its share.
            let start = |worker| {
                let pool = &pool;
                let help = move || {
                    let mut frontier = Frontier::new(false);
                    work(worker, &mut frontier, pool.join(), || true);
                    frontier
                };
                thread::Builder::new().name("boxwood-search".into()).spawn_scoped(scope, help).ok()
            };
            let threads: Vec<_> = self.others.iter_mut().filter_map(start).collect();
            work(&mut self.first, &mut self.frontier, member, goes_on);
            for thread in threads {
                leftovers
                    .push(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
        });
        for mut frontier in leftovers.into_iter().chain(pool.into_leftovers()) {
            let nodes: Vec<_> = std::iter::from_fn(|| frontier.pop()).collect();
            for node in nodes.into_iter().rev() {
                self.frontier.push(node, |element| self.first.domain.precision(element));
            }
        }
    }
}

/// One thread's part in a shared search.
fn work<D: AbstractDomain>(
    worker: &mut Worker<'_, D>,
    frontier: &mut Frontier<D::Element>,
    member: Member<'_, Frontier<D::Element>>,
    mut goes_on: impl FnMut() -> bool,
) {
    while !member.is_closed() && worker.control.stopped().is_none() {
        if frontier.is_empty() {
            if let Some(stolen) = member.steal() {
                *frontier = stolen;
            }
        } else {
            worker.step(frontier);
            if frontier.len() > 1 && member.is_wanted() {
                member.offer(frontier.halve());
            }
        }
        if !goes_on() {
            break;
        }
    }
}
