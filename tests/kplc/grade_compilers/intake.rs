//! Archives as students hand them in.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use super::{Class, SCANNER};

type Files<'a> = &'a [(&'a str, &'a [u8])];

const PROJECT: Files = &[
    ("Bài tập 1/slides.pdf", b"%PDF"),
    ("Bài tập 1/mã nguồn/scanner.c", SCANNER.as_bytes()),
    ("__MACOSX/Bài tập 1/mã nguồn/._scanner.c", b"int main() { TK_IDENT"),
];

pub(crate) fn zip(files: Files) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn tar(files: Files) -> Vec<u8> {
    let mut tar = tar::Builder::new(Vec::new());
    for (name, content) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        header.set_mode(0o644);
        tar.append_data(&mut header, name, *content).unwrap();
    }
    tar.into_inner().unwrap()
}

fn filled<W: Write>(mut writer: W, bytes: &[u8]) -> W {
    writer.write_all(bytes).unwrap();
    writer
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    filled(flate2::write::GzEncoder::new(Vec::new(), Default::default()), bytes).finish().unwrap()
}

fn grade(archives: &[(&str, Vec<u8>)]) -> (Class<'static>, String) {
    let class = Class::new(&[]);
    archives.iter().for_each(|(name, bytes)| class.write(&format!("class/{name}"), bytes));
    let lines = class.build_and_grade(&["cc"], &[]);
    (class, lines)
}

#[test]
fn every_kind_of_archive_opens_also_inside_another() {
    let plain = tar(PROJECT);
    let xz = lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    let (_, lines) = grade(&[
        ("Nguyễn Văn Đức.zip", zip(PROJECT)),
        ("backslashes.ZIP", zip(&[("lab\\", b""), ("lab\\scanner.c", SCANNER.as_bytes())])),
        (
            "bzip2.tar.bz2",
            filled(bzip2::write::BzEncoder::new(Vec::new(), Default::default()), &plain).finish().unwrap(),
        ),
        ("folder/upload.zip", zip(PROJECT)),
        ("folder/tests.rar", b"Rar!\x1a\x07".to_vec()),
        ("gzip.tgz", gzip(&plain)),
        ("nested.zip", zip(&[("week 1/lab.tar.gz", &gzip(&tar(&[("again.zip", &zip(PROJECT))])))])),
        ("one file.c", SCANNER.into()),
        ("plain.tar", plain.clone()),
        ("unpacked/scanner.c", SCANNER.into()),
        ("unpacked/old.zip", zip(PROJECT)),
        ("xz.tar.xz", filled(xz, &plain).finish().unwrap()),
        ("zstd.tar.zst", ruzstd::encoding::compress_to_vec(&plain[..], ruzstd::encoding::CompressionLevel::Fastest)),
    ]);
    insta::assert_snapshot!(lines);
}

#[test]
fn a_bad_archive_costs_only_its_student_and_says_what_to_do() {
    let (whole, packed) = (zip(PROJECT), gzip(&tar(PROJECT)));
    let names: Vec<String> = (0..=20_000).map(|number| format!("{number}/")).collect();
    let (_, lines) = grade(&[
        ("cut short.zip", whole[..whole.len() / 2].to_vec()),
        ("cut short too.tar.gz", packed[..packed.len() / 2].to_vec()),
        ("empty.zip", Vec::new()),
        ("good.zip", whole.clone()),
        ("in a folder/lab.7z", b"7z\xbc\xaf\x27\x1c".to_vec()),
        ("rar.rar", b"Rar!\x1a\x07".to_vec()),
        ("renamed.zip", b"Rar!\x1a\x07".to_vec()),
        ("too deep.zip", (0..4).fold(whole, |inner, _| zip(&[("inner.zip", &inner)]))),
        ("too many.tar", tar(&names.iter().map(|name| (&**name, &b""[..])).collect::<Vec<_>>())),
    ]);
    insta::assert_snapshot!(lines);
}

#[test]
fn a_submission_is_copied_only_up_to_the_limit() {
    let class = Class::new(&[]);
    class.write("class/a/scanner.c", SCANNER);
    std::fs::File::create(class.root.path().join("class/a/data.txt")).unwrap().set_len(513 << 20).unwrap();
    assert_eq!(
        class.build_and_grade(&["cc"], &[]),
        "a 0: the submission holds more than 512 MiB; hand in only the source\n"
    );
}

#[test]
fn unpacking_stays_inside_its_folder() {
    let outside = tempfile::tempdir().unwrap();
    let [absolute, climbing] =
        ["", &"../".repeat(12)].map(|start| format!("{start}{}/a.txt", outside.path().display()));
    let mut linking = tar::Builder::new(Vec::new());
    let mut link = tar::Header::new_gnu();
    link.set_entry_type(tar::EntryType::Symlink);
    link.set_size(0);
    link.set_mode(0o777);
    linking.append_link(&mut link, "link", outside.path()).unwrap();
    let linking = [linking.get_ref().clone(), tar(&[("link/scanner.c", SCANNER.as_bytes())])].concat();
    let (_, lines) = grade(&[
        ("links.tar", linking),
        ("names.zip", zip(&[(&absolute, b""), (&climbing, b""), ("../lab/scanner.c", SCANNER.as_bytes())])),
    ]);
    assert!(lines.contains("links 2: built link ") && lines.contains("names 2: built lab "), "{lines}");
    assert_eq!(outside.path().read_dir().unwrap().count(), 0);
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest)
}

/// A zip of `scanner.c` whose data is already compressed, with the number of its method.
fn zip_with_method(method: u8, compressed: &[u8]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("scanner.c", SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored))
        .unwrap();
    let mut bytes = filled(zip, compressed).finish().unwrap().into_inner();
    let mut checksum = flate2::Crc::new();
    checksum.update(SCANNER.as_bytes());
    let directory = bytes.windows(4).rposition(|it| it == b"PK\x01\x02").unwrap();
    for method_at in [8, directory + 10] {
        bytes[method_at] = method;
        bytes[method_at + 6..][..4].copy_from_slice(&checksum.sum().to_le_bytes());
        bytes[method_at + 14..][..4].copy_from_slice(&checksum.amount().to_le_bytes());
    }
    bytes
}

#[test]
fn a_sound_archive_is_never_called_damaged() {
    let plain = tar(PROJECT);
    let (first, second) = plain.split_at(700);
    let padded = |bytes: Vec<u8>| [bytes, vec![0; 70_001]].concat();
    let xz = |bytes| {
        filled(lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap(), bytes)
            .finish()
            .unwrap()
    };
    let bzip2 = |bytes| filled(bzip2::write::BzEncoder::new(Vec::new(), Default::default()), bytes).finish().unwrap();
    let lzma = lzma_rust2::LzmaWriter::new_use_header(Vec::new(), &lzma_rust2::LzmaOptions::with_preset(0), None);
    let lzma = filled(lzma.unwrap(), SCANNER.as_bytes()).finish().unwrap();
    let skippable_frame = b"\x50\x2a\x4d\x18\x02\0\0\0ab".to_vec();
    let archives = [
        ("a.tar.gz", padded([gzip(first), gzip(second)].concat())),
        ("b.tar.bz2", padded([bzip2(first), bzip2(second)].concat())),
        ("c.tar.xz", padded([xz(first), xz(second)].concat())),
        ("d.tar.zst", padded([skippable_frame, zstd(first), zstd(second)].concat())),
        ("e.zip", padded(zip(PROJECT))),
        ("f.zip", zip_with_method(14, &[&[9, 20, 5, 0], &lzma[..5], &lzma[13..]].concat())),
        ("g.zip", zip_with_method(93, &zstd(SCANNER.as_bytes()))),
        ("h.zip", zip_with_method(95, &xz(SCANNER.as_bytes()))),
    ];
    let (_, lines) = grade(&archives);
    assert_eq!(lines.matches(" 2: built").count(), archives.len(), "{lines}");
    let (_, lines) =
        grade(&[("ppmd.zip", zip_with_method(98, b"")), ("wrong.zip", zip_with_method(93, &zstd(b"int")))]);
    assert!(
        lines.contains("ppmd 0: a zip with this kind of compression cannot")
            && lines.contains("wrong 0: the archive is damaged"),
        "{lines}"
    );
}
