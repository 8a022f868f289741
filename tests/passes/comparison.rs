//! Compares what a program does after each pass with what it did after the first.

use a0_runtime::{Budget, Value};
use a0_tests::{
    Ending, Evaluator, KERNELS, Pass, Snapshot, default_options, generate, inputs, project, reads, snapshots,
    verify,
};
use a0_transpile::__private::Options;
use a0_transpile::__private::ir::Projection;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The most steps of a run before the optimiser, on the usual input and on the others, some of which ask for billions.
const STEPS: [u64; 2] = [50_000, 5_000];

/// An optimised program that needs this many times those steps is taken to run for ever.
const SLACK: u64 = 20;

/// A trace takes several times as long as its run.
const TRACED_INPUTS: usize = 4;

/// A program, how to compile it, and what to run it on.
pub struct Subject {
    /// Names its report.
    pub name: String,
    pub source: String,
    pub options: Options,
    /// Each is a JSON record of all the program's inputs. The usual one comes first.
    pub inputs: Vec<String>,
    /// If it is hosted, it also runs under this `maxIterations`.
    pub rounds: u64,
}

/// What a pass has got wrong.
pub struct Difference {
    /// There is none if the compiler has panicked.
    pub snapshot: Option<Snapshot>,
    pub input: String,
    pub complaint: String,
}

/// A run before the optimiser that has come to an end.
pub struct Trial {
    text: String,
    is_usual: bool,
    /// The inputs as a reader builds them for the optimised program.
    projected: Vec<Value>,
    whole: Vec<Value>,
    /// The `maxIterations` of the host.
    rounds: Option<u64>,
    pub expected: Ending,
}

impl Subject {
    /// The periods of the options have no common factor, so that all their combinations occur.
    pub fn generated(seed: u64) -> Self {
        let options = Options {
            optimise: seed % 23 != 22,
            hosted: seed.is_multiple_of(3),
            asynchronous: seed % 5 == 4 && seed < KERNELS,
            trace: seed % 7 == 6 && seed < KERNELS,
            limited: seed % 11 == 10,
            ..default_options()
        };
        let source = generate(seed);
        Self { name: seed.to_string(), inputs: inputs(seed, &source), source, options, rounds: seed / 3 % 12 }
    }

    /// Gives the runs that all passes agree on.
    pub fn examine(&self) -> Result<Vec<Trial>, Box<Difference>> {
        let all = self.compile()?;
        all.iter().try_for_each(verified)?;
        let trials = self.trials(&all[0])?;
        let Some((last, middle)) = all[1..].split_last() else { unreachable!("there are several passes") };
        let usual = &trials[..trials.len().min(1)];
        let outcome = middle.iter().try_for_each(|snapshot| self.compare(snapshot, usual));
        if outcome.and_then(|()| self.compare(last, &trials)).is_err() {
            // The first pass that differs on any input is to blame.
            all[1..].iter().try_for_each(|snapshot| self.compare(snapshot, &trials))?;
        }
        Ok(trials)
    }

    pub fn compile(&self) -> Result<Vec<Snapshot>, Box<Difference>> {
        caught(|| snapshots(&self.source, &self.options)).map_err(|panic| Difference::new(None, "", panic))
    }

    /// Runs the program as it is before the optimiser on each of its inputs.
    pub fn trials(&self, first: &Snapshot) -> Result<Vec<Trial>, Box<Difference>> {
        // The compiler tells only what a hosted program with no trace reads, and takes a second analysis for that.
        let read = if self.options.hosted && !self.options.trace {
            caught(|| reads(&self.source)).map_err(|panic| Difference::new(None, "", panic))?
        } else {
            vec![Projection::All; first.program.headers.inputs.len()]
        };
        let mut texts = self.inputs.clone();
        let limited = self.options.hosted.then(|| (texts[0].clone(), Some(self.rounds)));
        let mut seen = BTreeSet::new();
        texts.retain(|text| seen.insert(text.clone()));
        texts.truncate(if self.options.trace { TRACED_INPUTS } else { usize::MAX });
        let (evaluator, mut trials) = (Evaluator::new(first, self.options.trace), Vec::new());
        for (place, (text, rounds)) in texts.into_iter().map(|text| (text, None)).chain(limited).enumerate() {
            let (input, is_usual): (Value, _) = (text.parse().unwrap(), place == 0);
            let whole: Vec<_> =
                first.program.headers.inputs.iter().map(|name| input[&**name].clone()).collect();
            let ending = caught(|| evaluator.run(&whole, budget(rounds), STEPS[usize::from(!is_usual)]));
            match ending.unwrap_or_else(Ending::Fault) {
                Ending::OutOfSteps | Ending::Limited if is_usual => break,
                Ending::OutOfSteps | Ending::Limited => {}
                Ending::Fault(fault) => return Err(Difference::new(Some(first), &text, fault)),
                expected => {
                    let projected =
                        whole.iter().zip(&read).map(|(input, read)| project(input, read)).collect();
                    trials.push(Trial { text, is_usual, projected, whole, rounds, expected });
                }
            }
        }
        Ok(trials)
    }

    /// Checks that the program in `snapshot` ends each trial as expected.
    pub fn compare(&self, snapshot: &Snapshot, trials: &[Trial]) -> Result<(), Box<Difference>> {
        let evaluator = Evaluator::new(snapshot, self.options.trace);
        for Trial { text, is_usual, projected, whole, rounds, expected } in trials {
            let inputs = if snapshot.pass >= Pass::Flow && self.options.optimise { projected } else { whole };
            let ending =
                caught(|| evaluator.run(inputs, budget(*rounds), SLACK * STEPS[usize::from(!is_usual)]));
            let complaint = match ending.unwrap_or_else(Ending::Fault) {
                Ending::Limited => continue,
                ending if ending == *expected => continue,
                Ending::Fault(fault) => fault,
                ending => format!("the run differs\nbefore: {}\nafter:  {}", shown(expected), shown(&ending)),
            };
            let note = rounds
                .map(|rounds| format!("\nunder a host's budget of {rounds} rounds"))
                .unwrap_or_default();
            return Err(Difference::new(Some(snapshot), text, format!("{complaint}{note}")));
        }
        Ok(())
    }
}

pub fn verified(snapshot: &Snapshot) -> Result<(), Box<Difference>> {
    verify(snapshot).map_err(|complaint| Difference::new(Some(snapshot), "", complaint))
}

impl Difference {
    fn new(snapshot: Option<&Snapshot>, input: &str, complaint: String) -> Box<Self> {
        Box::new(Self { snapshot: snapshot.cloned(), input: input.into(), complaint })
    }
}

fn budget(rounds: Option<u64>) -> Budget {
    rounds.map_or(Budget::new(), |rounds| Budget::new().max_iterations(rounds))
}

fn shown(ending: &Ending) -> &str {
    match ending {
        Ending::Finished(log) | Ending::Failed(log) => log.trim_end(),
        _ => "it does not end",
    }
}

/// Gives the message of a panic.
fn caught<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        format!("a panic: {}", message.unwrap_or_default())
    })
}
