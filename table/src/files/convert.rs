//! From one file of rows to another, through formulas.

use std::sync::atomic::Ordering;

use deferent_core::Result;

use super::options::Notify;
use super::read::{self, Opened};
use super::write::Writer;
use super::{Destination, Format, Origin, ReadOptions, WriteOptions};
use crate::plan::{Ends, Plan};
use crate::{Environment, Job, Summary, pipeline};

/// Where rows come from and go to, and who hears of it.
pub struct Transfer<'a> {
    /// The input.
    pub origin: (Origin, ReadOptions),
    /// The output.
    pub destination: (Destination, WriteOptions),
    /// Hears what was assumed about the input.
    pub notify: Notify,
    /// Hears how many rows have been read, and what part of the input that is, where that is known.
    pub progress: &'a (dyn Fn(u64, Option<f64>) + Sync),
}

/// A file that is written appears whole, or not at all.
pub fn convert(env: Environment, job: &Job, transfer: Transfer) -> Result<Summary> {
    let Transfer { origin: (origin, reading), destination: (destination, writing), notify, progress: tell } =
        transfer;
    let Opened { mut source, name, format, progress } =
        read::open(origin, &ReadOptions { types: job.types.clone(), ..reading }, notify)?;
    let mut writer = Writer::create(destination, &writing)?;
    let encoder = writer.encoder();
    let ends = Ends { reads_text: format.is_delimited(), writes_text: encoder.format.is_delimited() };
    let mut columns = source.columns().to_vec();
    if format == Format::JsonLines && encoder.format == format {
        // JSON passes into JSON as it was written.
        columns.iter_mut().for_each(|column| column.typed = None);
    }
    let plan = Plan::new(env, job, &columns, ends)?;
    let write = |encoded, so_far: &Summary| {
        tell(
            so_far.rows_in,
            progress.total.map(|total| progress.done.load(Ordering::Relaxed) as f64 / total.max(1) as f64),
        );
        writer.write(encoded)
    };
    let summary =
        pipeline::run(&plan, &mut *source, Some(&name), job.threads, |batch| encoder.encode(batch), write)?;
    // Ctrl-C also ends the program at the other end of a pipe, which looks like the end of the input.
    env.context().check_time()?;
    Ok(Summary { guarded: writer.finish()?, ..summary })
}
