//! Tells a file's format from its content, and joins several files.

use std::path::{Path, PathBuf};

use flowfront::{Error, Flag, NetworkBuilder, Place, Result, message};

use super::context::Context;
use super::dimacs::{self, Dimacs};
use super::extras::Extra;
use super::geojson::{self, Map};
use super::grid::Grid;
use super::options::SourceFile;
use super::source::{CHUNK, Source};
use super::{coordinates, delimited, graphml, sheets, text, tntp, tntp_trips, xlsx};

/// Files that are often given by mistake: how each starts, what it is, and the mend.
const OTHER_FORMATS: [(&[u8], &str, &str); 7] = [
    (b"\xd0\xcf\x11\xe0", "an old or password-protected Excel workbook", "save it as .xlsx with no password"),
    (b"BZh9", "packed with bzip2", "unpack it first"),
    (b"\xfd7zXZ", "packed with xz", "unpack it first"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd", "unpack it first"),
    (b"\x1f\x8b", "gzipped twice", "unpack it first"),
    (b"PAR1\x15", "a Parquet file", "save it as CSV, or read it with the Python package"),
    (b"%PDF", "a PDF document", "save the table as CSV or xlsx"),
];

const NODES: Flag = Flag::named("nodes");

enum Content {
    Dimacs(Box<Dimacs>),
    Network(Box<NetworkBuilder>),
    Grids(Vec<Grid>),
    /// A TNTP file of trips.
    Trips(Box<Grid>),
}

/// The network in `paths` with its node tables, recipes and trips, and the records of those files in that order.
pub(super) fn read_network(paths: &[PathBuf], context: &Context) -> Result<(NetworkBuilder, Vec<SourceFile>)> {
    let (mut files, mut network, mut grids) = (Vec::new(), None, Vec::new());
    for path in paths {
        let (content, file) = read_file(path, context)?;
        files.push(file);
        match (&mut network, content) {
            (_, Content::Grids(next)) => grids.extend(next),
            (_, Content::Trips(grid)) => return Err(tntp::trips_for_links(grid.origin.place())),
            (None, content) => network = Some(content),
            (Some(Content::Dimacs(first)), Content::Dimacs(next)) => first.append(*next)?,
            _ => return Err(second_network(Place::in_file(path.display()))),
        }
    }
    let (mut node_grids, node_files) = read_node_files(context)?;
    let mut extras = Vec::new();
    let mut builder = match network {
        Some(Content::Dimacs(dimacs)) => dimacs.into_builder(),
        Some(Content::Network(builder)) => *builder,
        _ if grids.is_empty() => return Err(Error::usage("name the file that holds the network")),
        _ => {
            let (builder, found) = sheets::read_network(std::mem::take(&mut grids), &node_grids, context)?;
            extras = found;
            builder
        }
    };
    if let Some(grid) =
        grids.iter().find(|grid| grid.find_header(|names| context.roles.ends(names).is_some()).is_some())
    {
        return Err(second_network(grid.origin.place()));
    }
    // Tables beside a network that is whole can only be of its nodes.
    node_grids.extend(grids.into_iter().map(|grid| vec![grid]));
    sheets::read_nodes(node_grids, &mut builder, context)?;
    files.extend(node_files);
    files.extend(add_extras(&extras, &mut builder, context)?);
    Ok((builder, files))
}

fn second_network(place: Place) -> Error {
    Error::at(place, "only .gr files over the same arcs, or tables, can be read together")
        .with_mend(message!("give one network, and its node tables with {}", NODES))
}

/// Adds the tables of `--nodes` to a network.
pub(super) fn add_node_files(builder: &mut NetworkBuilder, context: &Context) -> Result<Vec<SourceFile>> {
    let (grids, files) = read_node_files(context)?;
    sheets::read_nodes(grids, builder, context)?;
    Ok(files)
}

/// Adds the recipes and the trips of their options, or else those on `sheets`.
pub(super) fn add_extras(
    sheets: &[(Extra, Grid)],
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<Vec<SourceFile>> {
    let mut files = Vec::new();
    for extra in Extra::ALL {
        let own: Vec<_> = sheets.iter().filter(|(own, _)| *own == extra).map(|(_, grid)| grid).collect();
        extra.read_sheets(&own, builder, context)?;
        let Some(path) = extra.path(context) else { continue };
        let (content, file) = read_file(path, context)?;
        match (content, extra) {
            (Content::Grids(grids), _) => extra.read_file(&grids, builder, context)?,
            (Content::Trips(grid), Extra::Trips) => extra.read_file(&[*grid], builder, context)?,
            _ => {
                let fault =
                    Error::at(Place::in_file(path.display()), message!("this is no table for {}", extra.flag()));
                return Err(fault.with_mend("check that this is the right file"));
            }
        }
        files.push(file);
    }
    Ok(files)
}

fn read_node_files(context: &Context) -> Result<(Vec<Vec<Grid>>, Vec<SourceFile>)> {
    let read = |path: &PathBuf| match read_file(path, context)? {
        (Content::Grids(grids), file) => Ok((grids, file)),
        (Content::Trips(grid), _) => Err(tntp::trips_for_links(grid.origin.place())),
        _ => {
            let reason = message!("this is a network, but {} takes a table of nodes", NODES);
            Err(Error::at(Place::in_file(path.display()), reason))
        }
    };
    context.options.node_files().map(read).collect()
}

/// A file's first bytes, unless they show a format that is not read.
fn open<'a>(path: &'a Path, context: &Context) -> Result<(Source<'a>, Vec<u8>)> {
    let (mut source, mut bytes) = (Source::open(path)?, Vec::new());
    source.read_chunk(&mut bytes, context)?;
    match OTHER_FORMATS.iter().find(|(mark, ..)| bytes.starts_with(mark)) {
        Some(&(_, format, mend)) => {
            Err(Error::at(Place::in_file(path.display()), format!("this is {format}, which is not read"))
                .with_mend(mend))
        }
        None => Ok((source, bytes)),
    }
}

/// The whole of a file that is a workbook or a text.
pub(super) fn read_bytes(path: &Path, context: &Context) -> Result<Vec<u8>> {
    let (mut source, mut bytes) = open(path, context)?;
    read_rest(path, &mut source, &mut bytes, context)?;
    Ok(bytes)
}

fn read_rest(path: &Path, source: &mut Source, bytes: &mut Vec<u8>, context: &Context) -> Result<()> {
    if !xlsx::recognises(bytes) {
        text::refuse_binary(&path.display().to_string(), bytes)?;
    }
    source.read_rest(bytes, context)
}

fn read_file(path: &Path, context: &Context) -> Result<(Content, SourceFile)> {
    let ((mut source, mut bytes), name) = (open(path, context)?, path.display().to_string());
    let content = if dimacs::recognises(&bytes) && !coordinates::is_dimacs(&bytes) {
        Content::Dimacs(Dimacs::read(&name, bytes, |buffer| source.read_chunk(buffer, context), context)?.into())
    } else {
        read_rest(path, &mut source, &mut bytes, context)?;
        match xlsx::recognises(&bytes) {
            true => Content::Grids(xlsx::read(&name, &bytes, context)?),
            false => read_text(&name, &text::decode(&name, bytes, context.encoding, context)?, context)?,
        }
    };
    Ok((content, source.record()))
}

fn read_text(name: &str, text: &str, context: &Context) -> Result<Content> {
    if text.trim_start().is_empty() {
        Err(Error::at(Place::in_file(name), "the file is empty").with_mend("save or export it again"))
    } else if coordinates::is_dimacs(text.as_bytes())
        || coordinates::is_tntp(text, name.to_lowercase().contains(".tntp"))
    {
        Ok(Content::Grids(vec![coordinates::read(name, text, context)?]))
    } else if dimacs::recognises(text.as_bytes()) {
        let mut chunks = text.as_bytes().chunks(CHUNK);
        let first = chunks.next().unwrap_or_default().to_vec();
        let more = |buffer: &mut Vec<u8>| {
            context.check_stop()?;
            Ok(chunks.next().map(|chunk| buffer.extend(chunk)).is_some())
        };
        Ok(Content::Dimacs(Dimacs::read(name, first, more, context)?.into()))
    } else if tntp_trips::recognises(text) {
        Ok(Content::Trips(tntp_trips::read(name, text, context)?.into()))
    } else if tntp::recognises(text) {
        Ok(Content::Network(tntp::read(name, text, context)?.into()))
    } else if graphml::recognises(text) {
        Ok(Content::Network(graphml::read(name, text, context)?.into()))
    } else if geojson::recognises(text) {
        let mut map = Map::parse(name, text, context)?;
        Ok(if map.has_lines() {
            Content::Network(map.into_builder(context)?.into())
        } else {
            Content::Grids(vec![map.node_grid()?])
        })
    } else {
        Ok(Content::Grids(vec![delimited::read(name, text, context)?]))
    }
}
