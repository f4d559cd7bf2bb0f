//! No object outlives its engine unless the host holds it.

use std::sync::{Arc, Weak};

use deferent_core::{Language, Limits, Object, Sandbox, Session, Value, Variables};
use deferent_ftm::Ftm;

fn engine() -> Arc<Variables> {
    let mut variables = Variables::default();
    Ftm.prepare(&mut variables);
    Arc::new(variables)
}

fn run(engine: &mut Arc<Variables>, script: &str) -> Value {
    let limits = Limits::default();
    let mut session = Session::new(&Ftm, engine, &Sandbox, &limits);
    script.lines().map(|statement| Ftm.execute(&mut session, statement).unwrap()).last().unwrap()
}

fn watch(value: Value) -> Weak<dyn Object> {
    let Value::Object(object) = value else { panic!("{value:?} is no object") };
    Arc::downgrade(&object)
}

#[test]
fn each_kind_of_ring_is_freed_with_the_last_copy_of_its_engine() {
    for (class, link) in [
        ("dict", "($a[k] = $a)"),
        ("dict", "($a set $a 1)"),
        ("dict", "($a[k] = {1 {$a}})"),
        ("dict", "($a[k] = (new dict j (new dict i $a)))"),
        ("mat 1 1", "($a[0] = $a)"),
        ("sequence", "($a append 0 $a)"),
        ("track", "($a append 0 $a)"),
        ("track", "(($a markers) append 0 $a)"),
        ("scoob", "($a[next] = $a)"),
    ] {
        let mut engine = engine();
        let object = watch(run(&mut engine, &format!("const a = {class}\n{link}\n$a")));
        let copy = Variables::clone(&engine);
        drop(engine);
        assert!(object.upgrade().is_some(), "{class}: {link}");
        drop(copy);
        assert!(object.upgrade().is_none(), "{class}: {link}");
    }
}

#[test]
fn a_long_ring_is_freed_on_a_small_stack() {
    let script = "const a = dict\nvar last = 0\n($last = $a)\n\
        ((new fmat 20000) fill (new expr '($last = (new dict next $last)); 0'))\n($a[next] = $last)\n$a";
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(|| watch(run(&mut engine(), script)));
    assert!(thread.unwrap().join().unwrap().upgrade().is_none());
}

#[test]
fn what_a_ring_holds_stays_whole_for_the_host() {
    let script = "const a = dict\nconst b = dict\nconst c = dict k 7\n\
        ($b set x $c y $c)\n($a set b $b a $a)\n$b";
    let (kept, mut next) = (run(&mut engine(), script), engine());
    Arc::make_mut(&mut next).set("b".into(), kept);
    assert_eq!(run(&mut next, "($b[x][k] + $b[y][k])").to_integer(), Some(14));
}
