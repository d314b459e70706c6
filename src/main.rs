//! The command line.

use std::time::{Duration, Instant};

use integrule::{Integrator, Options, RuleSet};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut args = std::env::args().skip(1);
    let (mut words, mut paths, mut options, mut built_in, mut json) = (vec![], vec![], Options::default(), true, false);
    while let Some(arg) = args.next() {
        match arg.as_str() {
            "--no-default-rules" => built_in = false,
            "--steps" => options.explain = true,
            "--rules" => paths.extend(args.next()),
            "--prefer" => options.prefer.extend(args.next()),
            "--without" => options.without.extend(args.next()),
            "--format" => json = args.next().is_some_and(|format| format == "json"),
            "--timeout" => options.timeout = Duration::from_secs_f64(args.next().unwrap_or_default().parse()?),
            "--jobs" => drop(args.next()),
            _ => words.push(arg),
        }
    }
    let mut rules = if built_in { RuleSet::built_in() } else { RuleSet::empty() };
    paths
        .iter()
        .try_for_each(|path| rules.add_path(path))
        .inspect_err(|error| eprintln!("{error}"))
        .map_err(|_| "bad rules")?;
    let integrator = Integrator::with(&rules, &options)?;
    let text = match &words[..] {
        [command, integrand] if command == "integrate" => format!("int({integrand}, x)"),
        [_, file] if file == "-" => std::io::read_to_string(std::io::stdin())?,
        [_, file] => std::fs::read_to_string(file)?,
        _ => return Err("usage: integrule run FILE | integrate EXPR".into()),
    };
    stacker::grow(256 << 20, || {
        for (index, line) in text.lines().enumerate() {
            let began = Instant::now();
            let outcome = integrator.run(line);
            let result = outcome.result.map(|result| result.to_string());
            outcome.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
            outcome.steps.iter().for_each(|step| println!("  {:?}: {} = {}", step.rule, step.from, step.to));
            let record = serde_json::json!({"line": index + 1, "status": outcome.status.to_string(), "result": result,
                "rules": outcome.rules, "message": outcome.message, "micros": began.elapsed().as_micros() as u64});
            match json {
                true => println!("{record}"),
                false => println!("{line}: {} {}", outcome.status, result.or(outcome.message).unwrap_or_default()),
            }
        }
    });
    Ok(())
}
