//! Checks each point's values and design against what its plan uses, and the mixes of joined points.

use dashu_ratio::RBig;

use super::claim::Claim;
use super::valuation::{Facilities, Facility, Valuation, check_values};
use super::verdict::{Verdict, arc_name, shown};
use crate::{Number, Point};

pub(super) struct Designs<'a> {
    claim: &'a Claim<'a>,
    valuations: &'a [Valuation<'a>],
    /// What the current point opens, and what the segment that ends at it does.
    pub open: Facilities,
    pub open_on_segment: Facilities,
    /// What the point before uses, and its totals, if it is joined to the current one.
    joined: Option<(Facilities, Vec<RBig>)>,
}

impl<'a> Designs<'a> {
    pub fn new(claim: &'a Claim<'a>, valuations: &'a [Valuation<'a>]) -> Self {
        Self { claim, valuations, open: Facilities::new(), open_on_segment: Facilities::new(), joined: None }
    }

    /// Takes the next point, whose plan uses `used` and has these totals of unit costs.
    pub fn advance(&mut self, point: &Point, used: &Facilities, totals: &[RBig]) -> Result<(), String> {
        self.open = self.opened_by(point, used)?;
        let values = self.valuations.iter().zip(totals).map(|(it, total)| it.value(total, self.open.iter().copied()));
        check_values(self.claim.problem, point, &values.collect::<Vec<_>>())?;
        match std::mem::replace(&mut self.joined, point.joined.then(|| (used.clone(), totals.to_vec()))) {
            Some((used_before, totals_before)) => {
                self.open_on_segment = &self.open | &used_before;
                self.check_mixes([&totals_before, totals])?;
                self.check_idle(&(used | &used_before))
            }
            None if point.joined => Ok(()),
            None => self.check_idle(used),
        }
    }

    fn name(&self, facility: Facility) -> String {
        match facility {
            Facility::Link(arc) => arc_name(self.claim.problem, arc),
            Facility::Site(node) => self.claim.problem.network.node_name(node).into(),
        }
    }

    /// What the flow uses, and whatever else its design pays for.
    fn opened_by(&self, point: &Point, used: &Facilities) -> Result<Facilities, String> {
        let network = &self.claim.problem.network;
        let Some(design) = &point.design else { return Ok(used.clone()) };
        for (list, count) in [(&design.links, network.arc_count()), (&design.sites, network.node_count())] {
            if !list.is_sorted_by(|a, b| a < b) || list.last().is_some_and(|&last| last as usize >= count) {
                return Err("its design must list sites and links of the network, in rising order".into());
            }
        }
        let links = design.links.iter().map(|&arc| Facility::Link(arc as usize));
        let listed: Facilities = links.chain(design.sites.iter().map(|&node| Facility::Site(node as usize))).collect();
        let is_charged =
            |facility: &&Facility| self.valuations.iter().any(|it| it.is_sum() && it.depends_on(**facility));
        match used.difference(&listed).find(is_charged) {
            Some(&unpaid) => Err(format!("it uses {}, which its design leaves closed", self.name(unpaid))),
            None => Ok(&listed | used),
        }
    }

    /// A mix of two flows uses all that either does. Linear limits hold for it as they do at both ends.
    fn check_mixes(&self, ends: [&[RBig]; 2]) -> Result<(), String> {
        let problem = self.claim.problem;
        for (index, limit) in (problem.criteria.len()..).zip(&problem.limits) {
            for totals in ends {
                let value = self.valuations[index].value(&totals[index], self.open_on_segment.iter().copied());
                if !limit.admits(&Number::from_ratio(value.clone())) {
                    let value = shown(&value);
                    return Err(format!("its mixes with the one before break the limit {limit} with {value}"));
                }
            }
        }
        Ok(())
    }

    /// In a complete answer, no criterion pays for a facility outside `used`: closing it would be better.
    fn check_idle(&self, used: &Facilities) -> Result<(), String> {
        let criteria = &self.valuations[..self.claim.problem.criteria.len()];
        let is_paid = |facility: &&Facility| criteria.iter().any(|it| it.is_sum() && it.depends_on(**facility));
        match self.open.difference(used).find(is_paid).filter(|_| self.claim.is_complete) {
            Some(&idle) => Err(format!("it pays for {}, which it does not use", self.name(idle))),
            None => Ok(()),
        }
    }

    /// Records what holds once every point has passed.
    pub fn conclude(&self, verdict: &mut Verdict) {
        let points = &self.claim.front.points;
        if points.iter().any(|point| point.design.is_some()) {
            verdict.proved.push("every design opens all that its flow uses".into());
        }
        if points.iter().any(|point| point.joined) {
            verdict.proved.push("every mix of two joined flows is feasible".into());
        }
    }
}
