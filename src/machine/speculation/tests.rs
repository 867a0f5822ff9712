//! A binary on the fast path is compared with plain stepping: random programs, and random changes to their code.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::FastBinary;
use crate::codegen::IndexBase;
use crate::diagnostics::problems::running::Fault;
use crate::execution::compile;
use crate::machine::fast::UNSET;
use crate::machine::fast::random_program::random_program;
use crate::machine::step::Phase;
use crate::machine::{Instruction, Limits, Machine, Opcode, Stop, decode};
use crate::source::Source;

fn binary(text: &str, index_base: IndexBase) -> Vec<Instruction> {
    let source = Source::new("test.kpl", text).unwrap();
    let program = compile(&source, index_base).unwrap_or_else(|errors| panic!("{errors:?}\n{text}"));
    decode(&program.to_binary()).ok().unwrap()
}

/// All that can be seen of a run: its output, how it ended, and its registers. Also the phase that it ended in.
fn observe(
    code: &[Instruction],
    limits: Limits,
    run: impl FnOnce(&mut Machine) -> Result<(), Stop>,
) -> (String, Phase) {
    let (input, mut output) = ("3 -1 2 0 7 1 ".repeat(20), Vec::new());
    let mut input = input.as_bytes();
    let mut machine = Machine::new(code, &mut input, &mut output, limits);
    let (ending, registers, phase) = (run(&mut machine), machine.registers, machine.phase);
    drop(machine);
    (format!("{} {ending:?} {registers:?}", output.escape_ascii()), phase)
}

/// Runs it both ways. The fast run starts after `plain_steps`, and is paused after each `slice` of steps.
fn compare(code: &[Instruction], limits: Limits, plain_steps: u64, slice: u64) -> Result<Phase, String> {
    let binary = FastBinary::default();
    let (plain, _) = observe(code, limits, |machine| machine.run());
    let (fast, phase) = observe(code, limits, |machine| {
        loop {
            machine.limits.steps = limits.steps.min(machine.registers.steps.saturating_add(slice));
            match binary.run_after(plain_steps, machine) {
                Err(Stop::Fault(Fault::TooManySteps)) if machine.limits.steps < limits.steps => {}
                ending => return ending,
            }
        }
    });
    if fast == plain { Ok(phase) } else { Err(format!("fast:  {fast}\nplain: {plain}")) }
}

fn has_the_shape(code: &[Instruction]) -> bool {
    FastBinary::default().decoded(code).is_some()
}

/// Gives each `FOR` the code of the course's slides, which jumps back to the first `CV; LI` and has no second one.
fn with_the_slides_for_loops(code: &[Instruction]) -> Vec<Instruction> {
    let (mut code, mut removed) = (code.to_vec(), Vec::new());
    for jump in 2..code.len() {
        if (code[jump - 1].opcode, code[jump].opcode) == (Opcode::LoadIndirect, Opcode::Jump) {
            code[jump].q -= 2;
            removed.extend([jump - 2, jump - 1]);
        }
    }
    for it in code.iter_mut().filter(|it| matches!(it.opcode, Opcode::Jump | Opcode::JumpIfFalse | Opcode::Call)) {
        it.q -= removed.partition_point(|&address| address < it.q as usize) as i32;
    }
    code.into_iter().enumerate().filter(|(address, _)| !removed.contains(address)).map(|(_, it)| it).collect()
}

fn mutate(code: &mut [Instruction], random: &mut Rng) {
    let (at, other) = (random.usize(..code.len()), random.usize(..code.len()));
    match random.u8(..10) {
        0 => code[at].opcode = *random.choice(Opcode::ALL).unwrap(),
        1 => code[at] = code[other],
        2 => code.swap(at, at.saturating_sub(1)),
        3 => code[at].p += random.i32(-2..=2),
        4 => code[at].q = random.choice([0, -1, 1 << 20, 1 << 28, i32::MAX, i32::MIN, UNSET, other as i32]).unwrap(),
        5 => code[at].q = random.i32(0..12),
        6 => {
            if let Some(alike) = code[other..].iter().find(|it| it.opcode == code[at].opcode) {
                code[at] = *alike;
            }
        }
        _ => code[at].q = code[at].q.wrapping_add(random.i32(-3..=3)),
    }
}

/// `KPLC_SEEDS=100000` goes further.
#[test]
fn any_binary_does_what_plain_stepping_does() {
    let seeds = std::env::var("KPLC_SEEDS").map_or(250, |seeds| seeds.parse().unwrap());
    let mut tally = BTreeMap::<_, u64>::new();
    for seed in 0..seeds {
        let mut random = Rng::with_seed(seed);
        let index_base = if seed % 4 == 0 { IndexBase::One } else { IndexBase::Zero };
        let text = random_program(&mut random, index_base, seed % 5 > 0);
        let mut original = binary(&text, index_base);
        if seed % 3 == 0 {
            original = with_the_slides_for_loops(&original);
        }
        assert!(has_the_shape(&original), "seed {seed}\n{text}");
        for round in 0..8 {
            let (mut code, is_changed) = (original.clone(), round >= 3);
            for _ in 0..if is_changed { random.usize(1..4) } else { 0 } {
                mutate(&mut code, &mut random);
            }
            let roomy = Limits::default().with_steps(10_000).with_stack(100_000);
            let limits = match random.u8(..6) {
                0 => roomy.with_steps(random.u64(..8000)),
                1 => roomy.with_stack(random.usize(50..900)),
                2 => roomy.with_output(random.usize(..20)),
                _ => roomy,
            };
            let (plain_steps, slice) = (random.choice([0, 0, 60]).unwrap(), random.choice([u64::MAX, 4000]).unwrap());
            let phase = compare(&code, limits, plain_steps, slice)
                .unwrap_or_else(|difference| panic!("seed {seed}, round {round}\n{difference}\n{text}"));
            let ending = match phase {
                Phase::Starting => continue,
                Phase::Fast { .. } => "fast",
                Phase::Plain if has_the_shape(&code) => "abandoned",
                Phase::Plain => "another shape",
            };
            *tally.entry((is_changed, ending)).or_default() += 1;
        }
    }
    assert!(tally.len() == 5 && tally.values().all(|&count| count > seeds / 10), "{tally:?}");
}

#[test]
fn random_instructions_do_what_plain_stepping_does() {
    let (mut random, mut shaped) = (Rng::with_seed(1), 0);
    for _ in 0..20_000 {
        let length = random.i32(0..6);
        let mut code = vec![Instruction::new(Opcode::Jump, 0, 1), Instruction::new(Opcode::RaiseTop, 0, 6)];
        let mut any = || Instruction::new(*random.choice(Opcode::ALL).unwrap(), random.i32(-1..2), random.i32(-1..9));
        code.extend((0..length).map(|_| any()).chain([Instruction::new(Opcode::Halt, 0, 0)]));
        let phase = compare(&code, Limits::default().with_steps(100).with_stack(50), 0, u64::MAX).unwrap();
        shaped += usize::from(length > 0 && phase != Phase::Plain);
    }
    assert!(shaped > 100, "{shaped}");
}

#[test]
fn a_word_that_was_never_set_is_what_the_stack_held() {
    let roomy = Limits::default().with_steps(1_000_000);
    let cases = [
        ("PROCEDURE p; VAR x : INTEGER; BEGIN CALL WRITEI(x) END;", "CALL p"),
        ("PROCEDURE p; VAR x : ARRAY(.2.) OF ARRAY(.2.) OF INTEGER; BEGIN n := x(.n-n.)(.n-n.) END;", "CALL p"),
        (
            "PROCEDURE q(VAR y : INTEGER); BEGIN n := y END; PROCEDURE p; VAR x : INTEGER; BEGIN CALL q(x) END;",
            "CALL p",
        ),
        ("FUNCTION f : INTEGER; BEGIN IF n > 0 THEN n := 1 ELSE f := 1 END;", "n := f"),
        (
            "PROCEDURE p; VAR x : INTEGER; PROCEDURE q; BEGIN n := x END; PROCEDURE r; BEGIN CALL q END;
             BEGIN IF n < 0 THEN BEGIN x := 1; CALL q END ELSE CALL r END;",
            "CALL p",
        ),
        (
            "PROCEDURE p(k : INTEGER); VAR x : INTEGER; BEGIN IF k = 0 THEN n := x ELSE BEGIN x := 1; CALL p(0) END END;",
            "CALL p(1)",
        ),
        ("", "n := a(.n.)"),
    ];
    for (routines, statement) in cases {
        let text = format!(
            "PROGRAM t; VAR n : INTEGER; a : ARRAY(.2.) OF INTEGER; {routines} BEGIN CALL WRITEI(READI); \
             n := 1 + (2 - (3 - (4 - (5 - (6 - READI))))); {statement}; CALL WRITEI(n); CALL WRITEI(READI) END."
        );
        assert_eq!(compare(&binary(&text, IndexBase::Zero), roomy, 0, u64::MAX), Ok(Phase::Plain), "{text}");
    }
}

#[test]
fn the_fast_path_does_not_keep_filling_a_large_frame() {
    let text = "PROGRAM t; VAR i : INTEGER; PROCEDURE p; VAR a : ARRAY(.100000.) OF INTEGER; BEGIN END;
                BEGIN FOR i := 1 TO 100 DO CALL p END.";
    assert_eq!(compare(&binary(text, IndexBase::Zero), Limits::default(), 0, u64::MAX), Ok(Phase::Plain));
}

#[test]
fn ordinary_programs_stay_on_the_fast_path() {
    for text in [
        include_str!("../../../kpl-examples/queens.kpl"),
        include_str!("../../../benches/speed/runs/nested-queens.kpl"),
    ] {
        let phase = compare(&binary(text, IndexBase::Zero), Limits::default().with_steps(200_000), 0, u64::MAX);
        assert!(matches!(phase, Ok(Phase::Fast { .. })), "{phase:?}");
    }
}
