use grammar_benches::{inputs, json, timing::*};
fn main() {
    for (input, text) in inputs::json() {
        json::check(&text);
        let text = &*text;
        let (mut names, mut jobs) = (vec![], vec![]);
        for (n, f) in json::COUNTERS {
            names.push(*n);
            jobs.push(job(move || f(text)));
        }
        names.push("ignored");
        jobs.push(job(|| json::ignore(text)));
        for (n, f) in json::BUILDERS {
            names.push(*n);
            jobs.push(job(move || f(text)));
        }
        println!("{input}");
        for (n, t) in names.iter().zip(race(&mut jobs)) {
            println!("  {n:30} {:.0}", text.len() as f64 / t.as_secs_f64() / 1e6);
        }
    }
}
