//! A name by which the teacher picks a project, an archive or a program.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::archive_stem;

pub(crate) struct Wish {
    pub text: String,
    has_fitted: AtomicBool,
}

impl Wish {
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), has_fitted: AtomicBool::new(false) }
    }

    /// Whether its parts occur in a row in `path`. Letter case, accents and an archive's ending do not count.
    pub fn fits(&self, path: &Path) -> bool {
        let plain = |part: &str| deunicode::deunicode(archive_stem(part).unwrap_or(part)).to_lowercase();
        let wished: Vec<String> =
            self.text.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).map(plain).collect();
        let parts: Vec<String> = path.iter().map(|part| plain(&part.to_string_lossy())).collect();
        let fits = !wished.is_empty() && parts.windows(wished.len()).any(|row| row == wished);
        self.has_fitted.fetch_or(fits, Ordering::Relaxed);
        fits
    }

    /// In any submission so far.
    pub fn has_fitted(&self) -> bool {
        self.has_fitted.load(Ordering::Relaxed)
    }
}
