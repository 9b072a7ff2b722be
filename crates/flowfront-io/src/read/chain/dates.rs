//! The order of periods that are written as dates: `2026-03-01`, `1.3.2026`, `Mar 2026`, `2026-W09`, `Q1 2026`.

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const DAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

fn position(names: &[&str], word: &str) -> Option<u32> {
    (1..).zip(names).find(|(_, name)| word.len() >= 3 && name.starts_with(word)).map(|(number, _)| number)
}

/// The number of a month or of a day of the week, and how many of those there are.
pub(super) fn in_cycle(name: &str) -> Option<(u32, u32)> {
    let word = name.to_lowercase();
    position(&MONTHS, &word).map(|month| (month, 12)).or_else(|| Some((position(&DAYS, &word)?, 7)))
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Year(u32),
    Month(u32),
    Number(u32),
}

fn parts(name: &str) -> Option<Vec<Part>> {
    let (name, mut parts) = (name.to_lowercase(), Vec::new());
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    for run in runs.map(String::from_utf8_lossy) {
        match run.trim_matches(|letter: char| !letter.is_alphanumeric()) {
            "" | "t" | "w" | "wk" | "week" | "kw" | "cw" | "q" | "h" | "m" => {}
            word => parts.push(match word.parse() {
                Ok(year) if word.len() == 4 => Part::Year(year),
                Ok(number) => Part::Number(number),
                Err(_) => Part::Month(position(&MONTHS, word)?),
            }),
        }
    }
    Some(parts)
}

/// The fields of a date from the year down. `is_day_first` settles `01/02/2026`.
pub(super) fn fields(name: &str, is_day_first: bool) -> Option<Vec<u32>> {
    use Part::{Month, Number, Year};
    let parts = parts(name)?;
    let value = |&(Year(value) | Month(value) | Number(value)): &Part| value;
    let ([day, month, year], time) = match &parts[..] {
        [Year(_), _, ..] => return Some(parts.iter().map(value).collect()),
        &[Month(part) | Number(part), Year(year)] => return Some(vec![year, part]),
        &[Month(month), Number(day), Year(year) | Number(year), ref time @ ..]
        | &[Number(day), Month(month), Year(year) | Number(year), ref time @ ..] => ([day, month, year], time),
        &[Number(first), Number(second), last @ (Year(year) | Number(year)), ref time @ ..]
            if last == Year(year) || name.contains(['/', '.']) =>
        {
            (if is_day_first || name.contains('.') { [first, second, year] } else { [second, first, year] }, time)
        }
        _ => return None,
    };
    ((1..=12).contains(&month) && (1..=31).contains(&day))
        .then(|| [year, month, day].into_iter().chain(time.iter().map(value)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_gives_its_fields_from_the_year_down() {
        for (name, expected) in [
            ("2026-03-01T06:00", &[2026, 3, 1, 6, 0][..]),
            ("1.3.2026", &[2026, 3, 1]),
            ("3/1/26", &[26, 3, 1]),
            ("Mar 1, 2026", &[2026, 3, 1]),
            ("1-Sept-2026", &[2026, 9, 1]),
            ("2026-W09", &[2026, 9]),
            ("Q1 2026", &[2026, 1]),
        ] {
            assert_eq!(fields(name, false).unwrap(), expected, "{name}");
        }
        for name in ["spring", "W9", "March", "13/1/2026", "plan 2026", "1-2-3", "März 2026"] {
            assert_eq!(fields(name, false), None, "{name}");
        }
    }
}
