//! Draws models: plain networks as often as those with products and the like.

use flowfront::{ActivityKind, Command, Field, Item, Number, Scope};

use crate::draw_network::{Drawer, Features};
use crate::draw_question::Shape::{self, Design, Linear, Mixed};
use crate::expansion::{self, Variable};
use crate::model::Model;
use crate::support::Dice;

pub const LINEAR: &[&[Shape]] = &[&[Linear], &[Linear, Linear], &[Linear, Linear], &[Linear, Linear, Linear]];
pub const CHARGED: &[&[Shape]] = &[&[Mixed], &[Mixed, Linear], &[Linear, Mixed], &[Linear, Design], &[Design, Mixed]];

/// Whole numbers in one of `rarity`.
pub fn model(dice: &mut Dice, command: Command, choices: &[&[Shape]], rarity: i64) -> Model {
    let (integer, is_plain, shapes) = (dice.one_in(rarity), dice.one_in(2), dice.pick(choices));
    let (undirected, more_nodes) = (dice.one_in(5), if integer { 0 } else { dice.roll(0, 1) });
    let plain = Features { integer, undirected, more_nodes, ..Features::default() };
    let features = if is_plain { plain } else { Features::any(dice, integer) };
    let mut drawer = Drawer::new(dice, features);
    if is_plain {
        make_plain(&mut drawer);
    }
    let sides: &[Shape] = if shapes.iter().all(|&it| it == Linear) { &[Linear] } else { &[Linear, Mixed, Design] };
    drawer.add_criteria(shapes);
    drawer.add_limits(sides);
    if command == Command::Solve {
        drawer.add_preferences(sides);
    }
    drawer.model
}

/// What a variable opens, and the node that it takes from.
pub fn touched(model: &Model, variable: &Variable) -> expansion::Design {
    let index = variable.activity.index as usize;
    let sender = match variable.activity.kind {
        ActivityKind::Flow => model.arcs[index].tail,
        ActivityKind::Reverse => model.arcs[index].head,
        ActivityKind::Stock => index,
        _ => return variable.needs,
    };
    variable.needs | 1 << (model.arcs.len() + sender)
}

pub fn floor(number: &Number) -> Number {
    (number.to_f64().floor() as i64).into()
}

/// Leaves each node a finite supply or a demand, and mostly makes them balance.
fn make_plain(drawer: &mut Drawer) {
    let (model, [supply, demand]) = (&mut drawer.model, [Field::Supply, Field::Demand]);
    let cell = |node: usize, field: &Field| (Item::Node(node), field.clone(), Scope::ALL);
    model.cells.remove(&cell(0, &demand));
    for node in 0..model.nodes {
        if model.cells.contains_key(&cell(node, &demand)) {
            model.cells.remove(&cell(node, &supply));
        }
    }
    for (_, amount) in model.cells.iter_mut().filter(|((_, field, _), _)| [&supply, &demand].contains(&field)) {
        let finite = amount.take().unwrap_or(3.into());
        *amount = Some(if model.integer { floor(&finite) } else { finite });
    }
    if let Some(flowfront::Amount::Fixed(amount)) = model.amount.as_mut().filter(|_| model.integer) {
        *amount = amount.rounded(0);
    }
    let first = model.number(Item::Node(0), &supply, Scope::ALL).unwrap();
    let balancing = model.plain_surplus().map(|surplus| &first - &surplus).filter(|it| !it.is_negative());
    match balancing.filter(|_| drawer.dice.one_in(2)) {
        Some(balancing) => _ = model.cells.insert(cell(0, &supply), Some(balancing)),
        None => model.unbalanced = true,
    }
    // An open amount needs something to ship.
    if first.is_zero() && model.amount.is_some() {
        model.cells.insert(cell(0, &supply), Some(1.into()));
    }
}
