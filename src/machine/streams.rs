//! A running program's input and output.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytes;

use super::Stop;
use super::history::History;
use crate::diagnostics::problems::running::{Fault, Wanted};

/// How much of an input that is not a number a message quotes.
const LONGEST_WORD: usize = 64;

pub(crate) struct Streams<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    output: &'a mut dyn Write,
    /// How many more bytes may be written.
    room: usize,
    has_read: bool,
    /// While there is one, it gets all that is written.
    pub copy: Option<Vec<u8>>,
    pub(super) history: History,
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

impl<'a> Streams<'a> {
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write, room: usize) -> Self {
        Self {
            input: BufReader::new(Box::new(input)),
            output,
            room,
            has_read: false,
            copy: None,
            history: History::default(),
        }
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        self.output.flush().map_err(Stop::Output)
    }

    fn peek(&mut self) -> Result<Option<u8>, Stop> {
        while self.input.buffer().is_empty() {
            // A prompt must show before the program waits.
            self.flush()?;
            match self.input.fill_buf() {
                Ok([]) => return Ok(None),
                Err(error) if error.kind() != ErrorKind::Interrupted => return Err(Stop::Input(error)),
                _ => {}
            }
        }
        Ok(self.input.buffer().first().copied())
    }

    fn take_if(&mut self, is_wanted: impl Fn(u8) -> bool) -> Result<Option<u8>, Stop> {
        let byte = self.peek()?.filter(|&byte| is_wanted(byte));
        self.input.consume(byte.is_some().into());
        Ok(byte)
    }

    /// Notepad and PowerShell start a text with a mark that nobody typed, and may save it as UTF-16.
    /// Only what has arrived is looked at, since someone who types `5` and Enter must not be waited for.
    fn handle_byte_order_mark(&mut self) -> Result<(), Stop> {
        if std::mem::replace(&mut self.has_read, true) {
            return Ok(());
        }
        self.peek()?;
        match Encoding::for_bom(self.input.buffer()) {
            Some((encoding, length)) if encoding == UTF_8 => self.input.consume(length),
            Some(_) => {
                let utf16 = std::mem::replace(&mut self.input, BufReader::new(Box::new(io::empty())));
                self.input = BufReader::new(Box::new(DecodeReaderBytes::new(utf16)));
            }
            None => {}
        }
        Ok(())
    }

    pub fn read_char(&mut self) -> Result<i32, Stop> {
        self.read(Self::take_char)
    }

    pub fn read_integer(&mut self) -> Result<i32, Stop> {
        self.read(Self::take_integer)
    }

    fn read(&mut self, take: impl FnOnce(&mut Self) -> Result<i32, Stop>) -> Result<i32, Stop> {
        if let Some(value) = self.history.read_again() {
            return Ok(value);
        }
        self.handle_byte_order_mark()?;
        let value = take(self)?;
        self.history.add_input(value);
        Ok(value)
    }

    fn take_char(&mut self) -> Result<i32, Stop> {
        Ok(self.take_if(|_| true)?.ok_or(Fault::InputEnded(Wanted::Character))?.into())
    }

    fn take_integer(&mut self) -> Result<i32, Stop> {
        while self.take_if(is_space)?.is_some() {}
        self.peek()?.ok_or(Fault::InputEnded(Wanted::Number))?;
        let sign = self.take_if(|byte| matches!(byte, b'+' | b'-'))?;
        let (mut word, mut magnitude) = (Vec::from_iter(sign), None);
        while let Some(digit) = self.take_if(|byte| byte.is_ascii_digit())? {
            magnitude = Some(magnitude.unwrap_or(0i64).saturating_mul(10).saturating_add((digit - b'0').into()));
            word.extend((word.len() < LONGEST_WORD).then_some(digit));
        }
        let text = |word: &[u8]| String::from_utf8_lossy(word).into_owned();
        let Some(magnitude) = magnitude else {
            word.extend(self.input.buffer().iter().take(LONGEST_WORD).take_while(|&&byte| !is_space(byte)));
            return Err(Fault::NotANumber(text(&word)).into());
        };
        let number = if sign == Some(b'-') { -magnitude } else { magnitude };
        number.try_into().map_err(|_| Fault::NumberTooLarge(text(&word)).into())
    }

    /// Writes as much as the limit allows.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        if !self.history.add_output(bytes.len()) {
            return Ok(());
        }
        let allowed = bytes.len().min(self.room);
        self.room -= allowed;
        self.copy.iter_mut().for_each(|copy| copy.extend(&bytes[..allowed]));
        self.output.write_all(&bytes[..allowed]).map_err(Stop::Output)?;
        if allowed < bytes.len() { Err(Fault::TooMuchOutput.into()) } else { Ok(()) }
    }

    pub fn write_integer(&mut self, number: i32) -> Result<(), Stop> {
        self.write(itoa::Buffer::new().format(number).as_bytes())
    }
}
