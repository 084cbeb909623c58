//! Whole battles of the full size, on one core.

use std::time::Instant;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use lictor::bench;

/// The two scenarios with most stands, and the one with most light horse.
const SCENARIOS: [&str; 3] = ["trebia", "magnesia", "carrhae"];

fn random_battle(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("random battle");
    group.sampling_mode(SamplingMode::Flat).sample_size(20);
    for id in SCENARIOS {
        let mut seeds = 0..;
        group.bench_function(id, |bencher| {
            bencher.iter(|| bench::random_battle(id, seeds.next().unwrap()).unwrap());
        });
    }
}

/// Activations differ a great deal, so whole battles are timed and divided by their number.
fn computer_activation(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("computer activation");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    let consuls =
        SCENARIOS.map(|id| (id, id, bench::computer_battle as fn(&str, u64) -> Option<u32>));
    let imperator = ("trebia, Imperator", "trebia", bench::imperator_battle as _);
    for (name, id, battle) in consuls.into_iter().chain([imperator]) {
        let mut seeds = 0..;
        group.bench_function(name, |bencher| {
            bencher.iter_custom(|wanted| {
                let (start, mut played) = (Instant::now(), 0);
                while u64::from(played) < wanted {
                    played += battle(id, seeds.next().unwrap()).unwrap();
                }
                start.elapsed().mul_f64(wanted as f64 / f64::from(played))
            });
        });
    }
}

criterion_group!(benches, random_battle, computer_activation);
criterion_main!(benches);
