//! A suite on disk, in the course's layout: `exampleN.kpl` and `resultN.txt`, and our `index.csv`.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Case;
use crate::printing::words::shorten;
use crate::source::{Source, write_atomically};

const INDEX: &str = "index.csv";
const LONGEST_TOPIC: usize = 100;

#[derive(Serialize, Deserialize)]
struct IndexRow {
    case: usize,
    tests: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum SuiteFile {
    Example(usize),
    Result(usize),
    Index,
}

impl SuiteFile {
    fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let number = |start, end| name.strip_prefix(start)?.strip_suffix(end)?.parse().ok();
        let example = number("example", ".kpl").map(Self::Example);
        example.or(number("result", ".txt").map(Self::Result)).or((name == INDEX).then_some(Self::Index))
    }

    fn name(self) -> String {
        match self {
            Self::Example(number) => format!("example{number}.kpl"),
            Self::Result(number) => format!("result{number}.txt"),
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
    if let Some(path) = earlier.values().next().filter(|_| !replace) {
        return Err(format!("{} exists already; --force replaces the suite in that folder", path.display()));
    }
    let mut save = |file: SuiteFile, bytes: &[u8]| {
        let path = earlier.remove(&file).unwrap_or_else(|| folder.join(file.name()));
        write_atomically(&path, bytes).map_err(at(&path))
    };
    let mut index = csv::Writer::from_writer(Vec::new());
    for case in cases {
        save(SuiteFile::Example(case.number), &case.program)?;
        save(SuiteFile::Result(case.number), case.expected.as_bytes())?;
        let row = IndexRow { case: case.number, tests: case.topic.clone().unwrap_or_default() };
        index.serialize(row).map_err(at(folder))?;
    }
    save(SuiteFile::Index, &index.into_inner().map_err(at(folder))?)?;
    earlier.values().try_for_each(|path| fs::remove_file(path).map_err(at(path)))
}

pub(crate) fn read(folder: &Path) -> Result<Vec<Case>, String> {
    let files = suite_files(folder)?;
    let mut topics = files.get(&SuiteFile::Index).map(|path| read_index(path)).transpose()?.unwrap_or_default();
    let mut cases = Vec::new();
    for (&file, path) in &files {
        let partner = |file: SuiteFile| files.get(&file).ok_or_else(|| at(path)(format!("{} is missing", file.name())));
        match file {
            SuiteFile::Example(number) => {
                let result = partner(SuiteFile::Result(number))?;
                cases.push(Case {
                    number,
                    topic: topics.remove(&number),
                    program: fs::read(path).map_err(at(path))?,
                    expected: Source::read(result).map_err(at(result))?.text().to_owned(),
                });
            }
            SuiteFile::Result(number) => _ = partner(SuiteFile::Example(number))?,
            SuiteFile::Index => {}
        }
    }
    if cases.is_empty() {
        return Err(at(folder)("there is no exampleN.kpl with its resultN.txt in this folder"));
    }
    Ok(cases)
}

fn read_index(path: &Path) -> Result<BTreeMap<usize, String>, String> {
    let source = Source::read(path).map_err(at(path))?;
    let rows = csv::Reader::from_reader(source.text().as_bytes()).into_deserialize();
    rows.map(|row| row.map(|row: IndexRow| (row.case, shorten(&row.tests, LONGEST_TOPIC))).map_err(at(path))).collect()
}
