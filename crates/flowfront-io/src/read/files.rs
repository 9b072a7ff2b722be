//! Tells a file's format from its content, and joins several files.

use std::path::{Path, PathBuf};

use flowfront::{Error, NetworkBuilder, Result};

use super::dimacs::{self, Dimacs};
use super::grid::Grid;
use super::source::{CHUNK, Source};
use super::{Context, SourceFile, delimited, graphml, sheets, text, tntp, xlsx};

/// Files that are often given by mistake: how each starts, what it is, and the mend.
const OTHER_FORMATS: [(&[u8], &str, &str); 7] = [
    (b"\xd0\xcf\x11\xe0", "an old or password-protected Excel workbook", "save it as .xlsx with no password"),
    (b"BZh9", "packed with bzip2", "unpack it first"),
    (b"\xfd7zXZ", "packed with xz", "unpack it first"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd", "unpack it first"),
    (b"\x1f\x8b", "gzipped twice", "unpack it first"),
    (b"PAR1\x15", "a Parquet file", "save it as CSV"),
    (b"%PDF", "a PDF document", "save the table as CSV or xlsx"),
];

enum Content {
    Dimacs(Box<Dimacs>),
    Network(Box<NetworkBuilder>),
    Grids(Vec<Grid>),
}

pub(super) fn read_network(paths: &[PathBuf], context: &Context) -> Result<(NetworkBuilder, Vec<SourceFile>)> {
    let (mut files, mut joined) = (Vec::new(), None);
    for path in paths {
        let (content, file) = read_file(path, context)?;
        files.push(file);
        match (&mut joined, content) {
            (None, content) => joined = Some(content),
            (Some(Content::Dimacs(first)), Content::Dimacs(next)) => first.append(*next)?,
            (Some(Content::Grids(first)), Content::Grids(next)) => first.extend(next),
            _ => {
                let cause = "only .gr files over the same arcs, or tables, can be read together";
                return Err(Error::input(path.display(), format!("{cause}; give a node table with --nodes")));
            }
        }
    }
    let builder = match joined.ok_or_else(|| Error::usage("name the file that holds the network"))? {
        Content::Dimacs(dimacs) => dimacs.into_builder(),
        Content::Network(builder) => *builder,
        Content::Grids(grids) => sheets::read_network(&grids, context)?,
    };
    Ok((builder, files))
}

pub(super) fn read_nodes(path: &Path, builder: &mut NetworkBuilder, context: &Context) -> Result<SourceFile> {
    let (Content::Grids(grids), file) = read_file(path, context)? else {
        return Err(Error::input(path.display(), "this is a network, but --nodes takes a CSV or xlsx table of nodes"));
    };
    sheets::read_nodes(&grids, builder, context)?;
    Ok(file)
}

fn read_file(path: &Path, context: &Context) -> Result<(Content, SourceFile)> {
    let (mut source, mut bytes, name) = (Source::open(path)?, Vec::new(), path.display().to_string());
    source.read_chunk(&mut bytes, context)?;
    if let Some((_, format, mend)) = OTHER_FORMATS.iter().find(|(mark, ..)| bytes.starts_with(mark)) {
        return Err(Error::input(name, format!("this is {format}, which is not read; {mend}")));
    }
    let content = if bytes.starts_with(b"PK\x03\x04") {
        source.read_rest(&mut bytes, context)?;
        Content::Grids(xlsx::read(&name, &bytes, context)?)
    } else if dimacs::recognises(&bytes) {
        Content::Dimacs(Dimacs::read(&name, bytes, |buffer| source.read_chunk(buffer, context), context)?.into())
    } else {
        text::refuse_binary(&name, &bytes)?;
        source.read_rest(&mut bytes, context)?;
        read_text(&name, &text::decode(&name, bytes, context)?, context)?
    };
    Ok((content, source.record()))
}

fn read_text(name: &str, text: &str, context: &Context) -> Result<Content> {
    if text.trim_start().is_empty() {
        Err(Error::input(name, "the file is empty; save or export it again"))
    } else if dimacs::recognises(text.as_bytes()) {
        let mut chunks = text.as_bytes().chunks(CHUNK);
        let first = chunks.next().unwrap_or_default().to_vec();
        let more = |buffer: &mut Vec<u8>| {
            context.check_stop()?;
            Ok(chunks.next().map(|chunk| buffer.extend(chunk)).is_some())
        };
        Ok(Content::Dimacs(Dimacs::read(name, first, more, context)?.into()))
    } else if tntp::recognises(text) {
        Ok(Content::Network(tntp::read(name, text, context)?.into()))
    } else if graphml::recognises(text) {
        Ok(Content::Network(graphml::read(name, text, context)?.into()))
    } else {
        Ok(Content::Grids(vec![delimited::read(name, text, context)?]))
    }
}
