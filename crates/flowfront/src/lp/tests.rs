//! Checks certificates after random changes of columns, rows, bounds and costs.

use oorandom::Rand32;

use super::{Bounds, Entries, Lp, LpStatus, Verdict};
use crate::Control;
use crate::num::rational::Rational;

/// The program as it was stated. A row has its entries.
#[derive(Default)]
struct Stated {
    rows: Vec<Option<Entries>>,
    costs: Vec<Rational>,
}

impl Stated {
    fn satisfies_rows(&self, values: &[Rational]) -> bool {
        let activity =
            |entries: &Entries| entries.iter().map(|(at, entry)| entry * &values[*at as usize]).sum::<Rational>();
        self.rows.iter().zip(values).all(|(row, value)| row.as_ref().is_none_or(|entries| activity(entries) == *value))
    }

    /// The least that these multipliers allow the costs to be, by weak duality; `None` is −∞.
    fn dual_bound(&self, lp: &Lp, multipliers: &Entries, mut costs: Vec<Rational>) -> Option<Rational> {
        for (row, multiplier) in multipliers {
            costs[*row as usize] += multiplier;
            self.rows[*row as usize]
                .iter()
                .flatten()
                .for_each(|(at, entry)| costs[*at as usize] -= &(multiplier * entry));
        }
        let terms = (0..).zip(&costs).filter(|(_, cost)| !cost.is_zero());
        terms.map(|(at, cost)| Some(cost * lp.bounds(at)[usize::from(cost.sign() < 0)].as_ref()?)).sum()
    }
}

fn change(lp: &mut Lp, stated: &mut Stated, random: &mut Rand32) {
    let mut number = |count: u32| i64::from(random.rand_range(0..count));
    let (kind, chosen, lower, width) = (number(6), number(1000) as usize, number(8) / 6, number(14));
    let is_row =
        kind < 2 || (kind == 4 && stated.rows.get(chosen % stated.rows.len().max(1)).is_some_and(Option::is_some));
    let bounds: Bounds = match is_row {
        true => [(number(3) > 0).then(|| (lower - number(4)).into()), (width < 11).then(|| (lower + width / 2).into())],
        false => [Some(lower.into()), (width < 11).then(|| (lower + width).into())],
    };
    let others = (0..stated.rows.len() as u32).filter(|&at| stated.rows[at as usize].is_some() != is_row);
    let entries = others.map(|at| (at, if number(3) == 0 { number(7) - 3 } else { 0 }));
    let entries: Entries = entries.filter(|(_, entry)| *entry != 0).map(|(at, entry)| (at, entry.into())).collect();
    match kind {
        0 | 1 => _ = (lp.add_row(&entries, bounds, None), stated.rows.push(Some(entries))),
        2 | 3 => {
            let column = lp.add_column(&entries, bounds, 4.0, &[]);
            entries.into_iter().for_each(|(row, it)| stated.rows[row as usize].as_mut().unwrap().push((column, it)));
            stated.rows.push(None);
        }
        4 if !stated.rows.is_empty() => lp.set_bounds((chosen % stated.rows.len()) as u32, bounds),
        _ => stated.costs.clear(),
    }
    let new = stated.rows[stated.costs.len()..].iter().map(|row| if row.is_some() { 0 } else { number(9) - 3 });
    stated.costs.extend(new.map(Rational::from).collect::<Vec<_>>());
}

/// Drops the first row that is slack.
fn drop_row(lp: &mut Lp, stated: &mut Stated) {
    let is_slack = |&at: &usize| stated.rows[at].is_some() && lp.float.is_basic(at as u32);
    let Some(row) = (0..stated.rows.len()).find(is_slack) else { return };
    lp.retain(&(0..stated.rows.len()).map(|at| at != row).collect::<Vec<_>>());
    (_, _) = (stated.rows.remove(row), stated.costs.remove(row));
    stated.rows.iter_mut().flatten().flatten().for_each(|(at, _)| *at -= u32::from(*at as usize > row));
}

#[test]
fn every_warm_start_ends_with_a_certificate() {
    let mut seen = [0; 3];
    for seed in 0..400 {
        let (mut lp, mut stated, mut random, control) =
            (Lp::default(), Stated::default(), Rand32::new(seed), Control::default());
        for step in 0..40 {
            change(&mut lp, &mut stated, &mut random);
            if step % 7 == 6 {
                drop_row(&mut lp, &mut stated);
            }
            lp.float.set_costs(|at| stated.costs[at as usize].to_f64());
            // Without a pivot in floats, the exact simplex does all the work.
            let pivots = if seed % 4 == 0 { 0 } else { 1000 };
            let status = lp.float.solve(f64::INFINITY, pivots, &control, &mut Default::default());
            let (objective, safe) = (lp.float.objective(), lp.float.safe_bound(&[]).least);
            let (kind, wanted) = match lp.certify(vec![stated.costs.clone()], &control).unwrap() {
                Verdict::Optimal => {
                    let value: Rational = stated.costs.iter().zip(lp.values()).map(|(cost, value)| cost * value).sum();
                    let duals = (0..).zip(&lp.reduced_costs()[0]).filter(|(at, _)| stated.rows[*at as usize].is_some());
                    let duals = duals.map(|(at, dual)| (at, dual.clone())).collect();
                    assert_eq!(stated.dual_bound(&lp, &duals, stated.costs.clone()), Some(value.clone()));
                    assert!(stated.satisfies_rows(lp.values()) && safe <= value.to_f64());
                    for (at, value) in (0..).zip(lp.values()) {
                        let [lower, upper] = lp.bounds(at);
                        assert!(lower.iter().all(|it| it <= value) && upper.iter().all(|it| it >= value));
                    }
                    assert!(pivots == 0 || (objective - value.to_f64()).abs() < 1e-6, "seed {seed}");
                    (0, LpStatus::Optimal)
                }
                Verdict::Infeasible(ray) => {
                    assert!(
                        stated.dual_bound(&lp, &ray, vec![Rational::ZERO; stated.costs.len()]) > Some(Rational::ZERO)
                    );
                    (1, LpStatus::Infeasible)
                }
                Verdict::Unbounded(ray) => {
                    let mut moves = vec![Rational::ZERO; stated.costs.len()];
                    ray.iter().for_each(|(at, rate)| moves[*at as usize] = rate.clone());
                    assert!(ray.iter().all(|(at, rate)| lp.bounds(*at)[usize::from(rate.sign() > 0)].is_none()));
                    let change: Rational = stated.costs.iter().zip(&moves).map(|(cost, rate)| cost * rate).sum();
                    assert!(stated.satisfies_rows(&moves) && change.sign() < 0);
                    (2, LpStatus::Unbounded)
                }
            };
            assert!(pivots == 0 || status == wanted, "seed {seed}: {status:?} for {wanted:?}");
            seen[kind] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 500), "{seen:?}");
}

/// A transportation problem with yields and far more columns than rows, and two cost vectors with many ties.
fn wide_program(seed: u64) -> (Lp, Vec<Vec<Rational>>) {
    let (mut lp, mut costs, mut random) = (Lp::default(), vec![vec![Rational::ZERO; 40]; 2], Rand32::new(seed));
    let mut number = |least: u32, count: u32| Rational::from(i64::from(least + random.rand_range(0..count)));
    for row in 0..40 {
        let amount = Some(if row < 10 { number(30, 30) } else { number(1, 9) });
        lp.add_row(&[], [amount.clone().filter(|_| row >= 10), amount], Some(4.0));
    }
    for column in 0..1500 {
        let entries = [(column % 10, number(1, 2)), (10 + column / 50, Rational::ONE)];
        lp.add_column(&entries, [Some(Rational::ZERO), (column % 3 == 0).then(|| number(1, 4))], 4.0, &[]);
        costs.iter_mut().for_each(|costs| costs.push(number(0, 60)));
    }
    (lp, costs)
}

#[test]
fn sifting_and_screening_change_no_optimum() {
    for seed in 0..8 {
        let ((mut lp, costs), control) = (wide_program(seed), Control::default());
        let value =
            |lp: &Lp, stage: usize| -> Rational { costs[stage].iter().zip(lp.values()).map(|(a, b)| a * b).sum() };
        lp.float.set_costs(|at| costs[0][at as usize].to_f64());
        assert_eq!(lp.approximate(f64::INFINITY, &control).unwrap(), LpStatus::Optimal);
        assert!(lp.float.basis.working_count() < 800);
        assert!(matches!(lp.certify(costs.clone(), &control), Ok(Verdict::Optimal)));
        assert!((lp.float.objective() - value(&lp, 0).to_f64()).abs() < 1e-6);
        let [screened, whole] = [true, false].map(|is_screened| {
            let (mut lp, mut vertices, mut reached) = (lp.clone(), Vec::new(), Rational::ZERO);
            let (mut sweep, mut fewest) = (lp.sweep(is_screened), usize::MAX);
            while let Some((entering, weight)) = lp.next_breakpoint(&mut sweep) {
                assert!(weight >= reached);
                vertices.extend((weight > reached).then(|| [value(&lp, 0), value(&lp, 1)]));
                (reached, fewest) = (weight, fewest.min(lp.exact.basis.working_count()));
                assert!(matches!(lp.pivot(&mut sweep, entering, &control), Ok(Ok(_))));
            }
            vertices.push([value(&lp, 0), value(&lp, 1)]);
            vertices.dedup();
            assert_eq!(fewest < 800, is_screened);
            vertices
        });
        assert!(screened == whole && whole.len() > 20, "seed {seed}");
    }
}
