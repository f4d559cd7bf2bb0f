//! Engines taking turns, and the table of their times.

use std::fmt;
use std::time::{Duration, Instant};

/// An engine's name, and its work, done a given number of times.
pub type Entrant<'a> = (&'static str, Box<dyn FnMut(usize) + 'a>);

/// Each engine's best time for each job, in nanoseconds.
#[derive(Default)]
pub struct Table {
    engines: Vec<&'static str>,
    rows: Vec<(String, Vec<f64>)>,
}

impl Table {
    /// Times one job. Short turns in rotation spread any disturbance over all the engines.
    pub fn race(&mut self, job: &str, mut entrants: Vec<Entrant>) {
        const ROUNDS: usize = 15;
        let repeats: Vec<usize> = entrants.iter_mut().map(|(_, work)| repeats_per_turn(work)).collect();
        let mut best = vec![f64::INFINITY; entrants.len()];
        for _ in 0..ROUNDS {
            for (((_, work), &repeats), best) in entrants.iter_mut().zip(&repeats).zip(&mut best) {
                *best = best.min(time(work, repeats).as_secs_f64() * 1e9 / repeats as f64);
            }
        }
        self.engines = entrants.iter().map(|&(name, _)| name).collect();
        self.rows.push((job.to_owned(), best));
    }

    fn geometric_means(&self) -> Vec<f64> {
        let mean = |engine: usize| {
            (self.rows.iter().map(|(_, times)| times[engine].ln()).sum::<f64>() / self.rows.len() as f64)
                .exp()
        };
        (0..self.engines.len()).map(mean).collect()
    }

    pub fn to_json(&self) -> String {
        serde_json::Value::from_iter(self.engines.iter().copied().zip(self.geometric_means())).to_string()
    }
}

fn time(work: &mut dyn FnMut(usize), repeats: usize) -> Duration {
    let start = Instant::now();
    work(repeats);
    start.elapsed()
}

fn repeats_per_turn(work: &mut dyn FnMut(usize)) -> usize {
    const TURN: Duration = Duration::from_millis(1);
    (0..30).map(|power| 1 << power).find(|&repeats| time(work, repeats) >= TURN).unwrap_or(1)
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let cells = |times: &[f64]| times.iter().map(|time| format!("{time:>18.1}")).collect::<String>();
        writeln!(
            f,
            "{}  (nanoseconds)",
            self.engines.iter().map(|name| format!("{name:>18}")).collect::<String>()
        )?;
        self.rows.iter().try_for_each(|(job, times)| writeln!(f, "{}  {job}", cells(times)))?;
        write!(f, "{}  geometric mean", cells(&self.geometric_means()))
    }
}

/// An entrant that does the same each time.
pub fn repeating<'a, T>(name: &'static str, mut work: impl FnMut() -> T + 'a) -> Entrant<'a> {
    (name, Box::new(move |repeats| (0..repeats).for_each(|_| drop(std::hint::black_box(work())))))
}
