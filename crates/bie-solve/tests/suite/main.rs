//! One test program for the whole crate, which links once.

mod bad_input;
mod common;
mod conditions;
mod fast_methods;
mod near;
mod paper;

#[test]
fn a_slice_of_the_random_sweep_keeps_its_promises() {
    let trials: Vec<_> = (0..40).map(common::sweep::trial).collect();
    assert_eq!(common::sweep::summary(&trials).1, Vec::<String>::new());
}
