//! The names of the sites and links that a result's designs open. They outlast its network, so that a result
//! without plans still speaks of its designs.

use std::collections::BTreeMap;

use flowfront::{Design, Network, Point};

use crate::arc_names::{Modes, arc_name};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Facilities {
    /// By node.
    pub sites: BTreeMap<u32, String>,
    /// By arc.
    pub links: BTreeMap<u32, String>,
}

impl Facilities {
    pub fn of<'a>(network: &Network, points: impl IntoIterator<Item = &'a Point>) -> Self {
        let mut designs: Vec<_> = points.into_iter().filter_map(|point| point.design.as_deref()).collect();
        designs.dedup();
        let (mut all, modes) = (Self::default(), designs.first().and_then(|_| Modes::of(network)));
        for design in designs {
            for &site in &design.sites {
                all.sites.entry(site).or_insert_with(|| network.node_name(site as usize).into());
            }
            for &link in &design.links {
                all.links.entry(link).or_insert_with(|| arc_name(network, modes.as_ref(), link));
            }
        }
        all
    }

    pub fn extend(&mut self, other: &Self) {
        self.sites.extend(other.sites.clone());
        self.links.extend(other.links.clone());
    }

    /// The names of a design's sites, then of its links.
    pub fn names(&self, design: &Design) -> Vec<&str> {
        let sites = design.sites.iter().filter_map(|site| self.sites.get(site));
        sites.chain(design.links.iter().filter_map(|link| self.links.get(link))).map(String::as_str).collect()
    }
}
