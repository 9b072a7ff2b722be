//! Number formats, which alone tell a date, a time or a percentage from a number.

use std::collections::HashMap;

use flowfront::Result;

use super::package::{Package, Xml, attribute};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Format {
    #[default]
    Number,
    Percent,
    Date,
    Time,
}

/// The format of each cell style.
pub(super) fn read(package: &mut Package, path: &str) -> Result<Vec<Format>> {
    let (mut codes, mut styles, mut list) = (HashMap::new(), Vec::new(), Vec::new());
    package.walk(path, |xml| {
        let id = |tag| attribute(tag, "numFmtId").and_then(|id| id.parse().ok()).unwrap_or(0_u32);
        match xml {
            Xml::Open(name @ (b"numFmts" | b"cellXfs"), _) => list = name.into(),
            Xml::Close(b"numFmts" | b"cellXfs", _) => list.clear(),
            Xml::Open(b"numFmt", tag) if list == b"numFmts" => {
                codes.insert(id(tag), Format::of_code(&attribute(tag, "formatCode").unwrap_or_default()));
            }
            Xml::Open(b"xf", tag) if list == b"cellXfs" => styles.push(id(tag)),
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles.into_iter().map(|id| codes.get(&id).copied().unwrap_or_else(|| Format::built_in(id))).collect())
}

impl Format {
    /// From 27 up, these are the formats of East Asia and Thailand.
    fn built_in(id: u32) -> Self {
        match id {
            9 | 10 | 67 | 68 => Self::Percent,
            14..=17 | 22 | 27..=31 | 34..=36 | 50..=58 | 71..=74 | 77 | 81 => Self::Date,
            18..=21 | 32 | 33 | 45..=47 | 75 | 76 | 78..=80 => Self::Time,
            _ => Self::Number,
        }
    }

    fn of_code(code: &str) -> Self {
        let code = code.to_lowercase().replace("general", "0").replace("am/pm", "");
        let (mut letters, mut fields) = (code.chars(), String::new());
        while let Some(letter) = letters.next() {
            match letter {
                ';' => break,
                '"' => _ = letters.find(|&letter| letter == '"'),
                '\\' | '_' | '*' => _ = letters.next(),
                '[' => {
                    let inside: String = letters.by_ref().take_while(|&letter| letter != ']').collect();
                    if !inside.is_empty() && inside.chars().all(|letter| "hms".contains(letter)) {
                        return Self::Time;
                    }
                }
                _ => fields.push(letter),
            }
        }
        // Zeros after the seconds are their fraction; any other digit shows a number with a unit.
        match fields.split(".0").next().unwrap_or_default() {
            _ if fields.contains('%') => Self::Percent,
            fields if fields.contains(['0', '#']) => Self::Number,
            fields if fields.contains(['y', 'd']) => Self::Date,
            fields if fields.contains(['h', 's']) => Self::Time,
            fields if fields.contains('m') => Self::Date,
            _ => Self::Number,
        }
    }

    /// A number of days as the date or the time that the cell shows; `None` for a plain number.
    pub fn text(self, days: f64, counts_from_1904: bool) -> Option<String> {
        const DAY: i64 = 86_400_000;
        const LAST_DAY: f64 = 2_958_465.0;
        let millis = (days.abs() * DAY as f64).round() as i64;
        match self {
            Self::Number | Self::Percent => None,
            Self::Date if (1.0..=LAST_DAY).contains(&days) => {
                // Excel counts a 29 February 1900.
                let day = millis / DAY + if counts_from_1904 { 1462 } else { i64::from(days < 60.0) };
                Some(if millis % DAY == 0 { date(day) } else { format!("{} {:0>5}", date(day), clock(millis % DAY)) })
            }
            _ => Some(format!("{}{}", if days < 0.0 { "-" } else { "" }, clock(millis))),
        }
    }
}

fn clock(millis: i64) -> String {
    let minutes = format!("{}:{:02}", millis / 3_600_000, millis / 60_000 % 60);
    match (millis / 1000 % 60, millis % 1000) {
        (0, 0) => minutes,
        (seconds, 0) => format!("{minutes}:{seconds:02}"),
        (seconds, rest) => format!("{minutes}:{seconds:02}.{rest:03}"),
    }
}

/// The date so many days after 30 December 1899, worked out in years that start in March.
fn date(day: i64) -> String {
    let since_year_zero = day + 693_899;
    let (era, of_era) = (since_year_zero / 146_097, since_year_zero % 146_097);
    let year = (of_era - of_era / 1460 + of_era / 36_524 - of_era / 146_096) / 365;
    let of_year = of_era - (365 * year + year / 4 - year / 100);
    let month = (5 * of_year + 2) / 153;
    let day = of_year - (153 * month + 2) / 5 + 1;
    format!("{}-{:02}-{day:02}", 400 * era + year + i64::from(month >= 10), (month + 2) % 12 + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_shows_a_number_a_date_or_a_time() {
        for (format, codes) in [
            (Format::Number, &["General", "0.0 \"days\"", "#,##0\\ \\m", "[Red]0.00E+00", "[$kr.-406] 0", "@"][..]),
            (Format::Percent, &["0.0%", "+0%;-0%"]),
            (Format::Date, &["d/m/yy h:mm", "[$-411]yyyy\"年\"m\"月\"", "mmm"]),
            (Format::Time, &["[h]:mm", "mm:ss.0", "h:mm AM/PM", "[mm]"]),
        ] {
            codes.iter().for_each(|code| assert_eq!(Format::of_code(code), format, "{code}"));
        }
    }

    #[test]
    fn days_become_dates_and_times() {
        let shown = |format: Format, days, from_1904| format.text(days, from_1904).unwrap();
        assert_eq!(shown(Format::Date, 1.0, false), "1900-01-01");
        assert_eq!(shown(Format::Date, 45_351.25, false), "2024-02-29 06:00");
        assert_eq!(shown(Format::Date, 1.0, true), "1904-01-02");
        assert_eq!(shown(Format::Time, 1.5 + 10.0 / 86_400.0, false), "36:00:10");
    }
}
