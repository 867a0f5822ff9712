//! Unpacks zip and tar archives. No link is ever made, and no name leads out of the folder.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::{Component, Path, PathBuf};

use zip::ZipArchive;
use zip::result::ZipError;

use super::copy::Copier;
use super::{Trouble, refusal};

/// The longer ones first.
const ENDINGS: &str = ".tar.gz .tar.bz2 .tar.xz .tar.zst .tgz .tbz2 .txz .tar .zip.gz .zip .rar .7z";
const XZ_MEMORY_KIB: u32 = 256 << 10;

/// A name without its ending, if that is an archive's.
pub(crate) fn archive_stem(name: &str) -> Option<&str> {
    let ending = ENDINGS.split(' ').find(|ending| name.to_ascii_lowercase().ends_with(ending))?;
    Some(&name[..name.len() - ending.len()])
}

enum Format {
    Zip,
    Tar,
    Compressed(Compression),
    Unsupported(&'static str),
}

enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

/// Goes by the content, since students rename a RAR when they are asked for a zip.
fn format_of(file: &mut File) -> io::Result<Option<Format>> {
    const TAR_MARK_AT: usize = 257;
    let mut start = Vec::new();
    file.rewind()?;
    file.take(512).read_to_end(&mut start)?;
    file.rewind()?;
    Ok(Some(match start[..] {
        _ if start.get(TAR_MARK_AT..).is_some_and(|rest| rest.starts_with(b"ustar")) => Format::Tar,
        [b'P', b'K', 1..=8, ..] => Format::Zip,
        [0x1f, 0x8b, ..] => Format::Compressed(Compression::Gzip),
        [b'B', b'Z', b'h', ..] => Format::Compressed(Compression::Bzip2),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => Format::Compressed(Compression::Xz),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => Format::Compressed(Compression::Zstd),
        [b'R', b'a', b'r', b'!', ..] => Format::Unsupported("RAR"),
        [b'7', b'z', 0xbc, 0xaf, ..] => Format::Unsupported("7z"),
        _ => return Ok(None),
    }))
}

pub(super) fn is_archive(path: &Path) -> io::Result<bool> {
    Ok(archive_stem(&path.to_string_lossy()).is_some() || format_of(&mut File::open(path)?)?.is_some())
}

pub(super) fn unpack(archive: &Path, target: &Path, copier: &mut Copier) -> Result<(), Trouble> {
    let scratch = tempfile::tempfile()?;
    let unpacked = File::open(archive).and_then(|file| unpack_file(file, Some(scratch), target, copier));
    let explain = |cause| format!("the archive is damaged ({cause}); ask for it again");
    unpacked.map_err(|error| Trouble::reading(error, explain))
}

/// `scratch` takes what is under a layer of compression, of which there may be one.
fn unpack_file(mut file: File, scratch: Option<File>, target: &Path, copier: &mut Copier) -> io::Result<()> {
    match (format_of(&mut file)?, scratch) {
        (Some(Format::Zip), _) => unpack_zip(file, target, copier).or_else(|error| match error {
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => refuse("a zip with a password"),
            ZipError::CompressionMethodNotSupported(_) => refuse("a zip with this kind of compression"),
            ZipError::Io(error) => Err(error),
            error => Err(io::Error::other(error)),
        }),
        (Some(Format::Tar), _) => unpack_tar(file, target, copier),
        (Some(Format::Unsupported(name)), _) => refuse(&format!("a {name} archive")),
        (Some(Format::Compressed(compression)), Some(mut scratch)) => {
            copier.write(&mut decompressed(compression, BufReader::new(file))?, &mut scratch)?;
            unpack_file(scratch, None, target, copier)
        }
        _ => Err(io::Error::other("it holds neither a zip nor a tar")),
    }
}

fn refuse(what: &str) -> io::Result<()> {
    Err(refusal(format!("{what} cannot be opened; unpack it by hand, or ask for a plain zip")))
}

fn decompressed(compression: Compression, file: BufReader<File>) -> io::Result<Box<dyn Read>> {
    Ok(match compression {
        Compression::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(file)),
        Compression::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(file)),
        Compression::Xz => Box::new(lzma_rust2::XzReader::new_mem_limit(file, true, XZ_MEMORY_KIB)),
        Compression::Zstd => Box::new(ruzstd::decoding::StreamingDecoder::new(file).map_err(io::Error::other)?),
    })
}

fn unpack_zip(file: File, target: &Path, copier: &mut Copier) -> Result<(), ZipError> {
    let mut zip = ZipArchive::new(BufReader::new(file))?;
    for index in 0..zip.len() {
        let mut entry = zip.by_index(index)?;
        // Many tools write UTF-8 without saying so.
        let name = str::from_utf8(entry.name_raw()).map(Into::into).or_else(|_| entry.name()).map(String::from)?;
        let can_run = entry.unix_mode().is_some_and(|mode| mode & 0o100 != 0);
        match confined(&name) {
            Some(path) if name.ends_with(['/', '\\']) => copier.add_folder(target, &path)?,
            Some(path) if !entry.is_symlink() => copier.add_file(target, &path, &mut entry, can_run)?,
            _ => {}
        }
    }
    Ok(())
}

fn unpack_tar(file: File, target: &Path, copier: &mut Copier) -> io::Result<()> {
    for entry in tar::Archive::new(BufReader::new(file)).entries()? {
        let mut entry = entry?;
        let (kind, can_run) = (entry.header().entry_type(), entry.header().mode()? & 0o100 != 0);
        match confined(&String::from_utf8_lossy(&entry.path_bytes())) {
            Some(path) if kind.is_dir() => copier.add_folder(target, &path)?,
            Some(path) if kind.is_file() => copier.add_file(target, &path, &mut entry, can_run)?,
            _ => {}
        }
    }
    Ok(())
}

/// The plain parts of a name: no root, no drive and no `..`. Windows writes `\` between them.
fn confined(name: &str) -> Option<PathBuf> {
    let parts =
        name.split(['/', '\\']).filter(|part| !part.ends_with(':')).flat_map(|part| Path::new(part).components());
    let path: PathBuf = parts.filter(|part| matches!(part, Component::Normal(_))).collect();
    path.file_name().is_some().then_some(path)
}
