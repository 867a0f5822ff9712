//! `kplc run`, of the source and of the binary, against Lua 5.4, on the programs in `runs/`. Each has a twin in Lua with the same algorithm.

use std::fs;
use std::path::Path;
use std::process::Stdio;

use super::{KPLC, milliseconds, quiet};

pub fn against_lua(folder: &Path) {
    let runs = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/speed/runs")).unwrap();
    let mut programs: Vec<_> = runs.map(|entry| entry.unwrap().path().with_extension("")).collect();
    programs.sort();
    programs.dedup();
    for program in programs {
        let [kpl, lua] = ["kpl", "lua"].map(|ending| format!("{}.{ending}", program.display()));
        assert!(quiet(folder, &[KPLC, "build", &kpl, "-o", "run.bin"]).status().unwrap().success());
        let commands = [&[KPLC, "run", &kpl][..], &[KPLC, "run", "--binary", "run.bin"], &["lua5.4", &lua]];
        let outputs = commands.iter().filter_map(|words| quiet(folder, words).stdout(Stdio::piped()).output().ok());
        let outputs: Vec<_> = outputs.map(|output| output.stdout).collect();
        assert!(outputs.iter().all(|output| !output.is_empty() && *output == outputs[0]), "{kpl}: the results differ");

        let [source, binary, lua] = milliseconds(commands.map(|words| quiet(folder, words)), 5);
        println!(
            "{}: Lua {lua:.0} ms; run {source:.0} ms, {:.1} times as fast; run --binary {binary:.0} ms, {:.1} times as fast",
            program.file_name().unwrap().display(),
            lua / source,
            lua / binary
        );
    }
}

/// About `size` bytes of KPL that end without an error, and carry out every statement.
pub fn program_that_ends(size: usize) -> String {
    let routine = |number| {
        let round =
            "  FOR k := 0 TO 9 DO IF cells(.k.) < by THEN cells(.k.) := cells(.k.) + by / 2 ELSE by := by + k;\n";
        format!("PROCEDURE work{number}(by : INTEGER);\nVAR k : INTEGER;\nBEGIN\n{}END;\n", round.repeat(10))
    };
    let numbers = 0..size / routine(0).len();
    let routines: String = numbers.clone().map(routine).collect();
    let calls: String = numbers.map(|number| format!("  CALL work{number}({number});\n")).collect();
    format!("PROGRAM Large;\nVAR cells : ARRAY(. 10 .) OF INTEGER;\n{routines}BEGIN\n{calls}END.\n")
}
