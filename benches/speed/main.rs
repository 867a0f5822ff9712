//! Times the `kplc` binary against its baselines: `cargo bench --bench speed [-- [MEGABYTES] [PART...]]`.
//! The parts are `small`, `lua`, `tcc` and `growth`.
//! Needs `tcc` and `lua5.4` on the path as baselines, and GNU `time` for memory.

mod programs;
mod running;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use programs::{Language, Shape};

const KPLC: &str = env!("CARGO_BIN_EXE_kplc");

fn quiet(folder: &Path, words: &[&str]) -> Command {
    let mut command = Command::new(words[0]);
    // Cargo adds folders for the loader to search, which would slow every start.
    command.env_remove("LD_LIBRARY_PATH");
    command.args(&words[1..]).current_dir(folder).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// The median wall time of each command in milliseconds, or NaN if it cannot be started.
/// The commands take turns, so that a busy moment costs them all alike.
fn milliseconds<const N: usize>(mut commands: [Command; N], runs: usize) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..runs {
        for (command, times) in commands.iter_mut().zip(&mut times) {
            let start = Instant::now();
            times.push(command.status().map_or(f64::NAN, |_| start.elapsed().as_secs_f64() * 1e3));
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[runs / 2]
    })
}

/// In bytes, or NaN without GNU `time`.
fn peak_memory(folder: &Path, words: &[&str]) -> f64 {
    let _ = quiet(folder, &[&["time", "-q", "-f", "%M", "-o", "peak"], words].concat()).status();
    let kibibytes = fs::read_to_string(folder.join("peak")).ok().and_then(|peak| peak.trim().parse().ok());
    kibibytes.unwrap_or(f64::NAN) * 1024.0
}

/// A command that failed early would seem fast.
fn expect_exit(folder: &Path, words: &[&str], code: i32) {
    assert_eq!(quiet(folder, words).status().unwrap().code(), Some(code), "{words:?}");
}

/// `tcc` has the valid twin each time.
fn against_tcc(folder: &Path, size: usize) {
    for (shape, has_slip) in [(Shape::Long, false), (Shape::Wide, false), (Shape::Long, true)] {
        let mut program = programs::write(shape, size, Language::Kpl);
        if has_slip {
            program.remove(program.rfind(";\n  work").expect("the last routine ends by setting its result"));
        }
        fs::write(folder.join("big.kpl"), &program).unwrap();
        fs::write(folder.join("big.c"), programs::write(shape, size, Language::C)).unwrap();
        let (kplc, tcc) = ([KPLC, "check", "big.kpl"], ["tcc", "-c", "big.c", "-o", "big.o"]);
        expect_exit(folder, &kplc, has_slip.into());
        let memory = peak_memory(folder, &kplc) / program.len() as f64;
        let [kplc, tcc] = milliseconds([quiet(folder, &kplc), quiet(folder, &tcc)], 21);
        println!(
            "{shape:?}{}: kplc {kplc:.0} ms, tcc {tcc:.0} ms, {:.1} times as fast; memory {memory:.1} times the file",
            if has_slip { ", with a `;` dropped near its end" } else { "" },
            tcc / kplc
        );
    }
}

fn growth(folder: &Path, size: usize) {
    for (name, size) in [("small", size / 10), ("large", size)] {
        let program = programs::write(Shape::Long, size, Language::Kpl);
        let slip =
            |(number, line): (usize, &str)| if number % 10 == 9 { line.replacen(';', "", 1) } else { line.to_owned() };
        let slips: String = program.split_inclusive('\n').enumerate().map(slip).collect();
        fs::write(folder.join(format!("{name}-slips.kpl")), slips).unwrap();
        fs::write(folder.join(format!("{name}-valid.kpl")), program).unwrap();
        fs::write(folder.join(format!("{name}-ending.kpl")), running::program_that_ends(size)).unwrap();
    }
    for (command, kind, exit_code) in [
        ("check", "valid", 0),
        ("ast", "valid", 0),
        ("ast --types", "valid", 0),
        ("lab parser", "valid", 0),
        ("lab frames", "valid", 0),
        ("build -o big.bin", "valid", 0),
        ("fmt --check", "valid", 1),
        ("run", "ending", 0),
        ("check --max-errors 0", "slips", 1),
    ] {
        let files = ["small", "large"].map(|name| format!("{name}-{kind}.kpl"));
        let words = files
            .each_ref()
            .map(|file| [KPLC].into_iter().chain(command.split(' ')).chain([&file[..]]).collect::<Vec<_>>());
        expect_exit(folder, &words[1], exit_code);
        let memory = words.each_ref().map(|words| peak_memory(folder, words));
        let time = milliseconds(words.map(|words| quiet(folder, &words)), 3);
        println!(
            "ten times the input, {command} ({kind}): {:.1} times the time, {:.1} times the memory",
            time[1] / time[0],
            memory[1] / memory[0]
        );
    }
}

fn small_files(folder: &Path) {
    const FILES: usize = 10_000;
    fs::create_dir(folder.join("class")).unwrap();
    for number in 0..FILES {
        fs::write(folder.join(format!("class/{number}.kpl")), include_str!("../../kpl-examples/queens.kpl")).unwrap();
    }
    let [nothing, one] =
        milliseconds([quiet(folder, &["/bin/true"]), quiet(folder, &[KPLC, "check", "class/0.kpl"])], 2001);
    println!("one small file: {one:.2} ms, {:.2} times /bin/true", one / nothing);
    let on_threads = |threads| {
        let mut command = quiet(folder, &[KPLC, "check", "class"]);
        command.env("RAYON_NUM_THREADS", threads);
        command
    };
    let [one_core, two_cores] = milliseconds(["1", "2"].map(on_threads), 41);
    let gain = nothing * FILES as f64 / two_cores;
    println!(
        "{FILES} small files: {two_cores:.0} ms, {gain:.1} times as fast as /bin/true for each; two cores {:.2} times one",
        one_core / two_cores
    );
}

fn main() {
    let size = std::env::args().find_map(|word| word.parse().ok()).unwrap_or(20) * 1_000_000;
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let parts: [(&str, &dyn Fn()); 4] = [
        // This comes first, before the system has large files to write out on one of the cores.
        ("small", &|| small_files(folder)),
        ("lua", &|| running::against_lua(folder)),
        ("tcc", &|| against_tcc(folder, size)),
        ("growth", &|| growth(folder, size)),
    ];
    let is_named = |name: &str| std::env::args().any(|word| word == name);
    let is_all = !parts.iter().any(|(name, _)| is_named(name));
    parts.iter().filter(|(name, _)| is_all || is_named(name)).for_each(|(_, part)| part());
}
