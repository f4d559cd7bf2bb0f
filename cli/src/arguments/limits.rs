//! The flags that set the limits.

use std::time::Duration;

use clap::Args;
use deferent::Limits;

#[derive(Args)]
#[command(next_help_heading = "Limits (a number may end in K, M or G)")]
pub struct Flags {
    /// Let expressions and loaded files reach no other file, and no environment variable
    #[arg(long, global = true)]
    pub sandbox: bool,
    /// The bytes of one expression [default: 64M]
    #[arg(long, global = true, value_name = "BYTES", value_parser = bytes)]
    max_source_size: Option<usize>,
    /// How deep expressions and values nest, up to 2000 [default: 500]
    #[arg(long, global = true, value_name = "N", value_parser = count)]
    max_nesting: Option<usize>,
    /// The calls in progress [default: 20000]
    #[arg(long, global = true, value_name = "N", value_parser = count)]
    max_call_depth: Option<usize>,
    /// The work of one evaluation [default: 1G]
    #[arg(long, global = true, value_name = "N", value_parser = count)]
    max_steps: Option<usize>,
    /// The bytes of the variables and of one evaluation's values [default: 1G]
    #[arg(long, global = true, value_name = "BYTES", value_parser = bytes)]
    max_memory: Option<usize>,
    /// The bytes that one result could take as text [default: 256M; none with -o or --plot]
    #[arg(long, global = true, value_name = "BYTES", value_parser = bytes)]
    max_output_size: Option<usize>,
    /// The seconds that one evaluation takes [default: none]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    max_time: Option<Duration>,
}

type Setter = fn(Limits, usize) -> Limits;

impl Flags {
    /// `prints` says whether the results will be written as text, which is slow for a large one.
    pub fn limits(&self, prints: bool) -> Limits {
        let sizes: [(Option<usize>, Setter); 6] = [
            (self.max_source_size, Limits::with_source_size),
            (self.max_nesting, Limits::with_nesting),
            (self.max_call_depth, Limits::with_call_depth),
            (self.max_steps, |limits, steps| limits.with_steps(steps as u64)),
            (self.max_memory, Limits::with_memory),
            (
                self.max_output_size.or(Some(if prints { 256 << 20 } else { usize::MAX })),
                Limits::with_output_size,
            ),
        ];
        let timed = self.max_time.map_or(Limits::default(), |time| Limits::default().with_time(time));
        sizes.into_iter().fold(timed, |limits, (size, set)| size.map_or(limits, |size| set(limits, size)))
    }
}

fn bytes(word: &str) -> Result<usize, &'static str> {
    scaled(word, 1024.0)
}

fn count(word: &str) -> Result<usize, &'static str> {
    scaled(word, 1000.0)
}

fn scaled(word: &str, thousand: f64) -> Result<usize, &'static str> {
    let (digits, power) = (["K", "M", "G"].into_iter().zip(1..))
        .find_map(|(suffix, power)| Some((word.to_uppercase().strip_suffix(suffix)?.to_owned(), power)))
        .unwrap_or((word.to_owned(), 0));
    let number =
        digits.parse().ok().filter(|x: &f64| *x >= 0.0).ok_or("it must look like 500, 1e9 or 64M")?;
    Ok((number * thousand.powi(power)) as usize)
}

fn seconds(word: &str) -> Result<Duration, &'static str> {
    Duration::try_from_secs_f64(super::words::positive(word)?).map_err(|_| "it is too long")
}
