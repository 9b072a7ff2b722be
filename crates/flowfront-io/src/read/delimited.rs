//! Plain CSV tables.

use flowfront::{Column, Decimal, Error, NetworkBuilder, Result};

fn rows(file: &str, bytes: &[u8]) -> Result<Vec<csv::StringRecord>> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).trim(csv::Trim::All).from_reader(bytes);
    let rows = reader.records().collect::<csv::Result<Vec<_>>>().map_err(|error| Error::input(file, error))?;
    if rows.is_empty() { Err(Error::input(file, "the file is empty")) } else { Ok(rows) }
}

pub(super) fn arcs(file: &str, bytes: &[u8]) -> Result<NetworkBuilder> {
    let rows = rows(file, bytes)?;
    let find = |name| rows[0].iter().position(|header| header == name).ok_or(Error::input(file, "no from or to"));
    let (from, to, mut builder) = (find("from")?, find("to")?, NetworkBuilder::default());
    builder.arcs(rows[1..].iter().map(|row| (&row[from], &row[to])));
    builder.source(file, (2..=rows.len() as u32).collect());
    for (index, name) in rows[0].iter().enumerate().filter(|&(index, _)| index != from && index != to) {
        let mut column = Column::default();
        let read = rows[1..].iter().try_for_each(|row| -> Result<()> {
            match (name, &row[index]) {
                ("capacity", "" | "inf") => column.push_unlimited(),
                ("lower", "") => column.push_integer(0),
                (_, text) => column.push(text.parse()?),
            }
            Ok(())
        });
        match (name, read) {
            ("capacity", read) => builder.capacities(read.map(|()| column)?),
            ("lower", read) => builder.lower_bounds(read.map(|()| column)?),
            (_, Ok(())) => builder.column(name, column),
            (_, Err(_)) => builder.labels(name, rows[1..].iter().map(|row| row[index].into()).collect()),
        };
    }
    Ok(builder)
}

pub(super) fn nodes(file: &str, bytes: &[u8], builder: &mut NetworkBuilder) -> Result<()> {
    let rows = rows(file, bytes)?;
    for row in &rows[1..] {
        let cell = |names: &[&str]| Some(&row[rows[0].iter().position(|header| names.contains(&header))?]);
        let number = |name| cell(&[name]).filter(|text| !text.is_empty()).map(str::parse::<Decimal>).transpose();
        let net = number("supply")?.unwrap_or_default().checked_add(-number("demand")?.unwrap_or_default());
        builder.supply(&row[0], net.unwrap_or_default());
        if let Some(capacity) = number("capacity")? {
            builder.node_capacity(&row[0], capacity);
        }
        if let [Some(x), Some(y)] = [["x", "lon"], ["y", "lat"]].map(|names| cell(&names)?.parse().ok()) {
            builder.coordinates(&row[0], [x, y]).geographic(cell(&["lon"]).is_some());
        }
    }
    Ok(())
}
