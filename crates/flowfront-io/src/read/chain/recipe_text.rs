//! The inputs and the outputs of recipes, written like `2 flour + 1 water`.

use flowfront::{Decimal, Error, ErrorKind, Message, NetworkBuilder, Result};

use crate::read::context::Context;
use crate::read::grid::{Cell, Grid};
use crate::read::names::{self, loose};
use crate::read::numbers::Numbers;
use crate::read::numeral::Mark;
use crate::read::scopes::{self, PRODUCT};
use crate::read::table::Table;
use crate::read::words::quoted;

const EXAMPLE: &str = "write it like 2 flour + 1 water";
/// A product's own name may hold this many plus signs.
const MOST_SIGNS: usize = 3;

/// Products with their amounts.
pub(super) type Side = Vec<(u32, Decimal)>;

/// The inputs and the outputs of each row, and the decimal mark that they show. `mark` is that of the other columns.
pub(super) fn read(
    table: &Table,
    columns: [Option<usize>; 2],
    mark: Option<Mark>,
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<(Vec<[Side; 2]>, Option<Mark>)> {
    // The amounts become a table of their own, in which each keeps its place, to be read as any other numbers.
    let (mut amounts, mut terms) = (Grid::new(&table.origin.file, table.origin.style.clone()), Vec::new());
    let known = context.catalog.borrow().indices[PRODUCT].clone();
    let is_known = |name: &str| known.contains_key(&loose(name));
    for row in 0..table.rows {
        context.check_stop_at(row)?;
        for (side, column) in columns.into_iter().enumerate() {
            let Some(column) = column.filter(|&column| table.cell(row, column) != Cell::Empty) else { continue };
            names::check(table, row, column)?;
            let text = table.cell(row, column).text();
            let fault = |fault: Error| fault.with_place(table.place(row, column));
            for (amount, name) in split(&text, &is_known).map_err(fault)? {
                let product = scopes::index_of(name, PRODUCT, table.place(row, column), builder, context);
                if side == 0 {
                    context.catalog.borrow_mut().needs.entry(product).or_insert_with(|| table.place(row, column));
                }
                amounts.put(column, amount);
                amounts.end_row(table.line(row).unwrap_or(row as u32 + 1))?;
                terms.push((row, side, column, product));
            }
        }
    }
    let amounts = Table::new(&amounts, table.names.clone(), 0..terms.len())?;
    let numbers = Numbers::survey(&amounts, columns.into_iter().flatten(), context)?.or_mark(mark);
    let mut sides = vec![<[Side; 2]>::default(); table.rows];
    for (term, (row, side, column, product)) in terms.into_iter().enumerate() {
        let mut reader = numbers.column(column)?;
        let amount = reader.get(term)?.number().ok_or_else(|| reader.needs_number(term))?;
        sides[row][side].push((product, amount));
    }
    Ok((sides, numbers.mark()))
}

/// The amount and the name of each term. A known name may hold digits and plus signs.
fn split<'a>(text: &'a str, is_known: &dyn Fn(&str) -> bool) -> Result<Vec<(&'a str, &'a str)>> {
    let is_nothing = names::is_missing(text) || ["-", "–", "nothing", "none"].contains(&&*text.to_lowercase());
    let (mut terms, mut rest) = (Vec::new(), Some(text).filter(|text| !is_nothing || is_known(text)));
    while let Some(left) = rest {
        let ends: Vec<_> = left.match_indices('+').map(|(at, _)| at).chain([left.len()]).take(MOST_SIGNS + 1).collect();
        let names_known = |&end: &usize| {
            let term = left[..end].trim();
            is_known(term) || split_amount(term).is_some_and(|(_, name)| is_known(name))
        };
        let end = ends.iter().copied().rfind(names_known).unwrap_or(ends[0]);
        terms.push(term(left[..end].trim(), text, is_known)?);
        rest = left.get(end + 1..);
    }
    Ok(terms)
}

fn term<'a>(term: &'a str, text: &str, is_known: &dyn Fn(&str) -> bool) -> Result<(&'a str, &'a str)> {
    let has_second_amount = |name: &str| {
        let mut rests = [",", ";", "&", " and "].into_iter().flat_map(|sign| name.split(sign).skip(1));
        rests.any(|rest| split_amount(rest.trim()).is_some_and(|(_, name)| !name.is_empty()) && rest.starts_with(' '))
    };
    match split_amount(term) {
        _ if term.is_empty() => Err(invalid(format!("{} has a + with nothing beside it", quoted(text)), EXAMPLE)),
        Some((amount, name)) if is_known(term) && is_known(name) => Err(invalid(
            format!("{} is a product, and also {amount} of {}", quoted(term), quoted(name)),
            format!("write 1 {term}, or {amount} * {name}"),
        )),
        _ if is_known(term) => Ok(("1", term)),
        Some((amount, "")) => Err(invalid(format!("the amount {amount} names no product"), EXAMPLE)),
        found => match found.unwrap_or(("1", term)) {
            (_, name) if !is_known(name) && has_second_amount(name) => {
                Err(invalid(format!("{} lists products without a + between them", quoted(text)), EXAMPLE))
            }
            found => Ok(found),
        },
    }
}

fn invalid(reason: String, mend: impl Into<Message>) -> Error {
    Error::new(ErrorKind::Input, reason).with_mend(mend)
}

/// The amount that a term starts with, and what follows it. `3mm sheet` starts with none.
fn split_amount(term: &str) -> Option<(&str, &str)> {
    let (amount, rest) =
        term.split_at(term.find(|it: char| it.is_whitespace() || "*×".contains(it)).unwrap_or(term.len()));
    let is_number = Decimal::from_ascii(amount.as_bytes()).is_some() || !amount.contains(char::is_alphabetic);
    let rest = rest.trim_start();
    let name = rest.strip_prefix(['*', '×']).or_else(|| rest.strip_prefix("x ")).unwrap_or(rest);
    (is_number && amount.contains(char::is_numeric)).then_some((amount, name.trim_start()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn terms(text: &str) -> Result<Vec<(&str, &str)>> {
        split(text, &|name| ["7 up", "A+", "4711", "2 ply", "ply"].contains(&name))
    }

    #[test]
    fn a_term_is_an_amount_and_a_name() {
        for (text, expected) in [
            ("2 flour + 1 water", &[("2", "flour"), ("1", "water")][..]),
            ("flour+0,5 * rye flour", &[("1", "flour"), ("0,5", "rye flour")]),
            ("3mm sheet + 2 x 3mm sheet", &[("1", "3mm sheet"), ("2", "3mm sheet")]),
            ("7 up + 2 7 up + 4711", &[("1", "7 up"), ("2", "7 up"), ("1", "4711")]),
            ("2 A+ + A+", &[("2", "A+"), ("1", "A+")]),
            ("2 1,3-butadiene", &[("2", "1,3-butadiene")]),
            ("nothing", &[]),
        ] {
            assert_eq!(terms(text).unwrap(), expected, "{text}");
        }
    }

    #[test]
    fn a_bad_text_has_its_reason() {
        for (text, reason) in [
            ("2 flour +", "nothing beside it"),
            ("flour + 2", "names no product"),
            ("2 flour, 1 water", "without a +"),
            ("2 ply", "is a product, and also"),
        ] {
            assert!(terms(text).unwrap_err().to_string().contains(reason), "{text}");
        }
    }
}
