//! How many threads work on one job.

/// The number that was asked for, within reason; or for 0, one for each core.
pub fn thread_count(asked: usize) -> usize {
    const MOST: usize = 256;
    if asked == 0 { std::thread::available_parallelism().map_or(1, usize::from) } else { asked.min(MOST) }
}
