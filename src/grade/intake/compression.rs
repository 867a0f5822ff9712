//! Decompresses a file, or one entry of a zip.

use std::io::{self, BufRead, Read};

use ruzstd::decoding::StreamingDecoder;

/// How much memory a decoder may use for its dictionary.
const LARGEST_DICTIONARY: u32 = 256 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

/// Takes the bytes that a decoder gives.
pub(super) type Sink<'a> = &'a mut dyn FnMut(&mut dyn Read) -> io::Result<()>;

impl Compression {
    /// By the first bytes of the data.
    pub fn detect(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            _ if start.starts_with(&[0x28, 0xb5, 0x2f, 0xfd]) || is_skippable_frame(start) => Some(Self::Zstd),
            _ => None,
        }
    }

    /// A file may hold several compressed streams in a row. As in `gzip`, whatever else follows them is ignored.
    pub fn decompress(self, input: &mut dyn BufRead, sink: Sink) -> io::Result<()> {
        loop {
            // The xz format allows zeros between its streams.
            while let zeros @ 1.. = input.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
                input.consume(zeros);
            }
            let mut start = Vec::new();
            input.take(8).read_to_end(&mut start)?;
            if Self::detect(&start) != Some(self) {
                return Ok(());
            }
            self.decompress_stream(&start, input, sink)?;
        }
    }

    fn decompress_stream(self, start: &[u8], rest: &mut dyn BufRead, sink: Sink) -> io::Result<()> {
        if let [_, _, _, _, a, b, c, d] = *start
            && is_skippable_frame(start)
        {
            return io::copy(&mut rest.take(u32::from_le_bytes([a, b, c, d]).into()), &mut io::sink()).map(drop);
        }
        let input = start.chain(rest);
        match self {
            Self::Gzip => sink(&mut flate2::bufread::GzDecoder::new(input)),
            Self::Bzip2 => sink(&mut bzip2::bufread::BzDecoder::new(input)),
            Self::Xz => sink(&mut lzma_rust2::XzReader::new_mem_limit(input, false, LARGEST_DICTIONARY >> 10)),
            Self::Zstd => {
                let decoder = StreamingDecoder::new_with_max_window_size(input, LARGEST_DICTIONARY.into());
                sink(&mut decoder.map_err(io::Error::other)?)
            }
        }
    }
}

/// A frame of zstd that holds no data, such as the index that `pzstd` writes.
fn is_skippable_frame(start: &[u8]) -> bool {
    matches!(start, [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..])
}

/// LZMA as a zip stores it: four bytes about the encoder, the properties, the size of the dictionary, and the data.
pub(super) fn decompress_zip_lzma(input: &mut dyn Read, size: u64, sink: Sink) -> io::Result<()> {
    let mut header = [0; 9];
    input.read_exact(&mut header)?;
    let [_, _, _, _, properties, dictionary @ ..] = header;
    let dictionary = u32::from_le_bytes(dictionary).min(LARGEST_DICTIONARY);
    let mut decoder = lzma_rust2::LzmaReader::new_with_props(input, size, properties, dictionary, None)?;
    decoder.set_relaxed_end_condition(true);
    sink(&mut decoder)
}
