//! Tables that stand on their own, such as a plan's totals or a difference.

use std::io::{self, Write};

use flowfront::{Error, Flag, message};

use super::json::value::Json;
use super::view::Table;
use super::{Format, Style, csv, drain, json, table, xlsx};
use crate::Answer;

impl Answer {
    /// Writes tables about this result under a headline. CSV holds only one: that which `style.rows` names, or else
    /// the arcs, or else the first.
    #[doc(hidden)]
    pub fn write_tables(
        &self,
        headline: &str,
        mut tables: Vec<Table>,
        format: Format,
        style: &Style,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let refusal = |cause| super::refusal(Error::misuse(cause));
        let position = |name| tables.iter().position(|table| table.name == name);
        let main = match style.rows.map(|rows| (rows.name(), position(rows.name()))) {
            Some((name, None)) => return Err(refusal(message!("there is no table for {}", Flag::set("rows", name)))),
            Some((_, main)) => main,
            None => position("arcs"),
        };
        if format == Format::Csv || (format == Format::Table && style.rows.is_some()) {
            tables = tables.into_iter().nth(main.unwrap_or(0)).into_iter().collect();
        }
        match format {
            Format::Table => {
                table::heading(self, headline, out)?;
                table::notice(self, out)?;
                tables.into_iter().try_for_each(|it| table::titled(it, style, out))
            }
            Format::Csv => tables.into_iter().try_for_each(|it| csv::write_sheet(it.into_sheet(), style, out)),
            Format::Json => {
                let mut json = Json::default();
                json.object(|json| {
                    json.field("heading", headline);
                    json.field("status", self.outcome.status());
                    tables.iter().for_each(|table| json::plan::table(json, table));
                });
                json.text.push('\n');
                drain(&mut json.text, 0, out)
            }
            Format::Xlsx => xlsx::write_tables(self, headline, tables, out),
            _ => Err(refusal(message!("totals and differences are written as .csv, .json or .xlsx"))),
        }?;
        out.flush()
    }
}
