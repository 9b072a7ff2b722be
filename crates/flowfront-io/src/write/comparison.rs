//! Writes the answers to several scenarios.

use std::io::{self, Write};
use std::path::Path;

use flowfront::{Error, Flag, message};

use super::json::{self, Layout};
use super::{Format, Style, csv, geojson, refusal, report, save, svg, table, xlsx};
use crate::Comparison;

impl Comparison {
    /// Writes the comparison to `out`. JSON has one whole result a line, and CSV a row for each point.
    pub fn write(&self, format: Format, style: &Style, out: &mut dyn Write) -> io::Result<()> {
        if style.point.is_some() || style.rows.is_some() {
            let fault = Error::usage("a plan belongs to one scenario");
            return Err(refusal(fault.with_mend(message!("choose it with {}", Flag::set("scenario", "NAME")))));
        }
        match format {
            Format::Table => table::comparison(self, style, out),
            Format::Json => {
                self.answers().iter().try_for_each(|it| json::write(it, style.flows, Layout::Scenario, out))
            }
            Format::Csv => {
                let prices = style.prices.then(|| self.stacked(|answer| answer.price_list(0))).flatten();
                csv::write_sheet(prices.unwrap_or_else(|| self.values_table()).into_sheet(), style, out)
            }
            Format::Xlsx => xlsx::write_comparison(self, out),
            Format::Html => report::write_comparison(self, style, out),
            Format::Svg => svg::write_comparison(self, out),
            Format::GeoJson => geojson::write_all(self.answers(), style, out),
        }?;
        out.flush()
    }

    /// Writes the comparison to a file, whole or not at all, in the format that its extension names.
    pub fn save(&self, path: &Path, style: &Style) -> io::Result<()> {
        save(path, |format, file| self.write(format, style, file))
    }
}
