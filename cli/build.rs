//! Links the command at a fixed address on Linux.
//!
//! Otherwise each start would relocate Arrow's tables of time zones, which takes longer than all the rest of
//! `deferent eval 1+1`. The stack, the heap, the libraries and generated code are still placed at random.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("TARGET").is_ok_and(|target| target.ends_with("linux-gnu")) {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
