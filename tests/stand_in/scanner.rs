use crate::{Stop, planted};

const KEYWORDS: &str =
    "PROGRAM CONST TYPE VAR INTEGER CHAR ARRAY OF FUNCTION PROCEDURE BEGIN END CALL IF THEN ELSE WHILE DO FOR TO";
/// The longer ones first.
const SYMBOLS: &str = ":= ASSIGN != NEQ <= LE >= GE (. LSEL .) RSEL ; SEMICOLON : COLON . PERIOD , COMMA = EQ < LT \
                       > GT + PLUS - MINUS * TIMES / SLASH ( LPAR ) RPAR";

#[derive(Clone, Default)]
pub struct Token {
    /// A keyword or symbol; `ident`, `number` or `char`; empty at the end of the file.
    pub kind: &'static str,
    pub text: String,
    place: (usize, usize),
    label: String,
}

impl Token {
    pub fn line(&self) -> String {
        self.says(&self.label)
    }

    pub fn says(&self, message: &str) -> String {
        let (line, column) = match self.place {
            (line, column) if planted("columns count from 0") => (line, column as isize - 1),
            (line, _) if planted("garbles the place of ;") && self.kind == ";" => (line + 1, -1),
            (line, column) => (line, column as isize),
        };
        format!("{line}-{column}:{message}\n")
    }
}

pub struct Scanner {
    bytes: Vec<u8>,
    offset: usize,
    echoed: usize,
    place: (usize, usize),
}

impl Scanner {
    pub fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, offset: 0, echoed: 0, place: (1, 1) }
    }

    pub fn list(mut self, output: &mut String) -> Result<(), Stop> {
        loop {
            let token = self.next();
            *output += &self.echo();
            match token? {
                Token { kind: "", .. } => return Ok(()),
                token => *output += &token.line(),
            }
        }
    }

    /// What a reader that prints each character, and is always one ahead, has printed since the last call.
    pub fn echo(&mut self) -> String {
        let end = if planted("echoes the program") { self.bytes.len().min(self.offset + 1) } else { 0 };
        String::from_utf8_lossy(&self.bytes[std::mem::replace(&mut self.echoed, end)..end]).into_owned()
    }

    fn rest(&self) -> &[u8] {
        &self.bytes[self.offset..]
    }

    fn take(&mut self, length: usize) -> String {
        let taken = self.rest()[..length].to_vec();
        for byte in &taken {
            self.place = match byte {
                b'\n' => (self.place.0 + 1, 1),
                b'\r' if planted("CR counted as a line") => (self.place.0 + 1, 1),
                b'\t' if planted("tab counted as four columns") => (self.place.0, self.place.1 + 4),
                _ => (self.place.0, self.place.1 + 1),
            };
        }
        self.offset += length;
        String::from_utf8_lossy(&taken).into_owned()
    }

    fn run_of(&self, test: fn(&u8) -> bool) -> usize {
        self.rest().iter().take_while(|byte| test(byte)).count()
    }

    fn here(&self) -> Token {
        Token { place: self.place, ..Token::default() }
    }

    fn skip_comment(&mut self) -> Result<(), Stop> {
        let line = self.place.0;
        self.take(if planted("(*) taken for a whole comment") { 1 } else { 2 });
        let close = self.rest().windows(2).position(|pair| pair == b"*)");
        self.take(close.map_or(self.rest().len(), |at| at + 2));
        if planted("column off by one after a comment") {
            self.place.1 -= 1;
        }
        if planted("lines in a comment not counted") {
            self.place.0 = line;
        }
        if close.is_none() && !planted("open comment accepted") {
            return Err(self.here().says("the comment never ends"));
        }
        Ok(())
    }

    pub fn next(&mut self) -> Result<Token, Stop> {
        self.take(self.run_of(u8::is_ascii_whitespace));
        let start = self.here();
        let (kind, length, mut label) = match *self.rest() {
            [] => return Ok(start),
            [b'(', b'*', ..] => return self.skip_comment().and_then(|()| self.next()),
            [b'0'..=b'9', ..] => ("number", self.run_of(u8::is_ascii_digit), "TK_NUMBER".to_owned()),
            [b'\'', b'\'', ..] if planted("quote refused as a character") => return Err(start.says("empty character")),
            [b'\'', _, b'\'', ..] => ("char", 3, "TK_CHAR".to_owned()),
            [first, ..] if first.is_ascii_alphabetic() => self.word().ok_or_else(|| start.says("name too long"))?,
            _ => self.symbol().ok_or_else(|| start.says("what is this character?"))?,
        };
        let mut text = self.take(length);
        if kind == "number" && planted("leading zeros dropped") {
            text = text.parse::<u64>().unwrap().to_string();
        }
        if kind == "ident" && planted("names in capitals") {
            text = text.to_uppercase();
        }
        if label.starts_with("TK_") {
            label += &format!("({text})");
        }
        Ok(Token { kind, text, label, ..start })
    }

    fn word(&self) -> Option<(&'static str, usize, String)> {
        let length = self.run_of(if planted("no digits in names") {
            u8::is_ascii_alphabetic
        } else {
            u8::is_ascii_alphanumeric
        });
        let word = &self.rest()[..length];
        let is_it = |keyword: &&str| {
            keyword.as_bytes() == word
                || !planted("keywords only in capitals") && word.eq_ignore_ascii_case(keyword.as_bytes())
        };
        let longest = 15 + usize::from(planted("names of 16 accepted")) - usize::from(planted("names of 15 refused"));
        match KEYWORDS.split(' ').find(is_it) {
            Some(keyword) => Some((keyword, length, format!("KW_{keyword}"))),
            None => (length <= longest).then(|| ("ident", length, "TK_IDENT".to_owned())),
        }
    }

    fn symbol(&self) -> Option<(&'static str, usize, String)> {
        let table: Vec<&str> = SYMBOLS.split(' ').collect();
        let pair = table.chunks(2).find(|pair| self.rest().starts_with(pair[0].as_bytes()))?;
        let name = match pair[0] {
            "<=" if planted("<= scanned as <") => "LT",
            ":" if planted(": scanned as ;") => "SEMICOLON",
            _ => pair[1],
        };
        Some((pair[0], pair[0].len(), format!("SB_{name}")))
    }
}
