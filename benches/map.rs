//! A full battle's map: drawing and encoding it, against encoding alone.

use criterion::{Criterion, criterion_group, criterion_main};
use lictor::bench::hosting::Map;

fn map(criterion: &mut Criterion) {
    let map = Map::of("trebia").unwrap();
    let picture = map.draw();
    let mut group = criterion.benchmark_group("map");
    group.sample_size(20);
    group.bench_function("draw and encode", |bencher| bencher.iter(|| Map::encode(&map.draw())));
    group.bench_function("encode alone", |bencher| bencher.iter(|| Map::encode(&picture)));
}

criterion_group!(benches, map);
criterion_main!(benches);
