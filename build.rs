//! Compiles the message catalogue in `messages/` into Rust, and stops the build if a translation does not match
//! the English. `messages/README.md` describes the files.

#![allow(clippy::disallowed_macros, clippy::disallowed_methods, reason = "this runs only during the build")]

#[allow(dead_code, reason = "the build looks only at holes")]
#[path = "src/diagnostics/catalogue/template.rs"]
mod template;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use template::{MARKED, Segment, segments};

const FOLDER: &str = "messages";
const ENGLISH: &str = "en";
/// An entry whose name starts with this is for the script of the page of `kplc run --html`.
const PAGE: &str = "Page";
const EXPLANATIONS: &str = "explanations.md";
const PARTS: [&str; 3] = ["text", "label", "help"];

#[derive(Default)]
struct Entry {
    /// The file and line of its heading.
    place: String,
    /// Empty if it has none.
    code: String,
    /// One template for each of [`PARTS`]. An absent one is empty.
    parts: [String; 3],
}

type Entries = BTreeMap<String, Entry>;

fn main() {
    println!("cargo::rerun-if-changed={FOLDER}");
    let mut folders: Vec<PathBuf> = children(Path::new(FOLDER)).into_iter().filter(|path| path.is_dir()).collect();
    folders.sort_by_key(|folder| !folder.ends_with(ENGLISH));
    let mut errors = Vec::new();
    let languages: Vec<Entries> = folders.iter().map(|folder| read_language(folder, &mut errors)).collect();
    for (folder, translation) in folders.iter().zip(&languages).skip(1) {
        compare(&languages[0], translation, folder, &mut errors);
    }
    for error in errors {
        println!("cargo::error={error}");
    }
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("entries.rs"), generate(&folders, &languages)).expect("OUT_DIR can be written");
}

fn children(folder: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = listing.flatten().map(|child| child.path()).collect();
    paths.sort();
    paths
}

fn read_language(folder: &Path, errors: &mut Vec<String>) -> Entries {
    let mut entries = Entries::new();
    for file in children(folder).iter().filter(|file| file.extension().is_some_and(|ending| ending == "txt")) {
        let Ok(text) = fs::read_to_string(file) else {
            errors.push(format!("{}: save this file as UTF-8", file.display()));
            continue;
        };
        let mut name = "";
        for (line, number) in text.trim_start_matches('\u{feff}').lines().map(str::trim).zip(1..) {
            let place = format!("{}:{number}", file.display());
            if let Err(error) = read_line(line, &place, &mut name, &mut entries) {
                errors.push(format!("{place}: {error}"));
            }
        }
    }
    for (name, entry) in &entries {
        if entry.parts[0].is_empty() {
            errors.push(format!("{}: [{name}] has no `text`", entry.place));
        }
    }
    entries
}

/// `name` is that of the entry which is being read.
fn read_line<'a>(line: &'a str, place: &str, name: &mut &'a str, entries: &mut Entries) -> Result<(), String> {
    if line.is_empty() || line.starts_with('#') {
        return Ok(());
    }
    if let Some((heading, code)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        *name = heading;
        let entry = Entry { place: place.to_owned(), code: code.trim().to_owned(), ..Entry::default() };
        return match entries.insert(heading.to_owned(), entry) {
            Some(first) => Err(format!("[{heading}] is already at {}", first.place)),
            None => Ok(()),
        };
    }
    let (part, template) = line.split_once('=').unwrap_or_default();
    let (Some(index), Some(entry)) = (PARTS.iter().position(|&it| it == part.trim()), entries.get_mut(*name)) else {
        return Err("expected `[Name]`, or one of `text =`, `label =` and `help =` under it".to_owned());
    };
    if !entry.parts[index].is_empty() {
        return Err(format!("[{name}] has a second `{}`", PARTS[index]));
    }
    entry.parts[index] = template.trim().to_owned();
    if template.matches('`').count() % 2 == 1 {
        return Err("a backtick has no partner".to_owned());
    }
    if segments(template).any(|segment| matches!(segment, Segment::Hole { forms, .. } if forms.len() > 3)) {
        return Err("a count has at most three forms".to_owned());
    }
    Ok(())
}

fn holes(template: &str) -> BTreeSet<&str> {
    let name = |segment| if let Segment::Hole { name, .. } = segment { Some(name) } else { None };
    segments(template).filter_map(name).collect()
}

fn compare(english: &Entries, translation: &Entries, folder: &Path, errors: &mut Vec<String>) {
    for (name, original) in english {
        let Some(entry) = translation.get(name) else {
            errors.push(format!("{}: [{name}] has no translation in {}", original.place, folder.display()));
            continue;
        };
        if entry.code != original.code {
            errors.push(format!("{}: the heading must be `[{name}] {}`", entry.place, original.code));
        }
        for ((part, original), translated) in PARTS.iter().zip(&original.parts).zip(&entry.parts) {
            if original.is_empty() != translated.is_empty() {
                errors.push(format!("{}: [{name}] needs a `{part}` in both languages, or in neither", entry.place));
            } else if holes(original) != holes(translated) {
                let (needed, found) = (holes(original), holes(translated));
                errors
                    .push(format!("{}: the `{part}` of [{name}] has the holes {found:?}, not {needed:?}", entry.place));
            }
        }
    }
    for (name, entry) in translation.iter().filter(|(name, _)| !english.contains_key(*name)) {
        errors.push(format!("{}: there is no [{name}] in English", entry.place));
    }
}

/// Each entry becomes a struct with a field for each hole, so the compiler checks every use of it.
fn generate(folders: &[PathBuf], languages: &[Entries]) -> String {
    let tags: Vec<_> = folders.iter().filter_map(|folder| folder.file_name()).collect();
    let mut rust = format!("pub(super) const LANGUAGES: [&str; {}] = {tags:?};\n", tags.len());
    let read = |folder: &PathBuf| fs::read_to_string(folder.join(EXPLANATIONS)).unwrap_or_default();
    let explanations: Vec<String> = folders.iter().map(read).collect();
    rust += &format!("pub(super) static EXPLANATIONS: [&str; {}] = {explanations:?};\n", tags.len());
    let mut page = Vec::new();
    for (name, entry) in &languages[0] {
        let templates: Vec<_> = languages.iter().filter_map(|entries| Some(&entries.get(name)?.parts)).collect();
        if let Some(key) = name.strip_prefix(PAGE) {
            page.push((key, Vec::from_iter(templates.iter().map(|parts| &parts[0]))));
            continue;
        }
        let mut names: BTreeSet<&str> = entry.parts.iter().flat_map(|template| holes(template)).collect();
        names.remove(MARKED);
        let fields: String = names.iter().map(|hole| format!("pub {hole}: super::Value,")).collect();
        let values: String = names.iter().map(|hole| format!("({hole:?}, self.{hole}),")).collect();
        let text = format!("super::Text::new(&{templates:?}, Vec::from([{values}]))");
        let (result, body) = match entry.code.as_str() {
            "" => ("Text", text),
            code => ("Message", format!("{text}.with_code(crate::diagnostics::code::by_number::{code})")),
        };
        rust += &format!("pub(crate) struct {name} {{ {fields} }}\n");
        rust += &format!("impl {name} {{ pub fn build(self) -> super::{result} {{ {body} }} }}\n");
    }
    rust + &format!("pub(super) static PAGE: &[(&str, [&str; {}])] = &{page:?};\n", tags.len())
}
