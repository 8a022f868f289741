//! The held-out set in Rust. Run `held-out NAME N`.

mod boxes;
mod colouring;
mod components;
mod lifts;
mod nbody;
mod quadtrees;
mod settings;
mod takeuchi;
mod tariffs;
mod window;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    twins::run(&[
        ("boxes", boxes::run),
        ("colouring", colouring::run),
        ("components", components::run),
        ("lifts", lifts::run),
        ("nbody", nbody::run),
        ("quadtrees", quadtrees::run),
        ("settings", settings::run),
        ("takeuchi", takeuchi::run),
        ("tariffs", tariffs::run),
        ("window", window::run),
    ])
}
