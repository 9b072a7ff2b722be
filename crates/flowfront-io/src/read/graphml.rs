//! GraphML as NetworkX and OSMnx write it. Attributes become the columns of an arc table and a node table.

use std::collections::HashMap;
use std::fmt::Display;

use flowfront::{Error, NetworkBuilder, Result};
use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::arcs::{self, Purpose};
use super::context::quoted;
use super::grid::{Grid, Style};
use super::table::Table;
use super::{Context, limits, nodes};

/// What names a street.
const OSM_NAMES: [&str; 3] = ["name", "highway", "ref"];
/// Tags of OpenStreetMap, and figures of OSMnx that make no sense summed along a route.
const OSM_SPARE: &str = "osmid oneway reversed lanes maxspeed width est_width bridge tunnel junction access service \
                         area landuse layer speed_kph bearing grade from to u v u_original v_original";

pub(super) fn recognises(text: &str) -> bool {
    ["<?xml", "<graphml", "<!--", "<!DOCTYPE"].iter().any(|start| text.trim_start().starts_with(start))
}

pub(super) fn read(file: &str, text: &str, context: &Context) -> Result<NetworkBuilder> {
    let mut document = Document::new(file);
    document.parse(text, context)?;
    let Document { nodes, edges, graph, directed, .. } = document;
    if edges.grid.rows() == 0 {
        return Err(Error::input(file, "the graph has no edges; save it again"));
    }
    let mut builder = NetworkBuilder::default();
    let table = Table::new(&nodes.grid, nodes.names, 0..nodes.grid.rows())?;
    let rows: Vec<_> = (0..table.rows).map(|row| Some(builder.node(&table.cell(row, 0).text()))).collect();
    nodes::read_for(&table, &rows, &mut builder, context)?;
    if graph.get("crs").is_some_and(|crs| crs.to_lowercase().ends_with("epsg:4326") || crs.contains("longlat")) {
        builder.geographic(true);
    }
    let is_osm = edges.columns.contains_key("osmid");
    let purpose = |name: &str| match name {
        _ if is_osm && OSM_NAMES.contains(&name) => Purpose::Name,
        _ if is_osm && OSM_SPARE.split(' ').any(|spare| spare == name) => Purpose::Spare,
        _ => Purpose::of(name),
    };
    arcs::read_with(
        &Table::new(&edges.grid, edges.names, 0..edges.grid.rows())?,
        [0, 1],
        purpose,
        &mut builder,
        context,
    )?;
    builder.undirected(directed == Some(false));
    Ok(builder)
}

/// The nodes or the edges. Columns come in the order of their first use, since NetworkX declares them backwards.
struct Items {
    grid: Grid,
    names: Vec<String>,
    columns: HashMap<String, usize>,
    defaults: Vec<(String, String)>,
    /// The items whose end tag has not come yet; a node may hold a graph.
    open: Vec<OpenItem>,
}

struct OpenItem {
    line: u32,
    cells: Vec<(usize, String)>,
}

impl Items {
    fn new(file: &str, identity: &[&str]) -> Self {
        let names = identity.iter().map(|&name| name.into()).collect();
        Self {
            grid: Grid::new(file, Style::Machine),
            names,
            columns: HashMap::new(),
            defaults: Vec::new(),
            open: Vec::new(),
        }
    }

    fn set(&mut self, name: &str, value: String) {
        let column = self.columns.get(name).copied().unwrap_or_else(|| {
            self.names.push(name.into());
            self.columns.insert(name.into(), self.names.len() - 1);
            self.names.len() - 1
        });
        if let Some(item) = self.open.last_mut() {
            item.cells.push((column, value));
        }
    }

    fn close(&mut self) -> Result<()> {
        for (name, value) in self.defaults.clone() {
            self.set(&name, value);
        }
        let Some(OpenItem { line, mut cells }) = self.open.pop() else { return Ok(()) };
        // The sort is stable, so a stated value comes before its default.
        cells.sort_by_key(|&(column, _)| column);
        cells.dedup_by_key(|&mut (column, _)| column);
        cells.iter().for_each(|(column, value)| self.grid.put(*column, value));
        self.grid.end_row(line)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Element {
    Root,
    Key,
    Default,
    Graph,
    Node,
    Edge,
    Data,
    Other,
}

struct Document {
    nodes: Items,
    edges: Items,
    graph: HashMap<String, String>,
    /// Each key's attribute name.
    keys: HashMap<String, String>,
    path: Vec<Element>,
    /// The attribute of the `key` or `data` element in hand, whom a key is for, and the text so far.
    attribute: String,
    domain: String,
    value: String,
    has_graph: bool,
    directed_by_default: bool,
    directed: Option<bool>,
    line: u32,
}

impl Document {
    fn new(file: &str) -> Self {
        Self {
            nodes: Items::new(file, &["id"]),
            edges: Items::new(file, &["source", "target"]),
            graph: HashMap::new(),
            keys: HashMap::new(),
            path: Vec::new(),
            attribute: String::new(),
            domain: String::new(),
            value: String::new(),
            has_graph: false,
            directed_by_default: true,
            directed: None,
            line: 1,
        }
    }

    fn parse(&mut self, text: &str, context: &Context) -> Result<()> {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let mut counted = 0;
        for step in 0.. {
            context.check_stop_at(step)?;
            let position = (reader.buffer_position() as usize).clamp(counted, text.len());
            self.line += memchr::memchr_iter(b'\n', &text.as_bytes()[counted..position]).count() as u32;
            counted = position;
            let holds_value = matches!(self.path.last(), Some(Element::Data | Element::Default));
            match reader.read_event().map_err(|error| self.malformed(error))? {
                Event::Start(tag) => self.start(&tag)?,
                Event::End(_) => self.end()?,
                Event::Text(text) if holds_value => self.value.push_str(&String::from_utf8_lossy(&text)),
                Event::CData(text) if holds_value => self.value.push_str(&String::from_utf8_lossy(&text)),
                Event::GeneralRef(reference) if holds_value => self.push_reference(&reference)?,
                Event::Eof if !self.path.is_empty() => return Err(self.malformed("the file is cut short")),
                Event::Eof => break,
                _ => {}
            }
            // Defaults are repeated for every item, so the tables can outgrow the file.
            limits::check_size(
                &self.edges.grid.origin,
                text.len() as u64,
                (self.nodes.grid.bytes() + self.edges.grid.bytes()) as u64,
            )?;
        }
        Ok(())
    }

    /// Entities that a file defines are never expanded: a few lines of them can fill any memory.
    fn push_reference(&mut self, reference: &BytesRef) -> Result<()> {
        let name = String::from_utf8_lossy(reference);
        match (reference.resolve_char_ref(), resolve_predefined_entity(&name)) {
            (Ok(Some(letter)), _) => self.value.push(letter),
            (_, Some(text)) => self.value.push_str(text),
            _ => return Err(self.fault(format!("the entity {} is not expanded; write its text", quoted(&name)))),
        }
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart) -> Result<()> {
        if self.path.len() == limits::DEPTH {
            return Err(self.fault(limits::deep_nesting()));
        }
        let element = match (self.path.last(), tag.local_name().as_ref()) {
            (None, b"graphml") => Element::Root,
            (None, _) => {
                return Err(self.fault("this XML file is not GraphML; save the network as GraphML or as a table"));
            }
            (Some(Element::Root), b"key") => self.start_key(tag)?,
            (Some(Element::Key), b"default") => Element::Default,
            (Some(Element::Root | Element::Node), b"graph") => self.start_graph(tag)?,
            (Some(Element::Graph), b"node") => {
                self.nodes.open.push(OpenItem { line: self.line, cells: vec![(0, self.required(tag, "id")?)] });
                Element::Node
            }
            (Some(Element::Graph), b"edge") => self.start_edge(tag)?,
            (Some(Element::Graph), b"hyperedge") => {
                return Err(self.fault("a hyperedge is no arc; replace it by edges"));
            }
            (Some(Element::Graph | Element::Node | Element::Edge), b"data") => {
                let key = self.required(tag, "key")?;
                self.attribute = self.keys.get(&key).cloned().unwrap_or(key);
                Element::Data
            }
            _ => Element::Other,
        };
        self.path.push(element);
        Ok(())
    }

    fn start_key(&mut self, tag: &BytesStart) -> Result<Element> {
        let id = self.required(tag, "id")?;
        self.attribute = self.optional(tag, "attr.name")?.unwrap_or_else(|| id.clone());
        self.domain = self.optional(tag, "for")?.unwrap_or_else(|| "all".into());
        self.keys.insert(id, self.attribute.clone());
        Ok(Element::Key)
    }

    fn start_graph(&mut self, tag: &BytesStart) -> Result<Element> {
        if self.path.len() == 1 {
            if std::mem::replace(&mut self.has_graph, true) {
                return Err(self.fault("this is a second graph; a file holds one network"));
            }
            self.directed_by_default = self.optional(tag, "edgedefault")?.is_none_or(|kind| kind != "undirected");
        }
        Ok(Element::Graph)
    }

    fn start_edge(&mut self, tag: &BytesStart) -> Result<Element> {
        let is_directed =
            self.optional(tag, "directed")?.map_or(self.directed_by_default, |word| word == "true" || word == "1");
        if *self.directed.get_or_insert(is_directed) != is_directed {
            return Err(self.fault("directed and undirected edges are mixed; write an undirected one as two arcs"));
        }
        let cells = vec![(0, self.required(tag, "source")?), (1, self.required(tag, "target")?)];
        self.edges.open.push(OpenItem { line: self.line, cells });
        Ok(Element::Edge)
    }

    fn end(&mut self) -> Result<()> {
        let element = self.path.pop();
        let mut take_value = || std::mem::take(&mut self.value).trim().to_owned();
        match (element, self.path.last()) {
            (Some(Element::Node), _) => return self.nodes.close(),
            (Some(Element::Edge), _) => return self.edges.close(),
            // A street's shape is most of an OSMnx file, and of no use here.
            (Some(Element::Data), _) if self.attribute == "geometry" => self.value.clear(),
            (Some(Element::Data), Some(Element::Node)) => self.nodes.set(&self.attribute, take_value()),
            (Some(Element::Data), Some(Element::Edge)) => self.edges.set(&self.attribute, take_value()),
            (Some(Element::Data), _) => drop(self.graph.insert(self.attribute.clone(), take_value())),
            (Some(Element::Default), _) => {
                let default = (self.attribute.clone(), take_value());
                for (domain, items) in [("node", &mut self.nodes), ("edge", &mut self.edges)] {
                    let is_new = !default.1.is_empty() && items.defaults.iter().all(|(name, _)| *name != default.0);
                    if is_new && (self.domain == domain || self.domain == "all") {
                        items.defaults.push(default.clone());
                    }
                }
            }
            _ => {}
        }
        match self.keys.len().max(self.nodes.names.len()).max(self.edges.names.len()) > limits::COLUMNS {
            true => Err(self.fault(format!("the file passes the limit of {} attributes", limits::COLUMNS))),
            false => Ok(()),
        }
    }

    fn optional(&self, tag: &BytesStart, name: &str) -> Result<Option<String>> {
        let Some(attribute) = tag.try_get_attribute(name).map_err(|error| self.malformed(error))? else {
            return Ok(None);
        };
        let text = String::from_utf8_lossy(&attribute.value);
        Ok(Some(unescape(&text).map_err(|error| self.malformed(error))?.into_owned()))
    }

    fn required(&self, tag: &BytesStart, name: &str) -> Result<String> {
        let missing =
            || self.fault(format!("this {} has no {name}; give it one", String::from_utf8_lossy(tag.name().as_ref())));
        self.optional(tag, name)?.filter(|value| !value.is_empty()).ok_or_else(missing)
    }

    fn fault(&self, cause: impl Display) -> Error {
        Error::input(self.edges.grid.origin.line(self.line), cause)
    }

    fn malformed(&self, cause: impl Display) -> Error {
        self.fault(format!("the XML is not well formed ({cause}); save the graph again"))
    }
}
