//! `cargo bench -p grammar-benches`: the JSON jobs, with criterion's statistics.

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use grammar_benches::{inputs, json};

fn jobs(criterion: &mut Criterion) {
    for (input, text) in inputs::json() {
        json::check(&text);
        let mut group = criterion.benchmark_group(input);
        group.throughput(Throughput::Bytes(text.len() as u64)).sample_size(30);
        for (name, count) in json::COUNTERS {
            group.bench_function(BenchmarkId::new("count", name), |bencher| {
                bencher.iter(|| count(&text))
            });
        }
        group.bench_function("count/serde_json, IgnoredAny", |bencher| {
            bencher.iter(|| json::ignore(&text))
        });
        for (name, build) in json::BUILDERS {
            group.bench_function(BenchmarkId::new("tree", name), |bencher| {
                bencher.iter(|| build(&text))
            });
        }
    }
}

criterion_group!(benches, jobs);
criterion_main!(benches);
