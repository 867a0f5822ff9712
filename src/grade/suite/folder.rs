//! A suite on disk, in the course's layout: `exampleN.kpl` and `resultN.txt`, and our `index.csv`.
//! A case may also have `twinN.kpl` with `twinN.txt`, and `inputN.txt`.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use super::case::{Case, Sample};
use super::index;
use crate::grade::marks::excerpt;
use crate::source::{Source, find_programs, write_atomically};

const INDEX: &str = "index.csv";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum SuiteFile {
    Example(usize),
    Result(usize),
    Twin(usize),
    TwinResult(usize),
    Input(usize),
    Index,
}

impl SuiteFile {
    fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let number = |start, end| name.strip_prefix(start)?.strip_suffix(end)?.parse().ok();
        let numbered = (number("example", ".kpl").map(Self::Example))
            .or(number("result", ".txt").map(Self::Result))
            .or(number("twin", ".kpl").map(Self::Twin))
            .or(number("twin", ".txt").map(Self::TwinResult))
            .or(number("input", ".txt").map(Self::Input));
        numbered.or((name == INDEX).then_some(Self::Index))
    }

    fn name(self) -> String {
        match self {
            Self::Example(number) => format!("example{number}.kpl"),
            Self::Result(number) => format!("result{number}.txt"),
            Self::Twin(number) => format!("twin{number}.kpl"),
            Self::TwinResult(number) => format!("twin{number}.txt"),
            Self::Input(number) => format!("input{number}.txt"),
            Self::Index => INDEX.to_owned(),
        }
    }
}

fn at<E: Display>(path: &Path) -> impl Fn(E) -> String {
    move |error| format!("{}: {error}", path.display())
}

fn suite_files(folder: &Path) -> Result<BTreeMap<SuiteFile, PathBuf>, String> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).map_err(at(folder))? {
        let entry = entry.map_err(at(folder))?;
        let Some(file) = entry.file_name().to_str().and_then(SuiteFile::named) else { continue };
        if !entry.path().is_file() {
            return Err(at(&entry.path())("this is not a regular file"));
        }
        if files.insert(file, entry.path()).is_some() {
            return Err(at(folder)(format!("two files here stand for {}", file.name())));
        }
    }
    Ok(files)
}

/// With `replace`, an earlier suite goes as a whole, so that none of its cases is left among the new ones.
pub(crate) fn write(folder: &Path, cases: &[Case], replace: bool) -> Result<(), String> {
    fs::create_dir_all(folder).map_err(at(folder))?;
    let mut earlier = suite_files(folder)?;
    if !replace && let Some(path) = earlier.values().next() {
        return Err(format!("{} exists already; --force replaces the suite in that folder", path.display()));
    }
    let mut save = |file: SuiteFile, bytes: &[u8]| {
        let path = earlier.remove(&file).unwrap_or_else(|| folder.join(file.name()));
        write_atomically(&path, bytes).map_err(at(&path))
    };
    for (number, case) in (1..).zip(cases) {
        save(SuiteFile::Example(number), &case.example.program)?;
        save(SuiteFile::Result(number), case.example.expected.as_bytes())?;
        if let Some(twin) = &case.twin {
            save(SuiteFile::Twin(number), &twin.program)?;
            save(SuiteFile::TwinResult(number), twin.expected.as_bytes())?;
        }
        if !case.input.is_empty() {
            save(SuiteFile::Input(number), case.input.as_bytes())?;
        }
    }
    save(SuiteFile::Index, &index::write(cases).map_err(at(folder))?)?;
    earlier.values().try_for_each(|path| fs::remove_file(path).map_err(at(path)))
}

pub(crate) fn read(folder: &Path) -> Result<Vec<Case>, String> {
    let files = suite_files(folder)?;
    let mut topics = read_topics(&files)?;
    let mut cases = Vec::new();
    for (&file, path) in &files {
        let partner = |file: SuiteFile| files.get(&file).ok_or_else(|| at(path)(format!("{} is missing", file.name())));
        let sample = |program: &PathBuf, result| -> Result<Sample, String> {
            Ok(Sample { expected: read_text(partner(result)?)?, ..read_program(program)? })
        };
        match file {
            SuiteFile::Example(number) => {
                let twin = files.get(&SuiteFile::Twin(number));
                cases.push(Case {
                    tests: topics.remove(&number),
                    twin: twin.map(|twin| sample(twin, SuiteFile::TwinResult(number))).transpose()?,
                    input: read_input(files.get(&SuiteFile::Input(number)))?,
                    ..Case::new(format!("example{number}"), sample(path, SuiteFile::Result(number))?)
                });
            }
            SuiteFile::Result(number) | SuiteFile::Twin(number) => _ = partner(SuiteFile::Example(number))?,
            SuiteFile::TwinResult(number) => _ = partner(SuiteFile::Twin(number))?,
            SuiteFile::Input(_) | SuiteFile::Index => {}
        }
    }
    if cases.is_empty() {
        let advice = "with --reference, any .kpl files will do";
        return Err(at(folder)(format!("there is no exampleN.kpl with its resultN.txt in this folder; {advice}")));
    }
    Ok(cases)
}

/// Every program at any depth, under any name, with no result as yet. `NAME.in` is the input of `NAME.kpl`.
pub(crate) fn read_programs(folder: &Path) -> Result<Vec<Case>, String> {
    let files = suite_files(folder)?;
    let mut topics = read_topics(&files)?;
    let paths: Result<Vec<PathBuf>, _> = find_programs(folder).into_iter().collect();
    let role = |path: &PathBuf| files.iter().find(|(_, known)| *known == path).map(|(&file, _)| file);
    let mut paths: Vec<_> =
        paths.map_err(|(path, error)| at(&path)(error))?.into_iter().map(|it| (role(&it), it)).collect();
    paths.sort();
    let mut cases = Vec::new();
    for (role, path) in paths {
        let stem = path.strip_prefix(folder).unwrap_or(&path).with_extension("");
        let mut case = Case { stem: excerpt(&stem.to_string_lossy()), ..read_own_program(&path)? };
        match role {
            Some(SuiteFile::Twin(number)) if files.contains_key(&SuiteFile::Example(number)) => continue,
            Some(SuiteFile::Example(number)) => {
                case.tests = topics.remove(&number);
                case.twin = files.get(&SuiteFile::Twin(number)).map(|twin| read_program(twin)).transpose()?;
                case.input += &read_input(files.get(&SuiteFile::Input(number)))?;
            }
            _ => {}
        }
        cases.push(case);
    }
    Ok(cases)
}

/// One program, with the input beside it and with no result as yet.
pub(crate) fn read_own_program(path: &Path) -> Result<Case, String> {
    let input = read_input(Some(&path.with_extension("in")).filter(|input| input.is_file()))?;
    Ok(Case { input, ..Case::new(excerpt(&path.to_string_lossy()), read_program(path)?) })
}

/// The course's reader knows no byte-order mark, UTF-16 or lines that end in CR alone, and no student is to blame.
fn read_program(path: &Path) -> Result<Sample, String> {
    let mut program = fs::read(path).map_err(at(path))?;
    if let Ok(source) = Source::from_bytes("", program.clone())
        && (source.is_utf16() || program.starts_with("\u{feff}".as_bytes()))
    {
        program = source.text().trim_start_matches('\u{feff}').into();
    }
    if !program.contains(&b'\n') {
        program.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    Ok(Sample { program, expected: String::new() })
}

fn read_text(path: &Path) -> Result<String, String> {
    Ok(Source::read(path).map_err(at(path))?.text().to_owned())
}

fn read_input(path: Option<&PathBuf>) -> Result<String, String> {
    path.map_or(Ok(String::new()), |path| Ok(read_text(path)?.replace("\r\n", "\n")))
}

fn read_topics(files: &BTreeMap<SuiteFile, PathBuf>) -> Result<BTreeMap<usize, String>, String> {
    let Some(path) = files.get(&SuiteFile::Index) else { return Ok(BTreeMap::new()) };
    index::read(&read_text(path)?).map_err(at(path))
}
