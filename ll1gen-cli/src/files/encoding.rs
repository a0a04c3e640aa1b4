//! `--encoding`: reads files that are neither UTF-8 nor marked as UTF-16.

use encoding_rs::DecoderResult;
use ll1gen::spec::encoding::{self, Undecodable};

/// For messages. Bytes do not say which of these they are, and a wrong guess reads without an error.
pub const COMMON: &str = "latin1, windows-1251, shift_jis, gbk and euc-kr";

#[derive(clap::Args)]
pub struct EncodingArg {
    /// Read files in this encoding, such as latin1, shift_jis or utf-16le [default: UTF-8]
    #[arg(long, value_name = "NAME", value_parser = Encoding::named)]
    pub encoding: Option<Encoding>,
}

#[derive(Clone, Copy)]
pub enum Encoding {
    /// One of those that browsers know.
    Standard(&'static encoding_rs::Encoding),
    Utf32 {
        big_endian: bool,
    },
}

impl Encoding {
    fn named(name: &str) -> Result<Self, String> {
        let bare = name.to_ascii_lowercase().replace(['-', '_'], "");
        // Other tools spell `latin1` as `latin-1`, and `utf-16le` as `utf16le`.
        let labels = [name.to_owned(), name.replace('_', "-"), bare.replace("utf16", "utf-16")];
        match bare.as_str() {
            "utf32" | "utf32le" => Ok(Encoding::Utf32 { big_endian: false }),
            "utf32be" => Ok(Encoding::Utf32 { big_endian: true }),
            // Names of Windows that browsers lack.
            "cp874" => Ok(Encoding::Standard(encoding_rs::WINDOWS_874)),
            "cp932" => Ok(Encoding::Standard(encoding_rs::SHIFT_JIS)),
            "cp936" => Ok(Encoding::Standard(encoding_rs::GBK)),
            "cp949" => Ok(Encoding::Standard(encoding_rs::EUC_KR)),
            "cp950" => Ok(Encoding::Standard(encoding_rs::BIG5)),
            _ => (labels.iter().find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())))
                .map(Encoding::Standard)
                .ok_or_else(|| format!("no such encoding; some are {COMMON}")),
        }
    }
}

/// A byte-order mark overrules `chosen`.
pub fn decode(bytes: Vec<u8>, chosen: Option<Encoding>) -> Result<String, Undecodable> {
    match (chosen, bytes.as_slice()) {
        (Some(Encoding::Utf32 { .. }), [0xff, 0xfe, 0, 0, rest @ ..]) => decode_utf32(rest, false),
        (Some(Encoding::Utf32 { .. }), [0, 0, 0xfe, 0xff, rest @ ..]) => decode_utf32(rest, true),
        (None, _) | (_, [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) => encoding::decode(bytes),
        (Some(Encoding::Utf32 { big_endian }), _) => decode_utf32(&bytes, big_endian),
        (Some(Encoding::Standard(standard)), _) => decode_standard(&bytes, standard),
    }
}

fn decode_standard(mut bytes: &[u8], standard: &'static encoding_rs::Encoding) -> Result<String, Undecodable> {
    let mut decoder = standard.new_decoder_without_bom_handling();
    let mut text = String::new();
    loop {
        text.reserve(bytes.len() + char::MAX.len_utf8());
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        match result {
            DecoderResult::InputEmpty => return Ok(text),
            DecoderResult::OutputFull => bytes = &bytes[read..],
            DecoderResult::Malformed(..) => return Err(malformed(&text, standard.name())),
        }
    }
}

fn decode_utf32(bytes: &[u8], big_endian: bool) -> Result<String, Undecodable> {
    let read = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
    let mut text = String::new();
    for unit in bytes.chunks(4) {
        let decoded = unit.try_into().ok().map(read).and_then(char::from_u32);
        text.push(decoded.ok_or_else(|| malformed(&text, "UTF-32"))?);
    }
    Ok(text)
}

fn malformed(before: &str, name: &str) -> Undecodable {
    Undecodable::after(before, format!("the file is not {name}: the bytes here are no character"))
}

/// The name of the UTF-16 that `bytes` seem to be, going by the zeros in the first characters.
///
/// Without a byte-order mark, ASCII text in UTF-16 is valid UTF-8 too, so decoding finds no fault.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [1..=0xff, 0, 1..=0xff, 0, ..] => Some("utf-16le"),
        [0, 1..=0xff, 0, 1..=0xff, ..] => Some("utf-16be"),
        _ => None,
    }
}
