//! How the cost of a model grows with its size.

use std::path::Path;

use anyhow::{Result, ensure};
use deferent::Engine;
use deferent::model::Model;

use crate::contest::{Entrant, Table, repeating};

const SIZES: [(&str, usize); 2] = [("10^4 parameters", 10_000), ("10^5 parameters", 100_000)];

pub fn run() -> Result<Table> {
    let folder = tempfile::tempdir()?;
    let (mut loads, mut few, mut all): (Vec<Entrant>, Vec<Entrant>, Vec<Entrant>) = Default::default();
    for (name, size) in SIZES {
        let file = folder.path().join(name);
        std::fs::write(&file, chain(size))?;
        let model = load(&file, size)?;
        few.push((name, change(model.clone(), "p9".into(), 10)));
        all.push((name, change(model, format!("p{}", size - 1), size)));
        loads.push(repeating(name, move || load(&file, size)));
    }
    let mut table = Table::default();
    table.race("load a chain, and evaluate it", loads);
    table.race("change the parameter that 9 depend on", few);
    table.race("change the parameter that all depend on", all);
    Ok(table)
}

/// Each parameter needs the one that is written after it.
fn chain(size: usize) -> String {
    let parameter = |n: usize| {
        let value = if n + 1 == size { "1".to_owned() } else { format!("p{} + 1", n + 1) };
        format!("<property name='p{n}' class='ptolemy.data.expr.Parameter' value='{value}'/>\n")
    };
    format!("<entity name='chain'>{}</entity>", (0..size).map(parameter).collect::<String>())
}

fn load(file: &Path, size: usize) -> Result<Model> {
    let mut model = Engine::new().read_model(file)?;
    ensure!(model.value("p0")?.unwrap_or_default().to::<i64>()? == size as i64, "the chain has a wrong sum");
    Ok(model)
}

fn change(mut model: Model, path: String, reach: usize) -> Box<dyn FnMut(usize)> {
    let mut value = 0;
    let mut change_once = move || {
        value -= 1;
        assert_eq!(model.set(&path, &value.to_string()).map(|changed| changed.len()).ok(), Some(reach));
    };
    change_once();
    Box::new(move |repeats| (0..repeats).for_each(|_| change_once()))
}
