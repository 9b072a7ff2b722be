//! The network of a saved result: the one inside it, or else the one in the files that it names.

use std::path::{Path, PathBuf};

use flowfront::{Column, Control, Error, ErrorKind, Network};
use serde::Deserialize;

use super::check::{Checked, index};
use super::number::Input;
use super::supply_chain::SavedSupplyChain;
use crate::{Request, read};

#[derive(Deserialize)]
pub(super) struct SavedNetwork {
    nodes: Vec<String>,
    #[serde(default)]
    supply: Vec<Input>,
    #[serde(default)]
    coordinates: Vec<Option<[f64; 2]>>,
    #[serde(default)]
    geographic: bool,
    #[serde(default)]
    node_capacity: Vec<Option<Input>>,
    #[serde(default)]
    node_columns: Vec<Named<Option<Input>>>,
    from: Vec<u32>,
    to: Vec<u32>,
    #[serde(default)]
    undirected: bool,
    lower: Option<Vec<Option<Input>>>,
    capacity: Option<Vec<Option<Input>>>,
    #[serde(default)]
    columns: Vec<Named<Input>>,
    #[serde(default)]
    labels: Vec<Named<String>>,
    #[serde(default)]
    supply_chain: SavedSupplyChain,
}

#[derive(Deserialize)]
struct Named<T> {
    name: String,
    values: Vec<T>,
}

impl SavedNetwork {
    pub fn build(self) -> Checked<Network> {
        let mut builder = Network::builder();
        if let Some((_, name)) = self.nodes.iter().enumerate().find(|&(node, name)| builder.node(name) != node) {
            return Err(format!("two nodes are named {name:?}"));
        }
        if self.from.len() != self.to.len() {
            return Err("the network's from and to differ in length".into());
        }
        let node = |number| index("node", number, self.nodes.len()).map(|node| node as usize);
        for (&from, &to) in self.from.iter().zip(&self.to) {
            builder.arc(node(from)?, node(to)?);
        }
        // Before the columns, whose lengths are checked only at the end.
        self.supply_chain.add_to(&mut builder)?;
        for (name, supply) in self.nodes.iter().zip(self.supply) {
            builder.supply(name, supply.0);
        }
        let filled =
            |values: Vec<Option<Input>>| self.nodes.iter().zip(values).filter_map(|(node, it)| Some((node, it?.0)));
        for (node, capacity) in filled(self.node_capacity) {
            builder.node_capacity(node, capacity);
        }
        for Named { name, values } in self.node_columns {
            for (node, value) in filled(values) {
                builder.node_value(&name, node, value);
            }
        }
        for (name, at) in self.nodes.iter().zip(self.coordinates).filter_map(|(name, at)| Some((name, at?))) {
            builder.coordinates(name, at);
        }
        builder.geographic(self.geographic).undirected(self.undirected);
        if let Some(lower) = self.lower {
            builder.lower_bounds(bounds(lower));
        }
        if let Some(capacity) = self.capacity {
            builder.capacities(bounds(capacity));
        }
        for Named { name, values } in self.columns {
            builder.column(name, values.into_iter().map(|value| value.0).collect::<Column>());
        }
        for Named { name, values } in self.labels {
            builder.labels(name, values);
        }
        builder.build().map_err(|error| error.to_string())
    }
}

fn bounds(values: Vec<Option<Input>>) -> Column {
    let mut column = Column::with_capacity(values.len());
    for value in values {
        match value {
            Some(value) => column.push(value.0),
            None => column.push_unlimited(),
        }
    }
    column
}

impl Request {
    /// Reads the network again from the recorded files, which must not have changed. A file that is
    /// not at its recorded path is looked for from `folder`, where the result was saved.
    pub fn read_again(&self, folder: &Path) -> Result<Network, String> {
        self.read_recorded(folder).map_err(|fault| fault.to_string())
    }

    pub(super) fn read_recorded(&self, folder: &Path) -> flowfront::Result<Network> {
        let paths =
            self.locate(folder).map_err(|fault| fault.with_mend("run from the folder where the result was made"))?;
        self.read_located(paths)
    }

    /// Where each recorded file is now; an error if one is missing.
    #[doc(hidden)]
    pub fn locate(&self, folder: &Path) -> flowfront::Result<Vec<PathBuf>> {
        let locate = |path: &PathBuf| {
            let places = [path.clone(), folder.join(path), folder.join(path.file_name().unwrap_or_default())];
            let missing = || Error::new(ErrorKind::Input, format!("{} is missing", path.display()));
            places.into_iter().find(|place| place.is_file()).ok_or_else(missing)
        };
        self.files.iter().map(|file| locate(&file.path)).collect()
    }

    /// Reads the files that [`Self::locate`] found, which must not have changed.
    #[doc(hidden)]
    pub fn read_located(&self, mut paths: Vec<PathBuf>) -> flowfront::Result<Network> {
        let mut reading = self.reading.clone();
        let of_options = paths.split_off(paths.len().saturating_sub(self.reading.files().count()));
        reading.files_mut().zip(of_options).for_each(|(path, found)| *path = found);
        let loaded = read::network(&paths, &reading, &Control::default())?.expect("nothing stops this reading");
        match loaded.files.iter().zip(&self.files).find(|(now, then)| now.sha256 != then.sha256) {
            Some((now, _)) => {
                let reason = format!("{} has changed since the result was made", now.path.display());
                Err(Error::new(ErrorKind::Input, reason).with_mend("solve again"))
            }
            None => Ok(loaded.network),
        }
    }
}
