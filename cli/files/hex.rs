//! Bytes that are written as hexadecimal text.

/// A space ends a byte. A group has one digit, or pairs of them; any other is returned as the
/// error.
pub(crate) fn bytes(text: &str) -> Result<Vec<u8>, &str> {
    let mut bytes = Vec::new();
    for group in text.split_whitespace() {
        let digits = group.chars().map(|digit| digit.to_digit(16)).collect::<Option<Vec<_>>>();
        let digits = digits.filter(|all| all.len() == 1 || all.len() % 2 == 0).ok_or(group)?;
        let byte = |pair: &[u32]| pair.iter().fold(0, |byte, &digit| byte << 4 | digit as u8);
        bytes.extend(digits.chunks(2).map(byte));
    }
    Ok(bytes)
}
