//! DIMACS `min` and `sp` files, read as a stream, with any number of costs on an arc.

use std::collections::BTreeMap;

use flowfront::{Column, Decimal, Error, NetworkBuilder, Place, Result};

use super::context::Context;
use super::inspection::Section;
use super::limits;
use super::words::{counted, quoted};

/// Lets the fast path load eight bytes at any place in a line.
const PADDING: usize = 8;
/// A `p` line may lie, so it reserves room for at most this many values.
const MOST_RESERVED: usize = 1 << 23;
/// With more unused node numbers than this, only the nodes in use are kept.
const SPARE_NODES: usize = 1 << 20;
/// In a `min` file the lower bound and the capacity come before the costs.
const BOUNDS: usize = 2;
const CAPACITY: usize = 1;

/// Whether the first line that is no comment is a DIMACS line.
pub(super) fn recognises(head: &[u8]) -> bool {
    for line in head.split(|byte| b"\r\n".contains(byte)) {
        match words(line).take(4).collect::<Vec<_>>().as_slice() {
            [] => {}
            [b"p" | b"P", kind, _, ..] if kind.iter().all(u8::is_ascii_alphabetic) => return true,
            [b"a" | b"n", node, _, ..] if node.iter().all(u8::is_ascii_digit) => return true,
            [first, ..] if is_comment(first) => {}
            _ => return false,
        }
    }
    false
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

fn is_comment(first_word: &[u8]) -> bool {
    matches!(first_word[0], b'c' | b'C' | b'#' | b'%' | 0x1a)
}

/// One file's content.
#[derive(Default)]
pub(super) struct Dimacs {
    file: String,
    line: u32,
    decimals: Option<u32>,
    /// The counts of nodes and of arcs on the `p` line.
    announced: Option<(usize, usize)>,
    bounds: usize,
    ends: Vec<[u32; 2]>,
    lines: Vec<u32>,
    columns: Vec<Column>,
    supplies: BTreeMap<u32, Decimal>,
    first_minus_one: Option<u32>,
    /// The numbers of the line in hand; empty until the first arc has shown how many there are.
    fields: Vec<i64>,
}

impl Dimacs {
    /// Reads `buffer`, and whatever `more` appends to it until that returns false.
    pub fn read(
        file: &str,
        mut buffer: Vec<u8>,
        mut more: impl FnMut(&mut Vec<u8>) -> Result<bool>,
        context: &Context,
    ) -> Result<Self> {
        let mut dimacs = Self { file: file.into(), line: 1, decimals: context.options.decimals, ..Self::default() };
        let line_end = if buffer.contains(&b'\n') { b'\n' } else { b'\r' };
        loop {
            let has_more = more(&mut buffer)?;
            if line_end == b'\r' {
                buffer.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
            }
            if !has_more {
                buffer.push(b'\n');
            }
            let (whole_lines, filled) = (memchr::memrchr(b'\n', &buffer).map_or(0, |at| at + 1), buffer.len());
            buffer.extend([0; PADDING]);
            dimacs.read_lines(&buffer, whole_lines)?;
            buffer.truncate(filled);
            buffer.drain(..whole_lines);
            if buffer.len() > limits::LINE {
                return Err(limits::long_line(dimacs.place()));
            }
            if !has_more {
                return dimacs.finish(context);
            }
        }
    }

    fn read_lines(&mut self, text: &[u8], end: usize) -> Result<()> {
        let mut at = 0;
        while at < end {
            at = match self.read_plain_arc(text, at) {
                Some(next) => next,
                None => {
                    let line_end = at + memchr::memchr(b'\n', &text[at..end]).unwrap_or(end - at);
                    self.read_line(&text[at..line_end])?;
                    line_end + 1
                }
            };
            self.line = self.line.saturating_add(1);
        }
        Ok(())
    }

    /// Takes a sound arc of whole numbers with single spaces, and tells where the next line starts.
    #[inline]
    fn read_plain_arc(&mut self, text: &[u8], mut at: usize) -> Option<usize> {
        let (nodes, arcs) = self.announced?;
        if text[at] != b'a' || self.ends.len() == arcs {
            return None;
        }
        at += 1;
        for field in &mut self.fields {
            if text[at] != b' ' {
                return None;
            }
            (*field, at) = integer_at(text, at + 1)?;
        }
        at += usize::from(text[at] == b' ');
        at += usize::from(text[at] == b'\r');
        let &[tail, head, ref values @ ..] = self.fields.as_slice() else { return None };
        let is_node = |number: i64| (1..=nodes as i64).contains(&number);
        if text[at] != b'\n' || !is_node(tail) || !is_node(head) || (self.bounds > 0 && values[CAPACITY] < 0) {
            return None;
        }
        self.ends.push([tail as u32, head as u32]);
        self.lines.push(self.line);
        self.columns.iter_mut().zip(values).for_each(|(column, &value)| column.push_integer(value));
        Some(at + 1)
    }

    fn read_line(&mut self, line: &[u8]) -> Result<()> {
        let mut words = words(line);
        let Some(first) = words.next().filter(|first| !is_comment(first)) else { return Ok(()) };
        let rest: Vec<_> = words.take(limits::COLUMNS + 1).collect();
        match (first, self.announced) {
            _ if rest.len() > limits::COLUMNS => {
                Err(self.fault(format!("the line passes the limit of {} numbers", limits::COLUMNS)))
            }
            (b"p" | b"P", None) => self.read_problem(&rest),
            (b"p" | b"P", Some(_)) => Err(self.fault("this is a second p line").with_mend("a file holds one network")),
            (b"a" | b"A", Some((_, arcs))) => self.read_arc(&rest, arcs),
            (b"n" | b"N", Some(_)) => self.read_supply(&rest),
            (_, None) => Err(self
                .fault("the p line is missing")
                .with_mend("put \"p min NODES ARCS\" or \"p sp NODES ARCS\" first")),
            _ => Err(self.fault(format!("a line starts with a, n, p or c, not with {}", shown(first)))),
        }
    }

    fn read_problem(&mut self, words: &[&[u8]]) -> Result<()> {
        let [kind, nodes, arcs, ..] = words else {
            return Err(self.fault("write the p line as \"p min NODES ARCS\" or \"p sp NODES ARCS\""));
        };
        self.bounds = match kind.to_ascii_lowercase().as_slice() {
            b"min" => BOUNDS,
            b"sp" => 0,
            _ => return Err(self.fault(format!("the problem is {}, but only min and sp are read", shown(kind)))),
        };
        let count = |word, what| {
            let cause = || format!("{} {what} cannot be read; the limit is {}", shown(word), limits::ITEMS);
            whole(word).filter(|&count| count <= limits::ITEMS).ok_or_else(|| self.fault(cause()))
        };
        self.announced = Some((count(nodes, "nodes")?, count(arcs, "arcs")?));
        Ok(())
    }

    fn read_supply(&mut self, words: &[&[u8]]) -> Result<()> {
        let [node, supply] = words else { return Err(self.fault("write a supply as \"n NODE SUPPLY\"")) };
        let (node, supply) = (self.node(node)?, self.number(supply)?);
        match self.supplies.insert(node, supply) {
            Some(_) => Err(self.fault(format!("node {node} already has a supply")).with_mend("keep one n line for it")),
            None => Ok(()),
        }
    }

    fn read_arc(&mut self, words: &[&[u8]], arcs: usize) -> Result<()> {
        if self.ends.len() == arcs {
            return Err(self
                .fault(format!("the p line announces {arcs} arcs, but here is one more"))
                .with_mend("correct it"));
        }
        if self.fields.is_empty() {
            self.start_columns(words.len(), arcs)?;
        }
        if words.len() != self.fields.len() {
            let (found, wanted) = (words.len(), self.fields.len());
            return Err(self
                .fault(format!("this arc has {found} numbers, but the first has {wanted}"))
                .with_mend("make them alike"));
        }
        self.ends.push([self.node(words[0])?, self.node(words[1])?]);
        self.lines.push(self.line);
        for (index, word) in words[2..].iter().enumerate() {
            let is_capacity = self.bounds > 0 && index == CAPACITY;
            if is_capacity && *word == b"-1" {
                self.first_minus_one.get_or_insert(self.line);
                self.columns[index].push_unlimited();
            } else if is_capacity && word.eq_ignore_ascii_case(b"inf") {
                self.columns[index].push_unlimited();
            } else {
                let value = self.number(word)?;
                self.columns[index].push(value);
            }
        }
        Ok(())
    }

    fn start_columns(&mut self, fields: usize, arcs: usize) -> Result<()> {
        if fields < 3 + self.bounds {
            let bounds = if self.bounds > 0 { "LOWER CAPACITY " } else { "" };
            return Err(self
                .fault("too few numbers")
                .with_mend(format!("write an arc as \"a TAIL HEAD {bounds}COST …\"")));
        }
        let room = arcs.min(MOST_RESERVED / fields);
        self.fields = vec![0; fields];
        self.columns = (2..fields).map(|_| Column::with_capacity(room)).collect();
        self.ends.reserve(room);
        self.lines.reserve(room);
        Ok(())
    }

    fn node(&self, word: &[u8]) -> Result<u32> {
        let (nodes, _) = self.announced.unwrap_or_default();
        let cause = || format!("{} is no node; the p line says that they are numbered 1 to {nodes}", shown(word));
        let node = whole(word).filter(|node| (1..=nodes).contains(node));
        node.map(|node| node as u32).ok_or_else(|| self.fault(cause()))
    }

    fn number(&self, word: &[u8]) -> Result<Decimal> {
        let cause = || format!("{} is not a number", shown(word));
        let value = Decimal::from_ascii(word).ok_or_else(|| self.fault(cause()).with_mend("write it like 12.5"))?;
        Ok(self.decimals.map_or(value, |places| value.rounded(places)))
    }

    fn place(&self) -> Place {
        Place::in_file(&self.file).on_line(self.line)
    }

    fn fault(&self, reason: impl Into<String>) -> Error {
        Error::at(self.place(), reason.into())
    }

    fn finish(mut self, context: &Context) -> Result<Self> {
        let Some((_, arcs)) = self.announced else {
            return Err(Error::at(Place::in_file(&self.file), "there is no p line, only comments"));
        };
        if self.ends.len() < arcs {
            let cause = format!("the p line announces {arcs} arcs, but the file has {}", self.ends.len());
            return Err(Error::at(Place::in_file(&self.file), cause)
                .with_mend("it may be cut short, or else correct the p line"));
        }
        if let Some(line) = self.first_minus_one {
            context.warn(format!("{}, line {line}", self.file), "a capacity of -1 is read as no limit");
        }
        if self.columns.is_empty() {
            self.columns = vec![Column::default(); self.bounds + 1];
        }
        let (kind, costs) = (if self.bounds > 0 { "min" } else { "sp" }, self.columns.len() - self.bounds);
        let summary = format!("DIMACS {kind} file, {} with {} each", counted(arcs, "arc"), counted(costs, "cost"));
        context.report(Section::new(&Place::in_file(&self.file), summary));
        Ok(self)
    }

    /// Takes the costs of another `sp` file over the same arcs.
    pub fn append(&mut self, other: Self) -> Result<()> {
        const MEND: &str = "files that are read together must be .gr files with the same arcs in the same order";
        let first = &self.file;
        if let Some(flows) = [&*self, &other].into_iter().find(|file| file.bounds > 0 || !file.supplies.is_empty()) {
            return Err(Error::at(Place::in_file(&flows.file), "this file has bounds or supplies").with_mend(MEND));
        }
        if let (Some((n, m)), Some((nodes, arcs))) = (other.announced, self.announced)
            && (n, m) != (nodes, arcs)
        {
            let cause = format!("it has {n} nodes and {m} arcs, but {first} has {nodes} and {arcs}");
            return Err(Error::at(Place::in_file(&other.file), cause).with_mend(MEND));
        }
        if let Some(arc) = self.ends.iter().zip(&other.ends).position(|(ours, theirs)| ours != theirs) {
            let ([tail, head], [from, to]) = (self.ends[arc], other.ends[arc]);
            let cause = format!("arc {} is {from} → {to}, but in {first} it is {tail} → {head}", arc + 1);
            return Err(Error::at(Place::in_file(&other.file).on_line(other.lines[arc]), cause).with_mend(MEND));
        }
        self.columns.extend(other.columns);
        Ok(())
    }

    pub fn into_builder(self) -> NetworkBuilder {
        let mut builder = numbered(self.announced.unwrap_or_default().0, self.ends.len());
        let is_numbered = builder.peek().node_count() > 0;
        for ends in self.ends {
            let [tail, head] =
                ends.map(|end| if is_numbered { end as usize - 1 } else { builder.node(&end.to_string()) });
            builder.arc(tail, head);
        }
        let mut columns = self.columns.into_iter();
        if self.bounds > 0 {
            builder.lower_bounds(columns.next().unwrap_or_default()).capacities(columns.next().unwrap_or_default());
        }
        for (index, costs) in columns.enumerate() {
            builder.column(format!("c{}", index + 1), costs);
        }
        for (node, supply) in self.supplies {
            builder.supply(itoa::Buffer::new().format(node), supply);
        }
        builder.signed_column(flowfront::Field::Supply).file(self.file, self.lines);
        builder
    }
}

/// Starts a network whose nodes are numbered from 1. If far more are announced than the arcs can use, it has
/// none yet, and takes only those that are named to it.
pub(super) fn numbered(nodes: usize, arcs: usize) -> NetworkBuilder {
    NetworkBuilder::numbered(if nodes > 2 * arcs + SPARE_NODES { 0 } else { nodes })
}

fn whole(word: &[u8]) -> Option<usize> {
    std::str::from_utf8(word).ok()?.parse().ok()
}

fn shown(word: &[u8]) -> String {
    quoted(&String::from_utf8_lossy(word))
}

/// The whole number of up to 16 digits that starts at `at`, and where it ends.
#[inline]
fn integer_at(text: &[u8], at: usize) -> Option<(i64, usize)> {
    let is_negative = text[at] == b'-';
    let start = at + usize::from(is_negative);
    let (mut value, mut digits) = leading_digits(text, start)?;
    if digits == 8
        && let Some((low, more)) = leading_digits(text, start + 8)
    {
        (value, digits) = (value * 10_i64.pow(more as u32) + low, 8 + more);
    }
    Some((if is_negative { -value } else { value }, start + digits))
}

/// The value and count of up to eight digits, found without a branch on each one.
#[inline]
fn leading_digits(text: &[u8], at: usize) -> Option<(i64, usize)> {
    const EACH: u64 = u64::MAX / 255;
    let bytes = u64::from_le_bytes(*text.get(at..)?.first_chunk()?) ^ (EACH * u64::from(b'0'));
    // A byte above 9 gets its top bit set; a carry only spoils bytes after the first such one.
    let digits = ((bytes.wrapping_add(EACH * 0x76) | bytes) & (EACH * 0x80)).trailing_zeros() / 8;
    let ones = bytes.checked_shl(64 - 8 * digits)?;
    let pairs = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some((((fours & 0xffff) * 10_000 + (fours >> 32)) as i64, digits as usize))
}
