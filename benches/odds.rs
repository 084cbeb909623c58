//! Exact odds, from the options as typed to the finished chart.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};

fn odds(criterion: &mut Criterion) {
    let cases: [(_, _, &[_]); 3] = [
        ("proconsul", "melee", &[("sp", "12"), ("enemy-sp", "9")]),
        ("impetus", "melee", &[("vbu", "12"), ("enemy-vbu", "9")]),
        ("wrg", "reaction", &[("class", "C"), ("friends-near", "2"), ("general", "near")]),
    ];
    for (rules, test, options) in cases {
        criterion.bench_function(&format!("odds/{rules} {test}"), |bencher| {
            bencher.iter(|| {
                lictor::bench::odds(rules, test, black_box(options)).expect("a valid test")
            });
        });
    }
}

criterion_group!(benches, odds);
criterion_main!(benches);
