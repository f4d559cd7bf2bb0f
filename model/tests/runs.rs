//! What the recorded runs cannot show: which path a formula takes, where errors lie, and the memory limit.

use std::path::Path;

use deferent_core::{Error, ErrorKind, Host, Limits, Result, Variables};
use deferent_model::{Environment, Model, Run, empty_tree, moml};
use deferent_ptolemy::embedding::to_string;

struct OneFile<'a>(&'a str);

impl Host for OneFile<'_> {
    fn read(&self, _: &Path, _: usize) -> Result<Vec<u8>> {
        Ok(self.0.into())
    }
}

/// Runs a file to its end in 4 MiB. Gives the run, and the text of each token.
fn run(file: &str) -> Result<(Run, Vec<String>)> {
    let limits = Limits { memory: 4 << 20, ..Limits::default() };
    let env = Environment { base: &Variables::default(), host: &OneFile(file), limits: &limits };
    let tree = moml::read(&mut env.context(), empty_tree(""), Path::new("m.xml"))?;
    let (mut run, mut tokens) = (Run::new(Model::new(tree), &env, None)?, Vec::new());
    while run.step(&env, &mut tokens)? {}
    Ok((run, tokens.iter().map(|token| to_string(&token.value)).collect()))
}

/// A model of 12 iterations, whose `contents` are on line 2.
fn model(contents: &str) -> String {
    let settings = property("iterations", "12") + &property("allowDisconnectedGraphs", "true");
    format!(
        "<entity name='m' class='ptolemy.actor.TypedCompositeActor'>\
         <property name='D' class='ptolemy.domains.sdf.kernel.SDFDirector'>{settings}</property>\n\
         {contents}\n</entity>"
    )
}

fn failure(contents: &str) -> Error {
    run(&model(contents)).err().expect("the model must fail")
}

fn property(name: &str, value: &str) -> String {
    format!("<property name='{name}' value=\"{value}\"/>")
}

fn text(name: &str, value: &str) -> String {
    format!("<property name='{name}' class='ptolemy.kernel.util.StringAttribute' value=\"{value}\"/>")
}

fn actor(name: &str, class: &str, setting: &str, value: &str) -> String {
    format!("<entity name='{name}' class='ptolemy.{class}'>{}</entity>", property(setting, value))
}

fn expression(name: &str, text: &str) -> String {
    actor(name, "actor.lib.Expression", "expression", text)
}

fn wire(from: &str, to: &str) -> String {
    let link = |port| format!("<link port='{port}' relation='{}'/>", from.replace('.', "_"));
    format!("<relation name='{}'/>{}{}", from.replace('.', "_"), link(from), link(to))
}

fn displayed(port: &str) -> String {
    "<entity name='Display' class='ptolemy.actor.lib.gui.Display'/>".to_owned() + &wire(port, "Display.input")
}

/// A machine of one state and one transition, with the outputs `out0` to `out9`.
fn machine(guard: &str, actions: &str) -> String {
    format!(
        "<entity name='M' class='ptolemy.domains.fsm.kernel.FSMActor'>{}{}\
         <entity name='s' class='ptolemy.domains.fsm.kernel.State'/>\
         <relation name='t' class='ptolemy.domains.fsm.kernel.Transition'>{}{}</relation>\
         <link port='s.outgoingPort' relation='t'/><link port='s.incomingPort' relation='t'/></entity>",
        text("initialStateName", "s"),
        several(10, |n| format!("<port name='out{n}'><property name='output'/></port>")),
        text("guardExpression", guard),
        text("outputActions", actions),
    )
}

fn several(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn instances(count: usize, contents: &str) -> String {
    format!("<class name='C' extends='ptolemy.actor.TypedCompositeActor'>{contents}</class>")
        + &several(count, |n| format!("<entity name='c{n}' class='C'/>"))
}

#[test]
fn numeric_formulas_reach_the_kernel() {
    // The thermostat's two actions give strings.
    for (name, wanted) in [("expression.xml", (1, 1)), ("thermostat.xml", (3, 5))] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(name);
        assert_eq!(run(&std::fs::read_to_string(path).unwrap()).unwrap().0.formulas(), wanted, "{name}");
    }
}

#[test]
fn a_line_break_in_a_value_starts_no_line_of_the_file() {
    for (contents, marked) in [
        (actor("A", "actor.lib.Const", "value", "1 +&#10;1/0"), "1/0"),
        (expression("A", "1 +&#10;1/0"), "1/0"),
        (expression("A", "1 +&#10;)"), ")"),
        (machine("1 ==&#10;1/0", ""), "1/0"),
        (machine("true", "out0 = 1;&#10;out1 =&#10;1/0"), "1/0"),
        (machine("true", "out0 = 1;&#10;other = 2"), "other"),
        (machine("true", "out0 = 1&#10;;out1"), "out1"),
    ] {
        let error = failure(&contents);
        let (source, span) = (error.file().unwrap(), error.span().unwrap().range());
        let line = source.first_line + source.text[..span.start].matches('\n').count();
        assert_eq!((line, &source.text[span]), (2, marked), "{contents}");
    }
}

#[test]
fn a_string_may_take_either_quote() {
    for (contents, wanted) in [
        (machine("true", "out0 = 'a;(&quot;'; out1 = 1") + &displayed("M.out0"), r#""a;(\"""#),
        (actor("A", "actor.lib.StringConst", "value", "$(1 + ')')") + &displayed("A.output"), r#""1)""#),
    ] {
        assert_eq!(run(&model(&contents)).unwrap().1[0], wanted);
    }
}

/// Makes 800 kB afresh.
const LARGE: &str = "repeat(100000, 0.5)";

fn delayed(source: &str) -> String {
    let delay = actor("Delay", "domains.sdf.lib.SampleDelay", "initialOutputs", "repeat(10, {0.5})");
    format!("{source}{delay}{}{}", wire("A.output", "Delay.input"), displayed("Delay.output"))
}

#[test]
fn what_all_actors_hold_counts_together() {
    let step = format!("<property name='big' class='ptolemy.data.expr.Parameter' value='{LARGE}'/>");
    for contents in [
        several(10, |n| expression(&format!("A{n}"), LARGE)),
        delayed(&expression("A", LARGE)),
        step + &several(10, |n| actor(&format!("A{n}"), "actor.lib.Ramp", "step", "big")),
        machine("true", &several(10, |n| format!("out{n} = {LARGE};"))),
        instances(100, &expression("A", &format!("time{}", "+time".repeat(2000)))),
        instances(
            300,
            &format!("<port name='p'/><relation name='r'/>{}", "<link port='p' relation='r'/>".repeat(2000)),
        ),
    ] {
        let error = failure(&contents);
        assert!(error.kind() == ErrorKind::Limit && error.message().contains("memory limit"), "{error}");
    }
}

#[test]
fn a_token_counts_once_and_only_while_it_is_held() {
    for contents in [delayed(&actor("A", "actor.lib.Const", "value", LARGE)), expression("A", LARGE)] {
        assert_eq!(run(&model(&contents)).err().map(|error| error.to_string()), None);
    }
}
