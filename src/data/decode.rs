//! Bytes to text and back, in whatever encoding a file was saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    pub charset: Charset,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Charset {
    encoding: &'static Encoding,
    byte_order_mark: bool,
}

impl Default for Charset {
    fn default() -> Self {
        Self { encoding: UTF_8, byte_order_mark: false }
    }
}

impl Charset {
    pub fn name(self) -> &'static str {
        self.encoding.name()
    }

    /// `text` in this encoding, or the first character that it cannot hold.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let marked = format!("{}{text}", if self.byte_order_mark { "\u{feff}" } else { "" });
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let unit_bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(marked.encode_utf16().flat_map(unit_bytes).collect());
        }
        match self.encoding.encode(&marked) {
            (bytes, _, false) => Ok(bytes.into_owned()),
            _ => Err(text
                .chars()
                .find(|c| self.encoding.encode(&c.to_string()).2)
                .unwrap_or(char::REPLACEMENT_CHARACTER)),
        }
    }
}

/// The text, or why the bytes are not text. No byte is ever replaced or dropped.
pub fn decode(mut bytes: Vec<u8>) -> Result<Decoded, &'static str> {
    const BINARY: &str = "this is a binary file, not text";
    let marked = Encoding::for_bom(&bytes);
    bytes.drain(..marked.map_or(0, |(_, length)| length));
    let declared = marked.map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(&bytes));
    let convert = |encoding: &'static Encoding, bytes: &[u8]| {
        encoding.decode_without_bom_handling_and_without_replacement(bytes).map(|text| (text.into_owned(), encoding))
    };
    let (text, encoding) = match declared.filter(|&encoding| encoding != UTF_8) {
        Some(utf16) => convert(utf16, &bytes).ok_or(BINARY)?,
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, UTF_8),
            Err(_) if marked.is_some() => return Err("this file is marked as UTF-8 but is not valid UTF-8"),
            Err(error) if is_damaged_utf8(error.as_bytes()) => {
                return Err("this file is UTF-8 in some places but not in others; save it again in one encoding");
            }
            Err(error) => {
                let bytes = error.as_bytes();
                let suspect = &bytes[error.utf8_error().valid_up_to().saturating_sub(256)..];
                convert(guess_code_page(suspect), bytes).or_else(|| convert(WINDOWS_1252, bytes)).ok_or(BINARY)?
            }
        },
    };
    let head = &text.as_bytes()[..text.len().min(4096)];
    let controls = head.iter().filter(|&&byte| byte < b' ' && !b"\t\n\r\x0c\x1b".contains(&byte)).count();
    if text.contains('\0') || controls > 2 + head.len() / 20 {
        return Err(BINARY);
    }
    Ok(Decoded { text, charset: Charset { encoding, byte_order_mark: marked.is_some() } })
}

/// Text in a code page forms a sound UTF-8 sequence now and then, but not more often than not.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let sound = |chunk: std::str::Utf8Chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count();
    let sound: usize = bytes.utf8_chunks().map(sound).sum();
    sound >= 2 && sound > 2 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(256);
    let is_ascii_at = |text: usize| {
        4 * pairs().filter(|pair| pair[1 - text] == 0 && pair[text] >= b'\t').count() > 3 * pairs().count()
    };
    [(0, UTF_16LE), (1, UTF_16BE)].into_iter().find(|&(text, _)| is_ascii_at(text)).map(|(_, encoding)| encoding)
}

fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(1 << 16)], bytes.len() <= 1 << 16);
    detector.guess(None, Utf8Detection::Deny)
}

/// `text` with every line ended by `\n` alone, and without DOS's end-of-file mark.
pub fn with_unix_line_ends(mut text: String) -> String {
    text.truncate(text.trim_end_matches('\x1a').len());
    if !text.contains('\r') {
        return text;
    }
    let text = text.replace("\r\n", "\n");
    if text.contains('\r') { text.replace('\r', "\n") } else { text }
}
