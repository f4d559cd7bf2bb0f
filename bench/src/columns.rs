//! The arithmetic formulas over columns, in each of our languages. `columns.py` has the race with the peers.

use std::cell::RefCell;

use anyhow::{Result, ensure};
use deferent::Column;

use crate::contest::{Entrant, Table, repeating};
use crate::scalar::rewritten;

pub fn in_each_language(sources: &[String], rows: usize) -> Result<Table> {
    let column =
        |step: f64| (0..rows).map(|row| 0.5 + 9.5 * (row as f64 * step).fract()).collect::<Vec<f64>>();
    let data = [0.618_033_988_7, 0.414_213_562_4, 0.732_050_807_6].map(column);
    let (columns, out) = (&data.each_ref().map(Column::from), &RefCell::new(vec![0.0; rows]));
    let mut table = Table::default();
    for source in sources {
        let Some(programs) = rewritten(source, &["a", "b", "c"])? else { continue };
        let wanted = programs[0].1.map(columns)?;
        let mut entrants: Vec<Entrant> = Vec::new();
        for (name, program) in programs {
            let run = move || program.map_into(columns, &mut *out.borrow_mut());
            run()?;
            ensure!(wanted.as_doubles() == Some(&out.borrow()), "{name} gives other results for {source}");
            entrants.push(repeating(name, run));
        }
        table.race(source, entrants);
    }
    Ok(table)
}
