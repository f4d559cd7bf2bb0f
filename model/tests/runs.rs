//! Numeric expressions and guards run in the kernel, which no result can show.

use std::path::Path;

use deferent_core::{Host, Limits, Result, Variables};
use deferent_model::{Environment, Model, Run, empty_tree, moml};

struct Examples;

impl Host for Examples {
    fn read(&self, name: &Path, _: usize) -> Result<Vec<u8>> {
        Ok(std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(name)).unwrap())
    }
}

#[test]
fn numeric_formulas_reach_the_kernel() {
    let env = Environment { base: &Variables::default(), host: &Examples, limits: &Limits::default() };
    // The thermostat's two actions give strings.
    for (name, wanted) in [("expression.xml", (1, 1)), ("thermostat.xml", (3, 5))] {
        let tree = moml::read(empty_tree(""), Path::new(name), env.host, env.limits).unwrap();
        let mut run = Run::new(Model::new(tree), &env, None).unwrap();
        while run.step(&env, &mut Vec::new()).unwrap() {}
        assert_eq!(run.formulas(), wanted, "{name}");
    }
}
