//! Times the `kplc` binary against its baselines: `cargo bench --bench speed [-- MEGABYTES]`.
//! Needs `tcc` on the path for the first table, and GNU `time` for memory.

mod programs;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use programs::{Language, Shape};

const KPLC: &str = env!("CARGO_BIN_EXE_kplc");

fn quiet(folder: &Path, words: &[&str]) -> Command {
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).current_dir(folder).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// The median wall time in milliseconds, or NaN if the command cannot be started.
fn milliseconds(command: &mut Command, runs: usize) -> f64 {
    let time = |_| {
        let start = Instant::now();
        command.status().map_or(f64::NAN, |_| start.elapsed().as_secs_f64() * 1e3)
    };
    let mut times: Vec<f64> = (0..runs).map(time).collect();
    times.sort_by(f64::total_cmp);
    times[runs / 2]
}

/// The wall time of one run in milliseconds, and its peak memory in megabytes.
fn time_and_memory(folder: &Path, words: &[&str]) -> (f64, f64) {
    let time = milliseconds(&mut quiet(folder, &[&["time", "-q", "-f", "%M", "-o", "peak", KPLC], words].concat()), 1);
    let kibibytes = fs::read_to_string(folder.join("peak")).ok().and_then(|peak| peak.trim().parse().ok());
    (time, kibibytes.unwrap_or(f64::NAN) * 1024.0 / 1e6)
}

fn against_tcc(folder: &Path, size: usize) {
    for shape in [Shape::Long, Shape::Wide] {
        let program = programs::write(shape, size, Language::Kpl);
        fs::write(folder.join("big.kpl"), &program).unwrap();
        fs::write(folder.join("big.c"), programs::write(shape, size, Language::C)).unwrap();
        assert!(quiet(folder, &[KPLC, "check", "big.kpl"]).status().unwrap().success());
        let kplc = milliseconds(&mut quiet(folder, &[KPLC, "check", "big.kpl"]), 5);
        let tcc = milliseconds(&mut quiet(folder, &["tcc", "-c", "big.c", "-o", "big.o"]), 5);
        let memory = time_and_memory(folder, &["check", "big.kpl"]).1 * 1e6 / program.len() as f64;
        println!(
            "{shape:?}: kplc {kplc:.0} ms, tcc {tcc:.0} ms, {:.1} times as fast; memory {memory:.1} times the file",
            tcc / kplc
        );
    }
}

fn growth(folder: &Path, size: usize) {
    let commands: [&[&str]; 4] = [
        &["check", "big.kpl"],
        &["ast", "big.kpl"],
        &["lab", "parser", "big.kpl"],
        &["check", "--max-errors", "0", "slips.kpl"],
    ];
    let [small, large] = [size / 10, size].map(|size| {
        let program = programs::write(Shape::Long, size, Language::Kpl);
        let slip =
            |(number, line): (usize, &str)| if number % 10 == 9 { line.replacen(';', "", 1) } else { line.to_owned() };
        fs::write(folder.join("slips.kpl"), program.split_inclusive('\n').enumerate().map(slip).collect::<String>())
            .unwrap();
        fs::write(folder.join("big.kpl"), program).unwrap();
        commands.map(|words| time_and_memory(folder, words))
    });
    for ((words, small), large) in commands.iter().zip(small).zip(large) {
        println!(
            "ten times the input, {}: {:.1} times the time, {:.1} times the memory",
            words.join(" "),
            large.0 / small.0,
            large.1 / small.1
        );
    }
}

fn small_files(folder: &Path) {
    const FILES: usize = 10_000;
    fs::create_dir(folder.join("class")).unwrap();
    for number in 0..FILES {
        fs::write(folder.join(format!("class/{number}.kpl")), include_str!("../../kpl-examples/queens.kpl")).unwrap();
    }
    let nothing = milliseconds(&mut quiet(folder, &["/bin/true"]), 1001);
    let one = milliseconds(&mut quiet(folder, &[KPLC, "check", "class/0.kpl"]), 1001);
    println!("one small file: {one:.2} ms, {:.2} times /bin/true", one / nothing);
    let [one_core, two_cores] = ["1", "2"]
        .map(|threads| milliseconds(quiet(folder, &[KPLC, "check", "class"]).env("RAYON_NUM_THREADS", threads), 7));
    let gain = nothing * FILES as f64 / two_cores;
    println!(
        "{FILES} small files: {two_cores:.0} ms, {gain:.1} times as fast as /bin/true for each; two cores {:.2} times one",
        one_core / two_cores
    );
}

fn main() {
    let size = std::env::args().find_map(|word| word.parse().ok()).unwrap_or(20) * 1_000_000;
    let folder = tempfile::tempdir().unwrap();
    against_tcc(folder.path(), size);
    growth(folder.path(), size);
    small_files(folder.path());
}
