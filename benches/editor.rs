//! `cargo bench --bench editor`: how long an editor waits for `kplc lsp` while a statement is typed.

#[path = "../tests/kplc/editor/client.rs"]
#[allow(dead_code)]
mod client;
#[path = "speed/programs.rs"]
#[allow(dead_code)]
mod programs;

use std::process::ExitCode;
use std::time::Instant;

use client::Client;
use programs::{Language, Shape};
use serde_json::json;

/// Lines, and the most milliseconds from a keystroke to its diagnostics.
const TARGETS: [(usize, f64); 2] = [(1_000, 10.0), (10_000, 100.0)];
const TYPED: &str = "IF sum < cells(.k + 1.) THEN BEGIN CALL WRITEC('x'); sum := work0(left, 2) END; (* xong 😀 *)";
/// The statement is typed after this line of the first, the middle and the last routine.
const PLACE: &str = "k := 0; sum := 0;\n";
const QUESTIONS: [&str; 3] = ["hover", "completion", "semanticTokens/full"];

/// At least this many lines, with a missing `;`, a misspelt keyword, an undeclared name and a `=` for `:=`.
fn faulty_program(lines: usize) -> String {
    let sizes = (1..).map(|step| lines * (30 + step));
    let mut programs = sizes.map(|size| programs::write(Shape::Wide, size, Language::Kpl));
    let mut text = programs.find(|text| text.lines().count() >= lines).unwrap();
    for (fifth, (right, wrong)) in
        [(");\n", ")\n"), ("WHILE", "WHLIE"), (" left ", " lfet "), (":=", "=")].iter().enumerate()
    {
        let from = text.len() * (fifth + 1) / 5;
        let at = from + text[from..].find(right).unwrap();
        text.replace_range(at..at + right.len(), wrong);
    }
    text
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e3
}

/// The times of the diagnostics and of each question, for every keystroke.
fn type_into(text: &str) -> [Vec<f64>; 1 + QUESTIONS.len()] {
    let (mut client, mut times) = (Client::start(), [const { Vec::new() }; 1 + QUESTIONS.len()]);
    assert!(client.set(text).len() >= 4, "each mistake is found");
    let places: Vec<usize> = text.match_indices(PLACE).map(|(at, _)| at + PLACE.len()).collect();
    for place in [0, places.len() / 2, places.len() - 1].map(|index| places[index]) {
        let (before, after) = text.split_at(place);
        for typed in TYPED.char_indices().map(|(at, character)| &TYPED[..at + character.len_utf8()]) {
            let text = format!("{before}{typed}\n{after}");
            let position = json!({"line": before.lines().count(), "character": typed.encode_utf16().count()});
            times[0].push(milliseconds(|| client.set(&text)));
            for (question, times) in QUESTIONS.iter().zip(&mut times[1..]) {
                times.push(milliseconds(|| client.ask(question, json!({"position": position}))));
            }
        }
    }
    client.close();
    times
}

fn main() -> ExitCode {
    let mut is_met = true;
    for (lines, target) in TARGETS {
        let text = faulty_program(lines);
        println!("{} lines, {} KB; the target for diagnostics is {target} ms", text.lines().count(), text.len() / 1000);
        for (what, mut times) in ["diagnostics"].into_iter().chain(QUESTIONS).zip(type_into(&text)) {
            times.sort_by(f64::total_cmp);
            let [median, most, slowest] = [50, 99, 100].map(|percent| times[(times.len() - 1) * percent / 100]);
            println!("  {what}: median {median:.1} ms, 99% within {most:.1} ms, slowest {slowest:.1} ms");
            is_met &= what != "diagnostics" || most < target;
        }
    }
    if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
