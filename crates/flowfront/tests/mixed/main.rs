//! Every question with every mix of options: against brute force, on several threads, and stopped at random.

mod draw;
mod judge;
#[path = "../mixing/mod.rs"]
mod mixing;
mod plans;
#[path = "../support/mod.rs"]
mod support;

use std::time::{Duration, Instant};

use draw::Draw;
use flowfront::{Command, Control, Outcome, Problem};
use support::{Dice, guarded, seeds, threads};

fn answer(problem: &Problem, asked: Command, control: &Control) -> flowfront::Result<Outcome> {
    let outcome = asked.run(problem, control)?;
    let faults = flowfront::verify(problem, asked, &outcome, &threads(1)).faults;
    assert!(faults.is_empty(), "{faults:?} in {outcome:?}");
    Ok(outcome)
}

/// Returns whether the draw had points.
fn check(draw: &Draw, dice: &mut Dice) -> bool {
    let Ok(problem) = draw.problem() else { return false };
    let Ok(shared) = answer(&problem, draw.asked, &guarded(3)) else { return false };
    assert_ne!(shared.status(), "partial", "it hangs");
    let start = Instant::now();
    let alone = answer(&problem, draw.asked, &threads(1)).unwrap();
    let moment = start.elapsed().mul_f64(dice.roll(0, 100) as f64 / 100.0);
    let summary = |outcome: &Outcome| {
        let points = outcome.points().iter().map(|point| (point.values.clone(), point.class));
        (outcome.status(), points.collect::<Vec<_>>())
    };
    assert_eq!(summary(&alone), summary(&shared), "threads matter");
    // Brute force needs capacities; `verify` has proved a route's cycle.
    if if draw.is_route { alone.status() != "unbounded" } else { draw.endless == 0 } {
        draw.judge(&alone);
    }
    check_stopped(draw, &problem, &alone, moment);
    !alone.points().is_empty()
}

fn check_stopped(draw: &Draw, problem: &Problem, whole: &Outcome, moment: Duration) {
    let stopped = answer(problem, draw.asked, &threads(2).with_time_limit(moment)).unwrap();
    if stopped.status() != "partial" {
        assert_eq!((stopped.status(), stopped.points().len()), (whole.status(), whole.points().len()), "{stopped:?}");
    }
    if whole.status() == "complete" && !draw.approx {
        for point in stopped.points().iter().filter(|point| point.proven) {
            assert!(whole.points().iter().any(|other| other.values == point.values), "{point:?} is not proven");
        }
    }
}

#[test]
fn every_mix_of_options_agrees_with_brute_force() {
    let (mut answered, mut failed) = (0, Vec::new());
    for seed in seeds(4000) {
        let draw = Draw::new(&mut Dice::new(seed));
        match std::panic::catch_unwind(|| check(&draw, &mut Dice::new(!seed))) {
            Ok(has_points) => answered += usize::from(has_points),
            Err(_) => {
                eprintln!("seed {seed}: {draw:?}\n");
                failed.push(seed);
            }
        }
    }
    println!("{answered} of {} draws had points", seeds(4000).count());
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    assert!(answered > seeds(4000).count() / 3);
}
