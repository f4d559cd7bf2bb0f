//! What is allocated, counted by the allocator itself.
#![expect(unsafe_code, reason = "an allocator is an unsafe trait")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use deferent::{Backend, Engine, Value};

thread_local!(static ALLOCATED: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: both methods pass their arguments on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        // SAFETY: the caller keeps the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the contract of `dealloc`.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn bytes_allocated<T>(work: impl FnOnce() -> T) -> usize {
    let before = ALLOCATED.get();
    work();
    ALLOCATED.get() - before
}

#[test]
fn a_call_on_numbers_allocates_nothing() {
    for backend in [Backend::Native, Backend::Portable] {
        let mut engine = Engine::new();
        engine.set_backend(backend);
        let (program, ints) =
            (engine.compile("x > y ? sin(x)^2 + sin(x) : x / y").unwrap(), [Value::from(1), 2.into()]);
        assert_eq!(bytes_allocated(|| program.call(&[2.0, 1.0]).unwrap()), 0);
        // The first run on other types compiles for them.
        program.eval(&ints).unwrap();
        assert_eq!(bytes_allocated(|| program.eval(&ints).unwrap()), 0);
    }
}

#[test]
fn element_wise_work_allocates_only_its_result() {
    const LEN: usize = 1 << 20;
    let mut engine = Engine::new();
    engine.set("x", vec![0.5; LEN]).unwrap();
    engine.eval("sin(1)").unwrap();
    for source in ["sin(x)^2 + 3 * cos(x) / (x + 1)", "map(function(t) t > 0 ? sin(t) : t * t, x)"] {
        let bytes = bytes_allocated(|| engine.eval(source).unwrap());
        assert!((8 * LEN..9 * LEN).contains(&bytes), "{source} took {bytes} bytes");
    }
}

#[test]
fn assigning_an_element_copies_a_vector_only_if_it_is_shared() {
    let mut engine = Engine::with_language(deferent::Language::Spice);
    for statement in ["let a = vector(100000)", "let b = a", "let a[1] = 7"] {
        engine.eval(statement).unwrap();
    }
    let before = ALLOCATED.get();
    engine.eval("let a[2] = 8").unwrap();
    assert!(ALLOCATED.get() - before < 100_000);
    let starts = ["a", "b"].map(|name| engine.get(name).unwrap().to::<Vec<f64>>().unwrap()[..4].to_vec());
    assert_eq!(starts, [[0.0, 7.0, 8.0, 3.0], [0.0, 1.0, 2.0, 3.0]]);
}
