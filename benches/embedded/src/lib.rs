//! What the embedded benchmarks share: the allocator of `a0 build`, and timing in turns.

use std::time::Instant;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Prints a table row with the median time of each closure, which does the work `repeats` times.
pub fn compare(title: &str, repeats: u32, mut ours: impl FnMut(), mut theirs: impl FnMut()) {
    let time = |work: &mut dyn FnMut()| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64() / f64::from(repeats)
    };
    let times: (Vec<f64>, Vec<f64>) = (0..9).map(|_| (time(&mut ours), time(&mut theirs))).unzip();
    let [ours, theirs] = [times.0, times.1].map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    });
    let shown = |seconds: f64| {
        if seconds < 1e-3 { format!("{:.1} ns", seconds * 1e9) } else { format!("{:.0} ms", seconds * 1e3) }
    };
    println!("| {title} | {} | {} | {:.3} |", shown(ours), shown(theirs), ours / theirs);
}
