//! The ant colony of Colange, Racordon and Buchs, *A CEGAR-like Approach for Cost LTL Bounds*: how long the
//! ants take, where they go and how much pheromone they leave, at least and at most.
//!
//! `cargo run --example ants`

#![allow(clippy::print_stdout)]

mod colony;
mod survey;

fn main() -> Result<(), cltl::BoxError> {
    print!("{}", survey::Survey::of(&colony::Colony::EXAMPLE)?);
    Ok(())
}
