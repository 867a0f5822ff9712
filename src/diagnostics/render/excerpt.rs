//! The few lines that one diagnostic shows. codespan-reporting prints whole lines as they are, so
//! it is given this instead of the file: long lines cut to windows, control characters made visible.

use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::files::{Error, Files};
use unicode_width::UnicodeWidthChar;

use crate::printing::escape::visible;
use crate::source::{Source, Span};

/// In bytes: the longest line shown whole, and how much of a longer one is shown around a label.
const LONGEST_LINE: u32 = 200;
const MARGIN: u32 = 50;

pub(super) struct Excerpt<'a> {
    path: &'a str,
    text: String,
    /// Where each line of the file, by its index from 0, stands in `text`.
    lines: BTreeMap<usize, Range<usize>>,
    /// The main label's column in the file.
    column: usize,
}

impl<'a> Excerpt<'a> {
    pub fn empty(path: &'a str) -> Self {
        Self { path, text: String::new(), lines: BTreeMap::new(), column: 1 }
    }

    /// Copies in the line that each span starts on, and returns where the spans are in the copy.
    pub fn show(&mut self, source: &Source, spans: &[Span]) -> Vec<Range<usize>> {
        self.column = source.position(spans[0].start).column as usize;
        let mut spans_by_line: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        for (index, span) in spans.iter().enumerate() {
            let line = source.position(span.start).line;
            spans_by_line.entry(line).or_default().push(index);
            // codespan-reporting also prints a single line that lies between two labels.
            spans_by_line.entry(line + 1).or_default();
        }
        let mut ranges = vec![0..0; spans.len()];
        for (number, indexes) in spans_by_line {
            let line = source.line(number);
            let starts: Vec<u32> = indexes.iter().map(|&index| spans[index].start).collect();
            let line_start = self.text.len();
            let copied = self.copy_line(source.text(), line, &starts);
            let translate =
                |offset: u32| copied[copied.partition_point(|&(at, _)| at < offset).min(copied.len() - 1)].1;
            for index in indexes {
                ranges[index] = translate(spans[index].start)..translate(spans[index].end);
            }
            self.text.push('\n');
            self.lines.insert(number as usize - 1, line_start..self.text.len());
        }
        ranges
    }

    /// Returns, for each character copied and for the end, its offset in the file and in the copy.
    fn copy_line(&mut self, text: &str, line: Span, label_starts: &[u32]) -> Vec<(u32, usize)> {
        let around = |&start: &u32| Span::new(start.saturating_sub(MARGIN), start + 2 * MARGIN);
        let mut windows: Vec<Span> = label_starts.iter().map(around).collect();
        if line.end - line.start <= LONGEST_LINE || windows.is_empty() {
            windows = vec![Span::new(line.start, line.start + LONGEST_LINE)];
        }
        windows.sort();
        let mut copied = Vec::new();
        let mut at = line.start;
        for window in windows {
            if window.start > at {
                self.text.push('…');
                at = (window.start..)
                    .find(|&start| text.is_char_boundary(start as usize))
                    .unwrap_or(line.end)
                    .min(line.end);
            }
            for character in text[Span::new(at, line.end)].chars() {
                if at >= window.end {
                    break;
                }
                copied.push((at, self.text.len()));
                let shown = if character == '\t' { character } else { visible(character) };
                // A lone accent or an invisible character takes no column, so it would get no caret.
                if shown.width() == Some(0) && label_starts.contains(&at) {
                    self.text.push('◌');
                }
                self.text.push(shown);
                at += character.len_utf8() as u32;
            }
        }
        copied.push((at, self.text.len()));
        if at < line.end {
            self.text.push('…');
        }
        copied
    }
}

impl<'a> Files<'a> for Excerpt<'a> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, _: ()) -> Result<&'a str, Error> {
        Ok(self.path)
    }

    fn source(&'a self, _: ()) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&self, _: (), offset: usize) -> Result<usize, Error> {
        let line = self.lines.iter().find(|(_, range)| range.contains(&offset));
        line.map(|(&index, _)| index).ok_or(Error::IndexTooLarge { given: offset, max: self.text.len() })
    }

    fn line_range(&self, _: (), index: usize) -> Result<Range<usize>, Error> {
        self.lines.get(&index).cloned().ok_or(Error::LineTooLarge { given: index, max: self.lines.len() })
    }

    fn column_number(&self, _: (), _: usize, _: usize) -> Result<usize, Error> {
        Ok(self.column)
    }
}
