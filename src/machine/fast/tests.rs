//! The fast path is held to plain stepping, on random programs with random limits.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::op::Divisor;
use super::random_program::random_program;
use crate::codegen::IndexBase;
use crate::execution::{Executable, RunError, compile};
use crate::machine::{Limits, Machine, Stop};
use crate::source::Source;

/// All that can be seen of a run: its output, its steps, its error, and the program's variables at the end.
fn observe(
    program: &Executable,
    limits: Limits,
    drive: impl FnOnce(&mut Machine) -> Result<(), Stop>,
) -> (Vec<u8>, u64, Option<RunError>, Vec<i32>) {
    let (input, mut output, mut variables) = ("3 -1 2 0 7 1 ".repeat(20), Vec::new(), Vec::new());
    let ended = program.run_with(&mut input.as_bytes(), &mut output, limits, |machine| {
        let outcome = drive(machine);
        let frame_size = machine.code[machine.code[0].q as usize].q as usize;
        variables = (0..frame_size).map(|address| machine.stack.get(address).copied().unwrap_or(0)).collect();
        outcome
    });
    let (steps, error) = ended.unwrap();
    (output, steps, error, variables)
}

/// `KPLC_SEEDS=100000` goes further.
#[test]
fn the_fast_path_does_what_plain_stepping_does() {
    let seeds = std::env::var("KPLC_SEEDS").map_or(400, |seeds| seeds.parse().unwrap());
    let mut endings = BTreeSet::new();
    for seed in 0..seeds {
        let mut random = Rng::with_seed(seed);
        let index_base = if seed % 4 == 0 { IndexBase::One } else { IndexBase::Zero };
        let source = Source::new("random.kpl", random_program(&mut random, index_base, false)).unwrap();
        let program = compile(&source, index_base).unwrap_or_else(|errors| panic!("{errors:?}\n{}", source.text()));
        let roomy = Limits::default().with_steps(20_000);
        for limits in [
            roomy,
            roomy.with_steps(random.u64(..8000)),
            roomy.with_stack(random.usize(50..600)),
            roomy.with_output(random.usize(..20)),
        ] {
            let plain = observe(&program, limits, |machine| machine.run());
            let fast = observe(&program, limits, |machine| program.drive(machine));
            assert_eq!(fast, plain, "seed {seed}, {limits:?}\n{}", source.text());
            endings.insert(plain.2.map_or("end", |error| error.diagnostic.code.as_str()));
        }
    }
    assert_eq!(Vec::from_iter(endings), ["E0801", "E0802", "E0803", "E0804", "E0805", "E0806", "end"]);
}

#[test]
fn a_constant_divisor_rounds_towards_zero() {
    let mut random = Rng::with_seed(1);
    let powers = (1..31).flat_map(|power| [(1 << power) - 1, 1 << power, (1 << power) + 1]);
    for value in (2..200).chain(powers.skip(1)).chain([i32::MAX]) {
        let divisor = Divisor::new(value).unwrap();
        let multiple = i32::MAX / value * value;
        for x in [0, 1, value - 1, value, multiple - 1, multiple, i32::MAX, random.i32(0..)] {
            assert_eq!([x, -x, !x].map(|x| divisor.divide(x)), [x, -x, !x].map(|x| x / value), "{x} / {value}");
        }
    }
}
