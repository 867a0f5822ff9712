//! Unpacks zip and tar archives. No link is ever made, and no name leads out of the folder.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::{Component, Path, PathBuf};

use zip::read::ZipFile;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::compression::{Compression, decompress_zip_lzma};
use super::copy::{Copier, MOST_BYTES};
use super::error::{IntakeError, refusal};

/// The longer ones first.
const EXTENSIONS: &str = ".tar.gz .tar.bz2 .tar.xz .tar.zst .tgz .tbz2 .txz .tzst .tar .zip.gz .zip .rar .7z";
const TAR_HEADER_SIZE: usize = 512;

type Zip = ZipArchive<BufReader<File>>;
/// Gives the path to which an entry is unpacked, or `None` to leave it out.
pub(super) type Rename<'a> = &'a dyn Fn(&Path) -> Option<PathBuf>;

/// A name without its extension, if that is an archive's.
pub(crate) fn archive_stem(name: &str) -> Option<&str> {
    let extension = EXTENSIONS.split(' ').find(|extension| name.to_ascii_lowercase().ends_with(extension))?;
    Some(&name[..name.len() - extension.len()])
}

enum Format {
    Zip,
    Tar,
    Compressed(Compression),
    Unsupported(&'static str),
}

/// Goes by the content, since students rename a RAR when they are asked for a zip.
fn format_of(file: &mut File) -> io::Result<Option<Format>> {
    let mut start = Vec::new();
    file.rewind()?;
    file.take(TAR_HEADER_SIZE as u64).read_to_end(&mut start)?;
    file.rewind()?;
    Ok(match start[..] {
        _ if is_tar_header(&start) => Some(Format::Tar),
        [b'P', b'K', 1..=8, ..] => Some(Format::Zip),
        [b'R', b'a', b'r', b'!', ..] => Some(Format::Unsupported("RAR")),
        [b'7', b'z', 0xbc, 0xaf, ..] => Some(Format::Unsupported("7z")),
        _ => Compression::detect(&start).map(Format::Compressed),
    })
}

/// The oldest format of tar has no signature, and is known by its checksum.
fn is_tar_header(start: &[u8]) -> bool {
    if start.len() != TAR_HEADER_SIZE {
        return false;
    }
    let header = tar::Header::from_byte_slice(start);
    let mut recomputed = header.clone();
    recomputed.set_cksum();
    let has_checksum = header.cksum().is_ok_and(|sum| recomputed.cksum().is_ok_and(|it| it == sum));
    has_checksum || header.as_ustar().is_some() || header.as_gnu().is_some()
}

pub(crate) fn is_archive(path: &Path) -> io::Result<bool> {
    Ok(archive_stem(&path.to_string_lossy()).is_some() || format_of(&mut File::open(path)?)?.is_some())
}

/// The paths of the entries of a zip. `None` for any other file.
pub(super) fn list_zip(path: &Path) -> Option<Vec<PathBuf>> {
    let mut file = File::open(path).ok()?;
    let Ok(Some(Format::Zip)) = format_of(&mut file) else { return None };
    let zip = open_zip(file).ok()?;
    Some(entry_names(&zip).ok()?.iter().filter_map(|name| safe_path(name)).collect())
}

pub(super) fn unpack(archive: &Path, target: &Path, rename: Rename, copier: &mut Copier) -> Result<(), IntakeError> {
    let mut unpacker = Unpacker { target, rename, copier };
    let scratch = tempfile::tempfile()?;
    let unpacked = File::open(archive).and_then(|file| unpacker.unpack(file, Some(scratch)));
    let explain = |cause| format!("the archive is damaged ({cause}); ask for it again");
    unpacked.map_err(|error| IntakeError::reading(error, explain))
}

struct Unpacker<'a> {
    target: &'a Path,
    rename: Rename<'a>,
    copier: &'a mut Copier,
}

impl Unpacker<'_> {
    /// `scratch` takes what is under a layer of compression, of which there may be one.
    fn unpack(&mut self, mut file: File, scratch: Option<File>) -> io::Result<()> {
        match (format_of(&mut file)?, scratch) {
            (Some(Format::Zip), _) => self.unpack_zip(file).or_else(|error| match error {
                ZipError::UnsupportedArchive(_) => refuse("a zip of this kind"),
                ZipError::Io(error) => Err(error),
                error => Err(io::Error::other(error)),
            }),
            (Some(Format::Tar), _) => self.unpack_tar(file),
            (Some(Format::Unsupported(name)), _) => refuse(&format!("a {name} archive")),
            (Some(Format::Compressed(compression)), Some(mut scratch)) => {
                compression.decompress(&mut BufReader::new(file), &mut |data| self.copier.write(data, &mut scratch))?;
                self.unpack(scratch, None)
            }
            _ if file.metadata()?.len() == 0 => Err(refusal("the archive is empty; ask for it again".to_owned())),
            _ => refuse("a file that holds neither a zip nor a tar"),
        }
    }

    fn path_for(&self, name: &str) -> Option<PathBuf> {
        (self.rename)(&safe_path(name)?)
    }

    fn unpack_zip(&mut self, file: File) -> Result<(), ZipError> {
        let mut zip = open_zip(file)?;
        for (index, name) in entry_names(&zip)?.iter().enumerate() {
            match self.path_for(name) {
                Some(path) if name.ends_with(['/', '\\']) => self.copier.add_folder(self.target, &path)?,
                Some(path) => self.unpack_zip_entry(&mut zip, index, &path)?,
                None => {}
            }
        }
        Ok(())
    }

    fn unpack_zip_entry(&mut self, zip: &mut Zip, index: usize, path: &Path) -> Result<(), ZipError> {
        let mut raw = zip.by_index_raw(index)?;
        let is_executable = raw.unix_mode().is_some_and(|mode| mode & 0o100 != 0);
        if raw.is_symlink() {
            return Ok(());
        }
        if raw.encrypted() {
            return Ok(refuse("a zip with a password")?);
        }
        if zip::SUPPORTED_COMPRESSION_METHODS.contains(&raw.compression()) {
            drop(raw);
            return Ok(self.copier.add_file(self.target, path, &mut zip.by_index(index)?, is_executable)?);
        }
        let mut data = self.decompress_rare_method(&mut raw)?;
        Ok(self.copier.add_file(self.target, path, &mut data, is_executable)?)
    }

    /// For the methods that the zip crate could only read with a C library, or with a second copy of our decoder.
    fn decompress_rare_method(&mut self, raw: &mut ZipFile<BufReader<File>>) -> io::Result<File> {
        let (method, size, checksum) = (raw.compression(), raw.size(), raw.crc32());
        let mut output = flate2::CrcWriter::new(tempfile::tempfile()?);
        let (input, sink) = (&mut BufReader::new(raw), &mut |data: &mut dyn Read| self.copier.write(data, &mut output));
        if method == CompressionMethod::LZMA {
            decompress_zip_lzma(input, size, sink)?;
        } else if method == CompressionMethod::XZ {
            Compression::Xz.decompress(input, sink)?;
        } else if method == CompressionMethod::ZSTD {
            Compression::Zstd.decompress(input, sink)?;
        } else {
            refuse("a zip with this kind of compression")?;
        }
        if output.crc().sum() != checksum {
            return Err(io::Error::other("a checksum is wrong"));
        }
        let mut file = output.into_inner();
        file.rewind()?;
        Ok(file)
    }

    fn unpack_tar(&mut self, file: File) -> io::Result<()> {
        for entry in tar::Archive::new(BufReader::new(file)).entries()? {
            let mut entry = entry?;
            let (kind, name) = (entry.header().entry_type(), String::from_utf8_lossy(&entry.path_bytes()).into_owned());
            let is_executable = entry.header().mode().is_ok_and(|mode| mode & 0o100 != 0);
            match self.path_for(&name) {
                Some(path) if kind.is_dir() || name.ends_with('/') => self.copier.add_folder(self.target, &path)?,
                Some(path) if kind.is_file() => self.copier.add_file(self.target, &path, &mut entry, is_executable)?,
                _ => {}
            }
        }
        Ok(())
    }
}

/// The directory of a zip is only looked for near the end of the file, so a long run of zeros after it is cut off.
fn open_zip(mut file: File) -> Result<Zip, ZipError> {
    /// The last record of a zip, which may itself end with zeros.
    const END_RECORD_SIZE: u64 = 22;
    if let Ok(zip) = ZipArchive::new(BufReader::new(file.try_clone()?)) {
        return Ok(zip);
    }
    file.rewind()?;
    let mut end = 0;
    for (byte, position) in BufReader::new(&file).bytes().zip(1..=MOST_BYTES) {
        if byte? != 0 {
            end = position;
        }
    }
    file.rewind()?;
    let mut trimmed = tempfile::tempfile()?;
    io::copy(&mut file.take(end + END_RECORD_SIZE), &mut trimmed)?;
    ZipArchive::new(BufReader::new(trimmed))
}

fn refuse(what: &str) -> io::Result<()> {
    Err(refusal(format!("{what} cannot be opened; unpack it by hand, or ask for a plain zip")))
}

/// Many tools write names in UTF-8 without saying so.
fn entry_names(zip: &Zip) -> Result<Vec<String>, ZipError> {
    let names = zip.file_names_raw().zip(zip.file_names());
    names.map(|(raw, decoded)| str::from_utf8(raw).map(Into::into).or(decoded).map(String::from)).collect()
}

/// The ordinary components of a name: no root, no drive and no `..`. Windows writes `\` between them.
fn safe_path(name: &str) -> Option<PathBuf> {
    let parts =
        name.split(['/', '\\']).filter(|part| !part.ends_with(':')).flat_map(|part| Path::new(part).components());
    let path: PathBuf = parts.filter(|part| matches!(part, Component::Normal(_))).collect();
    path.file_name().is_some().then_some(path)
}
