//! Draws networks. Small ranges make ties, binding capacities and degenerate bases common.

use flowfront::{Amount, Field, Item, Number, Scope};

use crate::fronts::criteria::FIRST_CHARGE;
use crate::model::{Arc, Model, Recipe, Trip, column, decimal, each};
use crate::support::Dice;

/// What a network has beyond one commodity.
#[derive(Clone, Copy, Default)]
pub struct Features {
    pub products: u32,
    pub periods: u32,
    pub has_trips: bool,
    pub has_yields: bool,
    pub has_recipes: bool,
    pub undirected: bool,
    pub integer: bool,
    /// Nodes beyond the few that brute force can take.
    pub more_nodes: i64,
}

impl Features {
    /// Any mix but none. Whole numbers get few commodities and periods, so that their plans can be listed.
    pub fn any(dice: &mut Dice, integer: bool) -> Self {
        loop {
            let (products, periods) = (dice.pick(&[0, 0, 1, 2, 2, 2, 3]), dice.pick(&[0, 0, 0, 1, 2, 2, 3]));
            let [has_trips, has_yields, undirected] = [4, 3, 8].map(|count| dice.one_in(count));
            let has_recipes = products > 0 && dice.one_in(2);
            let layers = (products.max(1) + u32::from(has_trips)) * periods.max(1) * (1 + u32::from(undirected));
            if (products + periods > 0 || has_trips || has_yields) && layers <= if integer { 4 } else { 6 } {
                return Self {
                    products,
                    periods,
                    has_trips,
                    has_yields,
                    has_recipes,
                    undirected,
                    integer,
                    more_nodes: 0,
                };
            }
        }
    }
}

pub struct Drawer<'a> {
    pub dice: &'a mut Dice,
    pub model: Model,
    features: Features,
    amount_unit: Number,
    cost_unit: Number,
    /// Whether no activity may be a gain, as undirected arcs require.
    pub is_monotone: bool,
}

pub fn number(text: &str) -> Number {
    text.parse().unwrap()
}

impl<'a> Drawer<'a> {
    /// Goods mostly go from the first nodes to the last.
    pub fn new(dice: &'a mut Dice, features: Features) -> Self {
        let Features { products, periods, undirected, integer, .. } = features;
        let extreme = [("1000000039", "100000000003"), ("0.0000007", "0.000003"), ("1000003", "0.000000001")];
        let usual = [("1", "1"), ("1", "1"), ("1", "1"), ("0.5", "0.25"), ("2.4", "1"), ("1000", "10.01")];
        let (amount, cost) = if dice.one_in(8) { dice.pick(&extreme) } else { dice.pick(&usual) };
        let (amount_unit, cost_unit) = (number(if integer { "1" } else { amount }), number(cost));
        let nodes = (features.more_nodes + dice.roll(2, if integer { 3 } else { 4 })) as usize;
        let zones = (0..nodes).filter(|_| dice.one_in(14 + 4 * features.more_nodes)).collect();
        let model = Model { nodes, zones, products, periods, undirected, integer, ..Model::default() };
        let is_monotone = undirected || !dice.one_in(3);
        let mut drawer = Self { dice, model, features, amount_unit, cost_unit, is_monotone };
        drawer.add_arcs();
        (0..nodes).for_each(|node| drawer.fill_node(node));
        drawer.add_recipes();
        drawer.add_trips();
        if !features.has_trips || drawer.dice.one_in(3) {
            each(products).for_each(|product| drawer.add_supply_and_demand(product));
        }
        drawer.add_charges();
        drawer.choose_amount();
        drawer
    }

    fn node(&mut self) -> usize {
        self.dice.roll(0, self.model.nodes as i64 - 1) as usize
    }

    fn one_of(&mut self, count: u32) -> Option<u32> {
        (count > 0).then(|| self.dice.roll(0, i64::from(count) - 1) as u32)
    }

    /// A product, a period or both, as far as there are any.
    fn special(&mut self) -> Scope {
        let (product, period) = (self.one_of(self.model.products), self.one_of(self.model.periods));
        self.dice.pick(&[Scope::new(product, None), Scope::new(None, period), Scope::new(product, period)])
    }

    fn quantity(&mut self, least: i64, most: i64) -> Number {
        let half = number(if self.dice.one_in(16) { "0.5" } else { "0" });
        &self.amount_unit * &(&half + &self.dice.roll(least, most).into())
    }

    /// A bound of about the size that binds.
    fn capacity(&mut self) -> Number {
        let least = i64::from(!self.dice.one_in(12));
        self.quantity(least, if self.model.integer { 3 } else { 6 })
    }

    fn set(&mut self, item: Item, field: Field, scope: Scope, cell: impl Into<Option<Number>>) {
        self.model.cells.insert((item, field, scope), cell.into());
    }

    /// Fills the general cell in one of `general` cases, and a special one in one of `special`.
    fn fill(&mut self, item: Item, field: Field, [general, special]: [i64; 2], draw: fn(&mut Self) -> Number) {
        let mut scope = self.special();
        scope.product = scope.product.filter(|_| !matches!(item, Item::Recipe(_)));
        for (scope, rarity) in [(Scope::ALL, general), (scope, special)] {
            if self.dice.one_in(rarity) {
                let may_be_unlimited = field == Field::Storage || (field == Field::Capacity && scope != Scope::ALL);
                let is_unlimited = may_be_unlimited && !self.model.integer && self.dice.one_in(4);
                let cell = (!is_unlimited).then(|| draw(self));
                self.set(item, field.clone(), scope, cell);
            }
        }
    }

    fn cost(&mut self) -> Number {
        &self.cost_unit * &self.dice.roll(if self.is_monotone { 0 } else { -2 }, 6).into()
    }

    fn add_arcs(&mut self) {
        let (last, integer) = (self.model.nodes - 1, self.model.integer);
        for index in 0..last + (4 * self.features.more_nodes + self.dice.roll(1, if integer { 2 } else { 4 })) as usize
        {
            let mut ends = if index < last { [index, index + 1] } else { [self.node(), self.node()] };
            if index >= last && !self.dice.one_in(3) {
                ends = if ends[0] == ends[1] { [0, last] } else { [ends[0].min(ends[1]), ends[0].max(ends[1])] };
            }
            let scope = if index >= last && self.dice.one_in(5) { self.special() } else { Scope::ALL };
            self.model.arcs.push(Arc { tail: ends[0], head: ends[1], scope });
            self.fill_arc(Item::Arc(index), index < last);
        }
        if self.features.has_yields {
            let share = number(self.dice.pick(&["0.5", "2", "0.8"]));
            self.set(Item::Arc(last), Field::Yield, Scope::ALL, share);
        }
    }

    /// The arcs of the path through all nodes are wide and quick, so that most models have a plan.
    fn fill_arc(&mut self, arc: Item, is_on_path: bool) {
        let has_capacity = if is_on_path { 3 } else { 1 + i64::from(!self.model.integer && self.dice.one_in(2)) };
        self.fill(arc, Field::Capacity, [has_capacity, 6], Self::capacity);
        if self.model.integer && self.model.cell(arc, &Field::Capacity, Scope::ALL).is_none() {
            self.set(arc, Field::Capacity, Scope::ALL, Number::from(4));
        }
        (0..FIRST_CHARGE).for_each(|index| self.fill(arc, column(index), [1, 5], Self::cost));
        if is_on_path && self.dice.one_in(2) {
            self.set(arc, column(0), Scope::ALL, &self.cost_unit * &6.into());
        }
        if !self.dice.one_in(3) {
            let first = self.model.number(arc, &column(0), Scope::ALL).unwrap();
            self.set(arc, column(1), Scope::ALL, &(&self.cost_unit * &6.into()) - &first);
        }
        if self.features.has_yields {
            let shares = ["0.5", "0.5", "2", "2", "0.9", "1.25", "1.5", "0.97", "1", "0"];
            let share = number(self.dice.pick(&shares[..if self.model.integer { 4 } else { 10 }]));
            let scope = if self.dice.one_in(3) { self.special() } else { Scope::ALL };
            if self.dice.one_in(3) {
                self.set(arc, Field::Yield, scope, share);
            }
        }
        if self.model.periods > 0 {
            let rarity = if is_on_path { [12, 20] } else { [3, 8] };
            self.fill(arc, Field::Transit, rarity, |it| it.dice.pick(&[0, 1, 1, 1, 2]).into());
        }
        let (least, scope) = (self.quantity(1, 1), if self.dice.one_in(2) { self.special() } else { Scope::ALL });
        let mut capacities = self.model.cells.iter().filter(|(it, _)| it.0 == arc && it.1 == Field::Capacity);
        let fits = capacities.all(|(_, most)| most.as_ref().is_none_or(|most| *most >= least));
        if fits && !self.model.undirected && self.dice.one_in(14 + 20 * self.features.more_nodes) {
            self.set(arc, Field::Lower, scope, least);
        }
    }

    fn fill_node(&mut self, node: usize) {
        let item = Item::Node(node);
        // The last node has every column, so that each can be named.
        let rarity = if node + 1 == self.model.nodes { 1 } else { 2 };
        (0..FIRST_CHARGE).for_each(|index| self.fill(item, column(index), [rarity, 5], Self::cost));
        if !self.model.zones.contains(&node) {
            self.fill(item, Field::Capacity, [10, 14], |it| &it.capacity() + &it.quantity(1, 2));
            if self.model.periods > 0 {
                self.fill(item, Field::Storage, [2, 4], Self::capacity);
            }
        }
    }

    fn add_recipes(&mut self) {
        for _ in 0..if self.features.has_recipes { self.dice.roll(1, 3 + self.features.more_nodes) } else { 0 } {
            let (node, item) = (self.node(), Item::Recipe(self.model.recipes.len()));
            let [inputs, outputs] = [(); 2].map(|()| {
                let amounts = ["1", "1", "1", "2", "2", "0.5", "3", "1.2"];
                let mut products: Vec<_> =
                    (0..self.dice.pick(&[0, 1, 1, 1, 1, 2])).flat_map(|_| self.one_of(self.model.products)).collect();
                products.dedup();
                products.into_iter().map(|product| (product, number(self.dice.pick(&amounts)))).collect::<Vec<_>>()
            });
            if self.model.zones.contains(&node) || inputs.len() + outputs.len() == 0 {
                continue;
            }
            let scope = Scope::new(None, self.one_of(self.model.periods).filter(|_| self.dice.one_in(5)));
            self.model.recipes.push(Recipe { node, inputs, outputs, scope });
            self.fill(item, Field::Capacity, [if self.model.integer { 1 } else { 2 }, 5], Self::capacity);
            (0..FIRST_CHARGE).for_each(|index| self.fill(item, column(index), [1 + index as i64, 5], Self::cost));
        }
    }

    fn add_trips(&mut self) {
        for _ in 0..if self.features.has_trips {
            self.dice.roll(1, if self.model.integer { 2 } else { 4 + 2 * self.features.more_nodes })
        } else {
            0
        } {
            let mut ends = [self.node(), self.node()];
            if !self.dice.one_in(8) {
                ends.sort();
                ends = if ends[0] == ends[1] { [0, self.model.nodes - 1] } else { ends };
            }
            let period = self.one_of(self.model.periods).filter(|_| !self.dice.one_in(3));
            let (scope, amount) = (Scope::new(self.one_of(self.model.products), period), self.quantity(1, 2));
            self.model.trips.push(Trip { origin: ends[0], destination: ends[1], amount, scope });
        }
    }

    fn add_supply_and_demand(&mut self, product: Option<u32>) {
        let (last, most) = (self.model.nodes - 1, if self.model.integer { 2 } else { 3 });
        let (demand, is_plain) = (self.quantity(1, most), self.features.has_trips && !self.model.limits_supplies());
        let supply = match self.dice.roll(0, 5) {
            _ if is_plain => Some(if self.dice.one_in(2) { demand.clone() } else { self.quantity(1, most) }),
            0 if !self.model.integer => None,
            _ => Some(self.quantity(most, 2 * most)),
        };
        self.set(Item::Node(0), Field::Supply, Scope::new(product, None), supply);
        let period = self.model.periods.checked_sub(1).filter(|_| self.dice.one_in(2));
        self.set(Item::Node(last), Field::Demand, Scope::new(product, period), demand);
        self.model.unbalanced |= self.dice.one_in(if is_plain { 2 } else { 12 });
        let fields = [Field::Supply, Field::Supply, Field::Demand].into_iter().cycle();
        for field in fields.take(3 + 3 * self.features.more_nodes as usize) {
            let period = self.one_of(self.model.periods).filter(|_| self.dice.one_in(2));
            let (node, amount) = (self.node(), self.quantity(0, most));
            if self.dice.one_in(if is_plain { 6 } else { 3 }) {
                self.set(Item::Node(node), field, Scope::new(product, period), amount);
            }
        }
    }

    /// Few items have a charge or a bottleneck, so that all designs can be tried.
    fn add_charges(&mut self) {
        // A link beside the path can stay closed.
        let (first, last) = (self.model.nodes as i64 - 1, self.model.arcs.len() as i64 - 1);
        let links = [first, first, 0].map(|least| Item::Arc(self.dice.roll(least, last) as usize));
        let sites = [(); 2].map(|()| Item::Node(self.node()));
        let [first, second] = if self.dice.one_in(12) { [0, 0] } else { [8, 3] };
        for item in links.into_iter().chain(sites) {
            for (index, most) in [(FIRST_CHARGE, first), (FIRST_CHARGE + 1, second)] {
                let charge = &(&self.cost_unit * &self.amount_unit) * &self.dice.roll(0, most).into();
                self.set(item, column(index), Scope::ALL, charge);
            }
        }
    }

    fn choose_amount(&mut self) {
        self.model.has_ends = self.model.products == 0 && !self.features.has_trips && self.dice.one_in(5);
        let fixed = Amount::Fixed(decimal(&self.quantity(0, 4)));
        self.model.amount = match self.model.has_ends {
            true => Some(self.dice.pick(&[fixed, fixed, Amount::Max, Amount::Free])),
            false => self.dice.one_in(7).then(|| self.dice.pick(&[Amount::Max, Amount::Free])),
        };
    }
}
