//! A small network with any mix of options, as plain numbers and as a `Problem`.

use flowfront::{
    Amount, Column, Command, Criterion, Decimal, Kind, Limit, NetworkBuilder, Number, Problem, Relation, Sense, Worst,
};

use crate::support::{Arc, Dice};

const COLUMNS: [&str; 4] = ["a", "b", "c", "p"];

/// A criterion, or what a limit or goal is about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure(pub &'static str);

impl Measure {
    pub fn criterion(self) -> Criterion {
        self.0.parse().unwrap()
    }

    pub fn kind(self) -> Kind {
        self.criterion().kind()
    }

    /// `None` for the amount.
    pub fn column(self) -> Option<usize> {
        COLUMNS.iter().position(|name| *name == self.criterion().name())
    }

    /// What makes a low value the best.
    pub fn sign(self) -> i64 {
        if self.criterion().sense() == Sense::Max { -1 } else { 1 }
    }

    pub fn is_linear(self) -> bool {
        matches!(self.kind(), Kind::Linear | Kind::Amount)
    }
}

/// A limit or goal, in the plain numbers of [`Draw::unit`].
#[derive(Clone, Copy, Debug)]
pub struct Wish {
    pub measure: Measure,
    pub relation: Relation,
    pub value: i64,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub supply: i64,
    pub capacity: Option<i64>,
    pub is_zone: bool,
}

#[derive(Clone, Debug)]
pub struct Draw {
    pub asked: Command,
    pub nodes: Vec<Node>,
    /// The costs are those of a, b, c and p; p is in tenths.
    pub arcs: Vec<Arc>,
    /// The problem leaves out the capacities of so many first arcs.
    pub endless: usize,
    pub criteria: Vec<Measure>,
    pub limits: Vec<Wish>,
    pub goals: Vec<Wish>,
    pub weights: Option<Vec<i64>>,
    /// From the first node to the second.
    pub amount: Option<Shipment>,
    pub is_route: bool,
    pub is_to_every_node: bool,
    pub integer: bool,
    pub unbalanced: bool,
    pub undirected: bool,
    pub all_flows: bool,
    pub approx: bool,
    pub weight_range: bool,
    pub worst: Worst,
    /// The problem's a, b and c, and its amounts, are the plain numbers times these powers of ten.
    pub cost_powers: [i8; 3],
    pub amount_power: i8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shipment {
    Fixed(i64),
    Max,
    Free,
}

impl Draw {
    pub fn new(dice: &mut Dice) -> Self {
        let asked = dice.pick(&[Command::Solve, Command::Front, Command::Front, Command::Routes, Command::Compromise]);
        let is_route = asked == Command::Routes || (asked == Command::Compromise && dice.one_in(3));
        let (undirected, integer) = (dice.one_in(6), !is_route && dice.one_in(2));
        let (nodes, arcs) = network(dice, is_route, undirected);
        let criteria = criteria(dice, is_route, undirected);
        let amount = match dice.roll(0, 5) {
            _ if is_route => None,
            _ if criteria.contains(&Measure("max:amount")) => Some(Shipment::Free),
            0 => Some(Shipment::Fixed(dice.roll(0, 2))),
            1 => Some(dice.pick(&[Shipment::Max, Shipment::Free])),
            _ => None,
        };
        let wishes = |dice: &mut Dice| (0..dice.roll(-2, 2)).map(|_| wish(dice, &criteria, arcs.len())).collect();
        let (limits, goals): (Vec<_>, Vec<_>) =
            (wishes(dice), if asked == Command::Solve { wishes(dice) } else { vec![] });
        let weighted = if goals.is_empty() { criteria.len() } else { goals.len() };
        let refines = |dice: &mut Dice| asked == Command::Front && !integer && dice.one_in(5);
        let is_scaled = dice.one_in(4);
        let power = |dice: &mut Dice| if is_scaled { dice.pick(&[0, -14, 8, 9, 17, 18, 27, 29]) } else { 0 };
        Self {
            weights: (asked == Command::Solve && dice.one_in(3))
                .then(|| (0..weighted).map(|_| dice.roll(0, 3)).collect()),
            endless: if dice.one_in(6) { dice.roll(1, arcs.len() as i64) as usize } else { 0 },
            is_to_every_node: asked == Command::Routes && dice.one_in(4),
            unbalanced: !is_route && dice.one_in(4),
            all_flows: refines(dice),
            approx: refines(dice) || (asked == Command::Routes && dice.one_in(6)),
            weight_range: refines(dice),
            worst: if asked == Command::Compromise && dice.one_in(3) { Worst::Max } else { Worst::Nadir },
            cost_powers: [power(dice), power(dice), power(dice)],
            amount_power: if is_route || integer { 0 } else { power(dice) },
            asked,
            nodes,
            arcs,
            criteria,
            limits,
            goals,
            amount,
            is_route,
            integer,
            undirected,
        }
    }

    /// What one of the measure's plain numbers is in the problem.
    pub fn unit(&self, measure: Measure) -> Number {
        let ten_to = |power: i8| Number::from(Decimal::from(1).shifted(power));
        let of_column = ten_to(measure.column().map_or(0, |column| self.column_power(column)));
        match measure.kind() {
            Kind::Reliability => ten_to(-(self.arcs.len() as i8)),
            _ if measure.is_linear() => &of_column * &ten_to(self.amount_power),
            _ => of_column,
        }
    }

    fn column_power(&self, column: usize) -> i8 {
        self.cost_powers.get(column).copied().unwrap_or(-1)
    }

    fn network(&self) -> NetworkBuilder {
        let amount = |plain: i64| Decimal::from(plain).shifted(self.amount_power);
        let (mut builder, mut capacities) = (NetworkBuilder::numbered(self.nodes.len()), Column::default());
        for (index, arc) in self.arcs.iter().enumerate() {
            builder.arc(arc.tail, arc.head);
            if index < self.endless { capacities.push_unlimited() } else { capacities.push(amount(arc.capacity)) }
        }
        builder.capacities(capacities).lower_bounds(self.arcs.iter().map(|arc| amount(arc.lower)).collect::<Column>());
        for (column, name) in COLUMNS.into_iter().enumerate() {
            let cost = |arc: &Arc| Decimal::from(arc.costs[column]).shifted(self.column_power(column));
            builder.column(name, self.arcs.iter().map(cost).collect::<Column>());
        }
        for (node, name) in self.nodes.iter().zip((1..).map(|number: i32| number.to_string())) {
            builder.supply(&name, amount(node.supply));
            node.capacity.map(|capacity| builder.node_capacity(&name, amount(capacity)));
            node.is_zone.then(|| builder.zone(&name));
        }
        builder
    }

    pub fn problem(&self) -> flowfront::Result<Problem> {
        let limit = |wish: &Wish| {
            Limit::new(wish.measure.criterion(), wish.relation, &Number::from(wish.value) * &self.unit(wish.measure))
        };
        let mut builder = Problem::builder(self.network().build()?);
        builder = self.criteria.iter().fold(builder, |builder, measure| builder.criterion(measure.criterion()));
        builder = self.limits.iter().fold(builder, |builder, wish| builder.limit(limit(wish)));
        builder = self.goals.iter().fold(builder, |builder, wish| builder.goal(limit(wish)));
        builder = self.weights.iter().fold(builder, |builder, weights| builder.weights(weights.clone()));
        if self.is_route || self.amount.is_some() {
            builder = builder.source("1");
            builder = if self.is_to_every_node { builder } else { builder.target("2") };
        }
        builder = match self.amount {
            Some(Shipment::Fixed(plain)) => {
                builder.amount(Amount::Fixed(Decimal::from(plain).shifted(self.amount_power)))
            }
            Some(Shipment::Max) => builder.amount(Amount::Max),
            Some(Shipment::Free) => builder.amount(Amount::Free),
            None => builder,
        };
        if self.approx {
            builder = builder.approx(Number::from_option("20%")?);
        }
        if self.weight_range {
            builder = builder.weight_range(format!("{}=0.2..0.6", self.criteria[0].0).parse()?);
        }
        builder = builder.route(self.is_route).integer(self.integer).unbalanced(self.unbalanced).worst(self.worst);
        builder.undirected(self.undirected).all_flows(self.all_flows).build()
    }
}

/// Supplies come from a flow, so that most networks have one.
fn network(dice: &mut Dice, is_route: bool, undirected: bool) -> (Vec<Node>, Vec<Arc>) {
    let node = |dice: &mut Dice| {
        let (supply, capacity) = (i64::from(dice.one_in(25)), dice.one_in(8).then(|| dice.roll(0, 6)));
        Node { supply, capacity, is_zone: capacity.is_none() && dice.one_in(14) }
    };
    let mut nodes: Vec<_> = (0..dice.roll(2, if is_route { 6 } else { 4 })).map(|_| node(dice)).collect();
    let gain = if undirected || dice.one_in(2) { 0 } else { -2 };
    let is_acyclic = is_route && dice.one_in(2);
    let arc = |_| {
        let mut ends = [0, 0].map(|_| dice.roll(0, nodes.len() as i64 - 1) as usize);
        if is_acyclic {
            ends[1] = (ends[0] + 1 + ends[1] % (nodes.len() - 1)) % nodes.len();
            ends.sort_by_key(|&node| if node == 1 { usize::MAX } else { node });
        }
        let capacity = dice.pick(&[0, 1, 1, 2, 2, 2, 3, 3]);
        let (flow, costs) = (dice.roll(0, capacity), [gain, gain, 0, 1].map(|least| dice.roll(least, 9)));
        nodes[ends[0]].supply += flow;
        nodes[ends[1]].supply -= flow;
        let lower = if !undirected && dice.one_in(12) { flow } else { 0 };
        Arc { tail: ends[0], head: ends[1], lower, capacity, costs: costs.into() }
    };
    let count = match (is_route, undirected) {
        (true, _) => 12,
        (false, true) => 5,
        (false, false) => 7,
    };
    let arcs = (0..count).map(arc).collect();
    (nodes, arcs)
}

fn criteria(dice: &mut Dice, is_route: bool, undirected: bool) -> Vec<Measure> {
    let usual = ["a", "b", "c", "p"];
    let others = ["fixed:c", "reliability:p", "bottleneck:c", "max:amount", "max:b"];
    let mut chosen = Vec::new();
    for _ in 0..dice.pick(&[1, 2, 2, 2, 3, 3, 4, 5]) {
        let measure = Measure(if dice.one_in(4) { dice.pick(&others) } else { dice.pick(&usual) });
        let is_refused = (is_route && measure.column().is_none()) || (undirected && measure.0 == "max:b");
        if !is_refused && chosen.iter().all(|other: &Measure| other.column() != measure.column()) {
            chosen.push(measure);
        }
    }
    if chosen.is_empty() { vec![Measure("a")] } else { chosen }
}

fn wish(dice: &mut Dice, criteria: &[Measure], arcs: usize) -> Wish {
    let side = Measure(dice.pick(&["a", "b", "c", "fixed:c", "bottleneck:c", "reliability:p"]));
    let side = criteria.iter().copied().find(|other| other.column() == side.column()).unwrap_or(side);
    let measure = if dice.one_in(2) { dice.pick(criteria) } else { side };
    let keeps_good = if measure.sign() > 0 { Relation::AtMost } else { Relation::AtLeast };
    let any = dice.pick(&[Relation::AtMost, Relation::AtLeast, Relation::Exactly]);
    let value = match measure.kind() {
        Kind::Reliability => dice.roll(1, 300) * 10_i64.pow(arcs as u32 - 3),
        Kind::Amount => dice.roll(0, 4),
        Kind::Bottleneck => dice.roll(4, 9),
        _ => dice.roll(0, 40),
    };
    Wish { measure, relation: if measure.is_linear() && dice.one_in(3) { any } else { keeps_good }, value }
}
