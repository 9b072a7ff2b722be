//! Checks bounds, cuts, fixing and propagation against every integer flow of small models.

use oorandom::Rand32;

use super::cut::{Cut, RelaxedSolution, no_good, tightened_capacities};
use super::domain::{BoundChange, Domain};
use super::flow_cover::FlowCoverSeparator;
use super::safe_bound::{BoundingHyperplane, SafeDualBound};
use super::{Model, Order, single_objective};
use crate::halt::Halt;
use crate::num::int::Int;
use crate::reduce::{Instance, Sink, Solver, Summary, through_instance};
use crate::{Column, Control, NetworkBuilder, Problem};

type Check = fn(&Model, &[Vec<i128>], &mut Rand32) -> usize;

struct Checking(Check, u64, std::cell::Cell<usize>);

impl Solver for Checking {
    fn run<W: Int>(&self, instance: &Instance<W>, _: Sink) -> Result<Summary, Halt> {
        let instance = instance.widened();
        let model = Model::new(&instance, Order::Pareto, &[0, 1].map(single_objective), &[], &Control::default())?;
        let mut flows = Vec::new();
        enumerate(&model, &mut Vec::new(), &mut model.graph.supply.clone(), &mut flows);
        self.2.set(self.0(&model, &flows, &mut Rand32::new(self.1)));
        Ok(Summary::default())
    }
}

/// Runs `check` on networks with charged links and one site, and returns the total of what it counts.
fn on_random_models(check: Check) -> usize {
    let on_one = |seed: u64| {
        let (mut random, mut network, mut supply) = (Rand32::new(seed), NetworkBuilder::numbered(4), [0; 4]);
        let mut draw = |count: u32| i64::from(random.rand_range(0..count));
        let mut capacities = Column::default();
        for _ in 0..6 {
            let (tail, head, flow) = (draw(4) as usize, draw(4) as usize, draw(3));
            (supply[tail], _) = (supply[tail] + flow, network.arc(tail, head));
            supply[head] -= flow;
            capacities.push_integer(flow + draw(3));
        }
        for (name, least) in [("a", -3), ("b", -3), ("toll", 0)] {
            network.column(name, (0..6).map(|_| least + draw(9)).collect::<Column>());
        }
        (1..).zip(supply).for_each(|(node, supply): (u8, _)| _ = network.supply(&node.to_string(), supply));
        network.capacities(capacities).node_value("rent", "1", 1 + draw(9));
        let problem = ["a+open:rent", "b+fixed:toll"]
            .iter()
            .fold(Problem::builder(network.build().unwrap()), |problem, text| problem.criterion(text.parse().unwrap()));
        let checking = Checking(check, seed, 0.into());
        through_instance(&problem.integer(true).build().unwrap(), &checking, &Control::default(), &mut drop).unwrap();
        checking.2.get()
    };
    (0..400).map(on_one).sum()
}

fn enumerate(model: &Model, flow: &mut Vec<i128>, excess: &mut [i128], found: &mut Vec<Vec<i128>>) {
    let arc = flow.len();
    let is_finished = |node: usize| {
        (arc..model.arc_count()).all(|later| model.graph.ends(later).0 != node && model.graph.ends(later).1 != node)
    };
    if (0..excess.len()).any(|node| excess[node] != 0 && is_finished(node)) {
        return;
    } else if arc == model.arc_count() {
        return found.push(flow.clone());
    }
    let (tail, head) = model.graph.ends(arc);
    for amount in 0..=model.graph.capacity[arc] {
        flow.push(amount);
        excess[tail] -= amount;
        excess[head] += amount;
        enumerate(model, flow, excess, found);
        excess[tail] += amount;
        excess[head] -= amount;
        flow.pop();
    }
}

fn keeps(flow: &[i128], change: &BoundChange) -> bool {
    let amount = flow[change.arc as usize];
    (change.lower..=change.upper).contains(&amount) && (amount > 0 || !change.open)
}

fn holds(domain: &Domain, flow: &[i128]) -> bool {
    flow.iter().enumerate().all(|(arc, amount)| (domain.lower[arc]..=domain.upper[arc]).contains(amount))
}

/// A random branch, and the flows in it. Propagation must lose none of them.
fn branch<'f>(model: &Model, flows: &'f [Vec<i128>], random: &mut Rand32) -> Option<(Domain, Vec<&'f Vec<i128>>)> {
    let arc = random.rand_range(0..model.arc_count() as u32) as usize;
    let change = if model.charged[arc] && random.rand_float() < 0.5 {
        BoundChange::open(arc)
    } else {
        BoundChange::at_most(arc, 1)
    };
    let (mut domain, inside) =
        (Domain::new(model), flows.iter().filter(|flow| keeps(flow, &change)).collect::<Vec<_>>());
    let is_feasible = domain.restrict(model, [change]);
    assert!(inside.iter().all(|flow| is_feasible && holds(&domain, flow)));
    is_feasible.then_some((domain, inside))
}

/// A fractional point between flows, with the least openings that the weak formulation allows.
fn cuts_at_a_mixture(
    model: &Model,
    domain: &Domain,
    flows: &[&Vec<i128>],
    random: &mut Rand32,
) -> (Vec<Cut>, RelaxedSolution) {
    let ends = [(); 2].map(|()| flows[random.rand_range(0..flows.len() as u32) as usize]);
    let flow: Vec<_> =
        (0..model.arc_count()).map(|arc| (0.7 * ends[0][arc] as f64) + 0.3 * ends[1][arc] as f64).collect();
    let opening = |arc: usize| if domain.open[arc] { 1.0 } else { flow[arc] / model.graph.capacity[arc].max(1) as f64 };
    let relaxed = RelaxedSolution { opening: (0..flow.len()).map(opening).collect(), flow, value: 0.0 };
    let mut cuts = FlowCoverSeparator::default().separate((model, domain, &relaxed), std::iter::empty(), true, 20);
    cuts.extend(tightened_capacities(model, domain, &relaxed));
    (cuts, relaxed)
}

fn surplus(cut: &Cut, flow: impl Fn(usize) -> f64, opening: impl Fn(usize) -> f64) -> f64 {
    cut.terms
        .iter()
        .map(|it| it.on_flow * flow(it.arc as usize) + it.on_opening * opening(it.arc as usize))
        .sum::<f64>()
        - cut.least
}

#[test]
fn cuts_separate_the_relaxation_from_every_flow() {
    let violated = on_random_models(|model, flows, random| {
        let Some((domain, inside)) = branch(model, flows, random).filter(|(_, inside)| !inside.is_empty()) else {
            return 0;
        };
        let (cuts, relaxed) = cuts_at_a_mixture(model, &domain, &inside, random);
        let at = |cut: &Cut, flow: &[i128]| surplus(cut, |arc| flow[arc] as f64, |arc| f64::from(flow[arc] > 0));
        let excluded = no_good(&domain, |arc| inside[0][arc] > 0);
        for flow in &inside {
            assert!(cuts.iter().all(|cut| at(cut, flow) >= 0.0));
            let is_same_design = domain.free_arcs().all(|arc| (flow[arc] > 0) == (inside[0][arc] > 0));
            assert_eq!(at(&excluded, flow) < 0.0, is_same_design);
        }
        assert!(cuts.iter().all(|cut| surplus(cut, |arc| relaxed.flow[arc], |arc| relaxed.opening[arc]) < 0.0));
        cuts.len()
    });
    assert!(violated > 200, "{violated}");
}

#[test]
fn any_multipliers_give_a_bound_and_fix_nothing_within_the_slack() {
    let fixed = on_random_models(|model, flows, random| {
        let Some((domain, inside)) = branch(model, flows, random).filter(|(_, inside)| !inside.is_empty()) else {
            return 0;
        };
        let (cuts, _) = cuts_at_a_mixture(model, &domain, &inside, random);
        let mut draw = |size: f64| size * f64::from(random.rand_float());
        let (weights, potentials) =
            ([draw(1.0), draw(1.0)], (0..model.graph.node_count()).map(|_| draw(3.0)).collect::<Vec<_>>());
        let mut bound = SafeDualBound::default();
        bound.compute(
            model,
            &domain,
            &weights,
            &potentials,
            &cuts.iter().map(|cut| (cut, draw(1.0))).collect::<Vec<_>>(),
        );
        let slack_of = |flow: &[i128]| bound.hyperplane.slack(&model.floats_of(&crate::graph::support_of(flow)));
        let mut count = 0;
        for flow in inside {
            assert!(slack_of(flow) >= 0.0);
            let changes = bound.reduced_cost_fixing(model, &domain, slack_of(flow));
            assert!(changes.iter().all(|change| keeps(flow, change)));
            count += changes.iter().filter(|change| change.open).count();
        }
        count
    });
    assert!(fixed > 20, "{fixed}");
}

#[test]
fn a_bound_survives_potentials_that_swamp_the_costs() {
    let tight = on_random_models(|model, _, _| {
        let least_at = |potential: f64| {
            let (mut bound, potentials) = (SafeDualBound::default(), vec![potential; model.graph.node_count()]);
            bound.compute(model, &Domain::new(model), &[0.3, 0.7], &potentials, &[]);
            bound.hyperplane.least
        };
        // The supplies sum to zero, so equal potentials change nothing but the rounding.
        let exact = least_at(0.0);
        assert!([1e13, 3e15, -7e16].into_iter().all(|potential| least_at(potential) <= exact + 1e-9));
        usize::from(least_at(1e3) > exact - 1e-6)
    });
    assert_eq!(tight, 400);
}

#[test]
fn a_hyperplane_bounds_each_objective_under_a_point() {
    let (hyperplane, mut lower_bound) = (BoundingHyperplane { weights: vec![2.0, 4.0, 0.0], least: 20.0 }, [-9.0; 3]);
    hyperplane.raise(&mut lower_bound, &[6.0, 3.0, 1.0]);
    assert!(lower_bound.iter().zip([4.0, 2.0, -9.0]).all(|(found, exact)| (exact - 1e-9..=exact).contains(found)));
}

#[test]
fn propagation_leaves_each_bound_supported_at_both_ends() {
    let narrowed = on_random_models(|model, flows, random| {
        let Some((mut domain, _)) = branch(model, flows, random) else { return 0 };
        let nodes = || (0..model.graph.node_count() as u32).collect();
        if !(0..9).all(|_| domain.propagate(model, nodes())) {
            return 0;
        }
        for node in 0..model.graph.node_count() {
            let leaving =
                model.arcs_out.at(node).iter().map(|&arc| [domain.lower[arc as usize], domain.upper[arc as usize]]);
            let entering =
                model.arcs_in.at(node).iter().map(|&arc| [-domain.upper[arc as usize], -domain.lower[arc as usize]]);
            let ranges: Vec<_> = leaving.chain(entering).collect();
            let [least, most] = [0, 1].map(|side| ranges.iter().map(|range| range[side]).sum::<i128>());
            let supply = model.graph.supply[node];
            assert!(ranges.iter().all(|[low, high]| least + (high - low) <= supply && supply <= most - (high - low)));
        }
        let is_free = |&arc: &usize| model.charged[arc] && domain.lower[arc] == 0 && domain.upper[arc] > 0;
        assert!(domain.free_arcs().eq((0..model.arc_count()).filter(is_free)));
        for arc in domain.free_arcs() {
            let mut both = domain.clone();
            assert!(!both.restrict(model, [BoundChange::open(arc), BoundChange::close(arc)]));
        }
        usize::from(domain.upper != model.graph.capacity)
    });
    assert!(narrowed > 50, "{narrowed}");
}
