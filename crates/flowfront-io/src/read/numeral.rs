//! A number as people write it: `1.234,50 €`, `$(12.00)`, `7 %`.

use flowfront::Decimal;

/// The decimal mark. The other of the two may then separate thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    pub fn name(self) -> &'static str {
        if self == Self::Point { "point" } else { "comma" }
    }

    fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }
}

const MINUS: [char; 3] = ['-', '−', '–'];
const GROUP_SEPARATORS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
const CURRENCY_CODES: &str = "EUR USD GBP CHF JPY CNY INR CAD AUD NZD SEK NOK DKK PLN CZK HUF BRL MXN ZAR TRY \
                              kr kr. Fr. zł Kč Ft Rs Rs. R$ US$ A$ C$ 円 元";
/// No number with separators in it is longer.
const LONGEST: usize = 64;
/// So many are never rounded.
const FEW_DIGITS: usize = 14;

/// The value of `text` under a decimal mark, and its currency sign, which may be empty.
#[inline]
pub(super) fn read(text: &str, mark: Mark) -> Option<(Decimal, &str)> {
    read_usual(text, mark).or_else(|| read_any_spelling(text, mark))
}

/// A few digits with at most a decimal mark, and perhaps a currency after them.
#[inline]
fn read_usual(text: &str, mark: Mark) -> Option<(Decimal, &str)> {
    let (mut units, mut point, mut length) = (0_i64, None, 0);
    for byte in text.bytes().take(FEW_DIGITS) {
        match byte {
            b'0'..=b'9' => units = units * 10 + i64::from(byte - b'0'),
            _ if char::from(byte) == mark.sign() && point.is_none() => point = Some(length + 1),
            _ => break,
        }
        length += 1;
    }
    let (places, after) = (length - point.unwrap_or(length), &text[length..]);
    let currency = after.strip_prefix(' ').unwrap_or(after);
    let is_usual = length > 0 && point != Some(length) && (after.is_empty() || is_currency(currency));
    is_usual.then(|| (Decimal::from(units).shifted(-(places as i8)), currency))
}

fn read_any_spelling(text: &str, mark: Mark) -> Option<(Decimal, &str)> {
    let plain = (mark == Mark::Point).then(|| Decimal::from_ascii(text.as_bytes())).flatten();
    plain.map(|value| (value, "")).or_else(|| read_dressed(text, mark))
}

/// The number that the last `count` of `bytes` spell, if they are digits. No branch depends on how many they are.
#[inline]
pub(super) fn last_digits(bytes: [u8; 8], count: usize) -> Option<u32> {
    const ONES: u64 = u64::MAX / 255;
    let mask = (1..=8).contains(&count).then(|| u64::MAX << (64 - 8 * count))?;
    let digits = (u64::from_le_bytes(bytes) ^ (ONES * u64::from(b'0'))) & mask;
    // Adding 118 sets the top bit of a byte from 10 on.
    if (digits | digits.wrapping_add(ONES * 118)) & (ONES << 7) != 0 {
        return None;
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(fours as u32 * 10_000 + (fours >> 32) as u32)
}

/// The fields of a time such as `1:30` or `0:01:30.5`: its whole minutes, and its seconds if it shows any.
pub(super) fn read_clock(text: &str) -> Option<(i64, Option<Decimal>)> {
    let mut fields = text.splitn(3, ':');
    let hours: u32 = fields.next()?.parse().ok()?;
    let minutes: u8 = fields.next().filter(|minutes| minutes.len() == 2)?.parse().ok().filter(|&it| it < 60)?;
    let seconds = fields.next().map_or(Some(None), |seconds| Decimal::from_ascii(seconds.as_bytes()).map(Some))?;
    Some((i64::from(hours) * 60 + i64::from(minutes), seconds))
}

/// The value of `text` under whichever decimal mark gives it one.
pub(super) fn read_any(text: &str) -> Option<Decimal> {
    read(text, Mark::Point).or_else(|| read(text, Mark::Comma)).map(|(value, _)| value)
}

fn read_dressed(text: &str, mark: Mark) -> Option<(Decimal, &str)> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let Some((mut start, last)) = text.find(is_digit).zip(text.rfind(is_digit)) else {
        // The accounting format shows zero as a dash beside the currency.
        let currency = text.strip_prefix('-').or_else(|| text.strip_suffix('-'))?.trim();
        return is_currency(currency).then_some((Decimal::default(), currency));
    };
    if text[..start].strip_suffix(mark.sign()).is_some_and(|before| !before.ends_with(char::is_alphabetic)) {
        start -= 1;
    }
    let value = read_digits(&text[start..=last], mark)?;
    let (before, after) = (&text[..start], &text[last + 1..]);
    if before.is_empty() && after.is_empty() {
        return Some((value, ""));
    }
    // A price with no cents may end in ",-".
    let after = after.strip_prefix(mark.sign()).map_or(after, |rest| rest.strip_prefix(MINUS).unwrap_or(rest));
    let is_sign = |letter: char| MINUS.contains(&letter) || "+()".contains(letter);
    let signs: String = before.chars().chain(['0']).chain(after.chars()).filter(|&c| c == '0' || is_sign(c)).collect();
    let value = match signs.replace(MINUS, "-").as_str() {
        "0" | "+0" => value,
        "-0" | "0-" | "(0)" => -value,
        _ => return None,
    };
    match [before, after].map(|affix| affix.trim_matches(|letter: char| letter.is_whitespace() || is_sign(letter))) {
        ["", "%"] | ["%", ""] => Some((value.shifted(-2), "")),
        ["", unit] | [unit, ""] if unit.is_empty() || is_currency(unit) => Some((value, unit)),
        _ => None,
    }
}

fn is_currency(text: &str) -> bool {
    let mut letters = text.chars();
    let is_sign = matches!((letters.next(), letters.next()), (Some('$' | '¢'..='¥' | '₠'..='⃀' | '￥'), None));
    is_sign || CURRENCY_CODES.split(' ').any(|code| code == text)
}

/// Digits with a decimal mark, separators of thousands and an exponent.
fn read_digits(text: &str, mark: Mark) -> Option<Decimal> {
    let (whole, rest) = text.split_at(text.find([mark.sign(), 'e', 'E']).unwrap_or(text.len()));
    let separator = whole.chars().find(|letter| !letter.is_ascii_digit());
    if separator.is_some_and(|separator| !is_grouped(whole, separator, mark)) || text.len() > LONGEST {
        return None;
    }
    let (point, rest) = rest.strip_prefix(mark.sign()).map_or((None, rest), |fraction| (Some(b'.'), fraction));
    let (mut plain, mut length) = ([0; LONGEST], 0);
    for byte in whole.bytes().filter(u8::is_ascii_digit).chain(point).chain(rest.bytes()) {
        plain[length] = byte;
        length += 1;
    }
    Decimal::from_ascii(&plain[..length])
}

fn is_grouped(whole: &str, separator: char, mark: Mark) -> bool {
    let has_digits =
        |group: &str, count: usize| group.len() == count && group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.split(separator);
    let (first, last) = (groups.next().unwrap_or_default(), groups.next_back().unwrap_or_default());
    (separator == mark.other().sign() || GROUP_SEPARATORS.contains(&separator))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && has_digits(last, 3)
        // India groups by twos above the thousands: 12,34,567.
        && groups.all(|group| has_digits(group, 3) || (separator == ',' && has_digits(group, 2)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_has_its_value_under_each_mark() {
        for (text, with_point, with_comma) in [
            ("1,234.50", "1234.5", ""),
            ("1.234,50 €", "", "1234.5"),
            ("1,234", "1234", "1.234"),
            ("0,234", "", "0.234"),
            ("1.234.567", "", "1234567"),
            ("12,34,567", "1234567", ""),
            ("1\u{202f}234,5", "", "1234.5"),
            ("CHF 1'234.50", "1234.5", ""),
            ("Fr. 12.–", "12", ""),
            ("$(12.00)", "-12", ""),
            ("-$.5", "-0.5", ""),
            ("−7 %", "-0.07", "-0.07"),
            ("12-", "-12", "-12"),
            ("1,5E-03", "", "0.0015"),
            ("$ -", "0", "0"),
        ] {
            let value = |mark| read(text, mark).map_or_else(String::new, |(value, _)| value.to_string());
            assert_eq!([value(Mark::Point), value(Mark::Comma)], [with_point, with_comma], "{text}");
        }
    }

    #[test]
    fn the_short_cuts_give_what_the_long_way_does() {
        const PIECES: [&str; 12] = ["", "0", "7", "950", "1234567", ".", ",", " ", "€", "kr", "/", ":"];
        let mut short_cuts = 0;
        for number in 0..PIECES.len().pow(4) {
            let text: String = (0..4).map(|at| PIECES[number / PIECES.len().pow(at) % PIECES.len()]).collect();
            for (mark, usual) in [Mark::Point, Mark::Comma].map(|mark| (mark, read_usual(&text, mark))) {
                assert!(usual.is_none() || usual == read_any_spelling(&text, mark), "{text:?} with a {}", mark.name());
                short_cuts += usize::from(usual.is_some());
            }
            let word = *format!("9é99999x{text}").as_bytes().last_chunk().unwrap();
            assert_eq!(last_digits(word, text.len()), text.parse().ok().filter(|_| text.len() <= 8), "{text:?}");
        }
        assert!(short_cuts > 1000);
    }

    #[test]
    fn dates_codes_and_ranges_are_no_numbers() {
        for text in ["01.02.2026", "2026-01-02", "A7", "7a", "12 km", "1 2", "3-5", "--1", "(4", "-", "1:30", "$5%"] {
            assert_eq!([read(text, Mark::Point), read(text, Mark::Comma)], [None, None], "{text}");
        }
    }
}
