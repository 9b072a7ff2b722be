//! A question in the words of the command line. The command line and Python both ask through it,
//! and a saved result records it.

use std::sync::Arc;

use flowfront::{
    Amount, Command, Criterion, Detail, Error, Flag, Limit, Network, Number, Problem, ProblemBuilder, Relation, Result,
    Sense, message,
};
use serde::{Deserialize, Serialize};

use crate::read::{ReadOptions, SourceFile};

/// A [`Command`] by its name.
mod command {
    use flowfront::Command;
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub fn serialize<S: Serializer>(command: &Command, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(command.name())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Command, D::Error> {
        String::deserialize(from)?.parse().map_err(Error::custom)
    }
}

/// The options that shape a problem, spelt as on the command line.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// `--criteria`, one entry each.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub criteria: Vec<String>,
    /// `--from`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<String>,
    /// `--to`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<String>,
    /// `--amount`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub amount: Option<String>,
    /// `--weights`, one entry each.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub weights: Vec<String>,
    /// Every `--limit`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub limit: Vec<String>,
    /// Every `--goal`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub goal: Vec<String>,
    /// Every `--weight-range`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub weight_range: Vec<String>,
    /// `--integer`
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub integer: bool,
    /// `--unbalanced`
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unbalanced: bool,
    /// `--undirected`
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub undirected: bool,
    /// `--all-flows`
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub all_flows: bool,
    /// `--approx`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub approx: Option<String>,
    /// `--route`
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub route: bool,
    /// `--worst`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worst: Option<String>,
    /// `--memory-limit`, in megabytes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub memory_limit: Option<u64>,
}

impl Options {
    /// The problem that these options state on `network`.
    pub fn problem(&self, network: Arc<Network>, detail: Detail) -> Result<Problem> {
        let mut infinite: Vec<_> = network.infinite_columns().collect();
        if infinite.is_empty() {
            return self.stated(network.clone(), detail);
        }
        // An infinite cost closes its arc if the problem counts that column, which only the problem can tell.
        let trial = self.stated(network.closed_by(&infinite)?.into(), detail)?;
        let is_cost = |criterion: &&Criterion| criterion.sense() == Sense::Min;
        let costs: Vec<_> = counted(&trial).filter(is_cost).flat_map(Criterion::terms).collect();
        infinite.retain(|name| {
            costs.iter().any(|term| term.column == *name && term.kind.is_of_arcs() && !term.factor.is_negative())
        });
        self.stated(if infinite.is_empty() { network.clone() } else { network.closed_by(&infinite)?.into() }, detail)
    }

    fn stated(&self, network: Arc<Network>, detail: Detail) -> Result<Problem> {
        let unbalanced = self.unbalanced || (network.is_unbalanced() && self.from.is_none());
        let mut builder = Problem::builder(network)
            .integer(self.integer)
            .unbalanced(unbalanced)
            .undirected(self.undirected)
            .all_flows(self.all_flows)
            .route(self.route)
            .detail(detail);
        if let Some(amount) = &self.amount {
            builder = self.shipping(builder, amount)?;
        }
        for criterion in &self.criteria {
            builder = builder.criterion(criterion.parse()?);
        }
        for limit in &self.limit {
            builder = builder.limit(limit.parse()?);
        }
        for goal in &self.goal {
            builder = builder.goal(goal.parse()?);
        }
        for range in &self.weight_range {
            builder = builder.weight_range(range.parse()?);
        }
        if let Some(origin) = &self.from {
            builder = builder.source(origin);
        }
        if let Some(destination) = &self.to {
            builder = builder.target(destination);
        }
        if !self.weights.is_empty() {
            let weights: Result<Vec<_>> = self.weights.iter().map(|weight| Number::from_option(weight)).collect();
            builder = builder.weights(weights?);
        }
        if let Some(gap) = &self.approx {
            let share = Number::from_option(gap)?;
            if share >= 1.into() && !gap.contains('%') {
                let percent = &share * &100.into();
                let fault = Error::misuse(message!("{} is ambiguous", Flag::set("approx", gap)));
                return Err(fault.with_mend(format!("write {gap}% or {percent}%")));
            }
            builder = builder.approx(share);
        }
        if let Some(worst) = &self.worst {
            builder = builder.worst(worst.parse()?);
        }
        if let Some(megabytes) = self.memory_limit {
            builder = builder.memory_limit(megabytes.saturating_mul(1_000_000));
        }
        builder.build()
    }

    /// The entries of a list such as `cost,Cost (EUR, net)`: a comma inside brackets is part of a header.
    #[doc(hidden)]
    pub fn split_criteria(list: &str) -> Vec<String> {
        let mut criteria = Vec::<String>::new();
        for piece in list.split(',') {
            match criteria.last_mut() {
                Some(open) if open.matches(['(', '[']).count() > open.matches([')', ']']).count() => {
                    *open = format!("{open},{piece}");
                }
                _ => criteria.push(piece.into()),
            }
        }
        criteria
    }

    /// A fixed amount is a decimal. Any other number, such as 7/3, is a free amount that a limit holds there.
    fn shipping(&self, builder: ProblemBuilder, text: &str) -> Result<ProblemBuilder> {
        let amount: Criterion = "max:amount".parse()?;
        let is_criterion = self.criteria.iter().any(|text| text.parse().as_ref() == Ok(&amount));
        match (text.parse(), text.parse::<Number>()) {
            (Err(_), Ok(value)) if !value.is_negative() && !is_criterion => {
                Ok(builder.amount(Amount::Free).limit(Limit::new(amount, Relation::Exactly, value)))
            }
            (parsed, _) => Ok(builder.amount(parsed?)),
        }
    }
}

/// The criteria of a problem, and what its limits and goals measure.
pub(crate) fn counted(problem: &Problem) -> impl Iterator<Item = &Criterion> {
    problem.criteria().iter().chain(problem.limits().iter().chain(problem.goals()).map(Limit::criterion))
}

/// Everything needed to ask a question again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Request {
    /// Which question.
    #[serde(with = "command")]
    pub command: Command,
    /// The files that the network came from; none if it was built in memory.
    pub files: Vec<SourceFile>,
    /// How the files were read.
    pub reading: ReadOptions,
    /// The problem's options.
    pub options: Options,
}

impl Request {
    /// A question about the network in `files`.
    pub fn new(command: Command, files: Vec<SourceFile>, reading: ReadOptions, options: Options) -> Self {
        Self { command, files, reading, options }
    }
}
