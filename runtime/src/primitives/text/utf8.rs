//! Converts whole buffers between code points and UTF-8.

use alloc::vec::Vec;

/// Appends the encoding of `codes` to `bytes`.
pub fn encode(codes: &[u32], bytes: &mut Vec<u8>) {
    // Both passes of the ASCII case vectorise.
    if codes.iter().fold(0, |all, code| all | code) < 0x80 {
        bytes.extend(codes.iter().map(|&code| code as u8));
        return;
    }
    for &code in codes {
        let c = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
        bytes.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
    }
}

/// Decodes into `codes`, which has room for one code point a byte, and returns how many there are
/// and the bytes at the end that more input could complete. What is not UTF-8 becomes U+FFFD.
pub fn decode<'a>(bytes: &'a [u8], codes: &mut [u32]) -> (usize, &'a [u8]) {
    if bytes.is_ascii() {
        codes.iter_mut().zip(bytes).for_each(|(code, &byte)| *code = byte.into());
        return (bytes.len(), &[]);
    }
    let (mut count, mut consumed) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        let (valid, invalid) = (chunk.valid(), chunk.invalid());
        consumed += valid.len() + invalid.len();
        let unfinished = consumed == bytes.len()
            && str::from_utf8(invalid).is_err_and(|e| e.error_len().is_none());
        let replacement =
            (!invalid.is_empty() && !unfinished).then_some(char::REPLACEMENT_CHARACTER);
        for (c, code) in valid.chars().chain(replacement).zip(&mut codes[count..]) {
            *code = c.into();
            count += 1;
        }
        if unfinished {
            return (count, invalid);
        }
    }
    (count, &[])
}

/// The bytes that follow the first `count` code points that [`decode`] makes of them.
pub fn skip(bytes: &[u8], count: usize) -> &[u8] {
    let lengths = bytes.utf8_chunks().flat_map(|chunk| {
        let invalid = Some(chunk.invalid().len()).filter(|&length| length > 0);
        chunk.valid().chars().map(char::len_utf8).chain(invalid)
    });
    &bytes[lengths.take(count).sum()..]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> (String, &[u8]) {
        let mut codes = vec![0; bytes.len()];
        let (count, rest) = decode(bytes, &mut codes);
        (codes[..count].iter().filter_map(|&code| char::from_u32(code)).collect(), rest)
    }

    #[test]
    fn a_split_character_is_left_for_the_next_buffer() {
        assert_eq!(decoded(b"a\xce\xbb\xe2\x82"), ("aλ".into(), &b"\xe2\x82"[..]));
    }

    #[test]
    fn skipping_counts_as_decoding_does() {
        assert_eq!(skip(b"\xce\xbb\xe2\x82a\xff", 2), b"a\xff");
    }

    #[test]
    fn stray_bytes_are_replaced() {
        assert_eq!(decoded(b"\xe2\x82a\xff"), ("\u{fffd}a\u{fffd}".into(), &b""[..]));
    }
}
