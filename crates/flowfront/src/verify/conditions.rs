//! The optimality conditions that an outcome must meet, and what follows if it does.

use dashu_ratio::RBig;

use super::claim::Claim;
use super::hull::{self, Weights};
use super::regions;
use super::verdict::Verdict;
use crate::{Class, Command, Number, Point, Problem};

/// The flows among which a point must be optimal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Among {
    All,
    /// Those that open no more than it does.
    Design,
    /// Those that open no more than the segment that ends at it.
    Segment,
}

/// A point must be optimal for these weighted sums in turn.
pub(super) struct Condition {
    pub point: usize,
    pub stages: Vec<Weights>,
    pub among: Among,
    /// What it means if it is not.
    pub fault: String,
}

/// What follows when all conditions hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Conclusion {
    Best,
    OwnWeights,
    NoneMissing,
    BestForDesign,
    SegmentsOptimal,
}

/// The weights that count one valuation alone.
pub(super) fn only(index: usize) -> Weights {
    (0..=index).map(|other| RBig::from(u8::from(other == index))).collect()
}

fn ratios(numbers: &[Number]) -> Weights {
    numbers.iter().map(Number::to_ratio).collect()
}

/// The conditions by rising point. What the minimised `values` alone refute is recorded at once.
pub(super) fn of(claim: &Claim, values: &[Vec<RBig>], verdict: &mut Verdict) -> Option<(Vec<Condition>, Conclusion)> {
    let (problem, points) = (claim.problem, &claim.front.points);
    let is_linear = claim.has_linear_criteria() && !claim.has_segments();
    let misses_goal = points.iter().flat_map(|point| &point.misses).any(|miss| !miss.is_zero());
    if (claim.is_route && !is_linear) || claim.is_to_every_node() || misses_goal {
        return None;
    }
    let is_one_best = claim.asked == Command::Solve || (claim.is_whole_front() && problem.criteria.len() == 1);
    if is_one_best && (claim.is_complete || points[0].proven) {
        let (among, conclusion) =
            if is_linear { (Among::All, Conclusion::Best) } else { (Among::Design, Conclusion::BestForDesign) };
        return Some((vec![best(problem, among)], conclusion));
    }
    if claim.is_whole_front() && problem.criteria.len() == 2 {
        let vertices = hull::lower(values, (0..points.len()).filter(|&index| !points[index].dominated));
        let only_vertices = claim.is_convex() && !problem.all_flows;
        verdict.faults.extend(hull::check_classes(points, values, &vertices, only_vertices).err());
        if is_linear {
            return Some((of_hull(problem, values, &vertices), Conclusion::NoneMissing));
        }
    }
    let (conditions, conclusion) = match is_linear {
        true => of_weights(claim, verdict),
        // An approximation may cut the corners of a design's front.
        false if claim.is_approximate() => return None,
        false if claim.has_segments() => (of_segments(claim, values), Conclusion::SegmentsOptimal),
        false => (of_designs(claim), Conclusion::BestForDesign),
    };
    (!conditions.is_empty()).then_some((conditions, conclusion))
}

/// The answer of `solve`. Beside goals, weights are for those, and they are all met.
fn best(problem: &Problem, among: Among) -> Condition {
    let weighted = problem.weights.iter().filter(|_| problem.goals.is_empty()).map(|weights| ratios(weights));
    let stages = weighted.chain((0..problem.criteria.len()).map(only)).collect();
    Condition { point: 0, stages, among, fault: "point 1 is not optimal".into() }
}

/// With two criteria, nothing lies beyond a point that is the best by the criterion `first`.
fn end(problem: &Problem, point: usize, first: usize, among: Among) -> Condition {
    let (side, criterion, number) = (["before", "after"][first], &problem.criteria[first], point + 1);
    let scope = if among == Among::All { "" } else { " of its design" };
    let fault = format!("a point is missing {side} point {number}, which is not the best{scope} by {criterion}");
    Condition { point, stages: vec![only(first), only(1 - first)], among, fault }
}

/// With two linear criteria, nothing lies beyond the ends of the hull or below any of its edges.
fn of_hull(problem: &Problem, values: &[Vec<RBig>], vertices: &[usize]) -> Vec<Condition> {
    let edges = vertices.iter().zip(&vertices[1..]).map(|(&from, &to)| {
        let fault = format!("a point is missing between points {} and {}", from + 1, to + 1);
        Condition { point: to, stages: vec![hull::normal(&values[from], &values[to])], among: Among::All, fault }
    });
    let last = end(problem, vertices[vertices.len() - 1], 1, Among::All);
    [end(problem, 0, 0, Among::All)].into_iter().chain(edges).chain([last]).collect()
}

/// Each point is optimal for its weights; with three criteria, all over its region.
fn of_weights(claim: &Claim, verdict: &mut Verdict) -> (Vec<Condition>, Conclusion) {
    let (problem, points) = (claim.problem, &claim.front.points);
    let condition = |point: usize, weights: Weights, scope: &str| {
        let fault = format!("point {} is not optimal {scope}", point + 1);
        Condition { point, stages: vec![weights], among: Among::All, fault }
    };
    let with_weights = points.iter().enumerate().filter(|(_, point)| point.proven && !point.weights.is_empty());
    let mut conditions: Vec<_> =
        with_weights.map(|(index, point)| condition(index, ratios(&point.weights), "for its weights")).collect();
    let has_region = |point: &Point| point.class != Some(Class::Extreme) || !point.region.is_empty();
    let has_regions = points.iter().all(has_region) && points.iter().any(|point| !point.region.is_empty());
    if !claim.is_whole_front() || problem.criteria.len() != 3 || !has_regions || problem.all_flows {
        return (conditions, Conclusion::OwnWeights);
    }
    let regions: Vec<_> = points.iter().map(regions::corners).collect();
    verdict.faults.extend(regions::check_cover(&regions).err());
    for (point, corners) in regions.into_iter().enumerate() {
        conditions.extend(corners.into_iter().map(|corner| condition(point, corner, "all over its region")));
    }
    conditions.sort_by_key(|condition| condition.point);
    (conditions, Conclusion::NoneMissing)
}

/// If only one criterion depends on the flow, a nondominated point has the best flow of its design.
fn of_designs(claim: &Claim) -> Vec<Condition> {
    let condition = |point: usize| {
        let (stages, number) = (vec![vec![RBig::ONE; claim.problem.criteria.len()]], point + 1);
        Condition {
            point,
            stages,
            among: Among::Design,
            fault: format!("point {number} is not optimal for its design"),
        }
    };
    let points = &claim.front.points;
    (0..points.len()).filter(|&index| claim.flow_criteria() == 1 && points[index].proven).map(condition).collect()
}

/// Each segment is optimal for its normal within its design. Where a whole front has a gap, the design beside it
/// must end, since its own front would otherwise go on into the gap.
fn of_segments(claim: &Claim, values: &[Vec<RBig>]) -> Vec<Condition> {
    let (points, mut conditions) = (&claim.front.points, Vec::new());
    for (point, value) in values.iter().enumerate() {
        let before = point.checked_sub(1);
        if let Some(before) = before.filter(|&before| points[before].joined && points[before].proven) {
            let fault = format!("the segment from point {point} to point {} is not optimal for its design", point + 1);
            let stages = vec![hull::normal(&values[before], value)];
            conditions.push(Condition { point, stages, among: Among::Segment, fault });
        }
        let has_gap = [
            before.is_none_or(|before| !points[before].joined && values[before][1] > value[1]),
            !points[point].joined && values.get(point + 1).is_none_or(|next| next[0] > value[0]),
        ];
        let sides = (0..2).filter(|&side| claim.is_whole_front() && has_gap[side] && !points[point].dominated);
        conditions.extend(sides.map(|side| end(claim.problem, point, side, Among::Design)));
    }
    conditions
}

impl Conclusion {
    /// Records it as proved, unless there is a fault or a doubt.
    pub fn record(self, claim: &Claim, doubt: Option<&str>, verdict: &mut Verdict) {
        for &sentence in self.sentences(claim).iter().filter(|_| verdict.faults.is_empty()) {
            match doubt {
                Some(doubt) => verdict.unproved.push(format!("that {sentence}: {doubt}")),
                None => verdict.proved.push(sentence.into()),
            }
        }
    }

    fn sentences(self, claim: &Claim) -> &'static [&'static str] {
        match self {
            Self::Best if claim.problem.weights.is_some() => {
                &["the plan is optimal for the weights, with ties by priority"]
            }
            Self::Best => &["the plan is optimal for the criteria in their order"],
            Self::OwnWeights => &["every proven point with weights is optimal for them"],
            Self::NoneMissing => &["every point with weights is optimal for them", "no extreme point is missing"],
            Self::BestForDesign => &["every proven point has the best flow for its design"],
            Self::SegmentsOptimal if claim.is_whole_front() => {
                &["every segment is optimal for its design, and no design's own front goes on into a gap"]
            }
            Self::SegmentsOptimal => &["every proven segment is optimal for its design"],
        }
    }
}

/// What the outcome claims beyond the conclusion.
pub(super) fn unproved(claim: &Claim, conclusion: Option<Conclusion>) -> Option<&'static str> {
    let all_have_weights = || claim.front.points.iter().all(|point| point.proven && !point.weights.is_empty());
    Some(match conclusion {
        Some(Conclusion::Best | Conclusion::NoneMissing) if claim.problem.all_flows => {
            "that every efficient extreme flow is listed"
        }
        Some(Conclusion::Best) => return None,
        Some(Conclusion::NoneMissing) if claim.is_convex() => return None,
        Some(Conclusion::NoneMissing) => {
            "that the points between the extreme ones are all there, and the best attainable"
        }
        _ if claim.asked == Command::Compromise => "that best and worst are right, and that no plan satisfies better",
        Some(Conclusion::BestForDesign) if claim.asked == Command::Solve => "that no other design is better",
        _ if claim.asked == Command::Solve => "that the flow is optimal",
        _ if claim.front.gap.is_some() => "that the true front lies within the stated gap",
        Some(Conclusion::BestForDesign | Conclusion::SegmentsOptimal) => {
            "that no other design is better, and that no point or segment is missing"
        }
        Some(Conclusion::OwnWeights) if all_have_weights() => "that no point is missing",
        Some(Conclusion::OwnWeights) => {
            "that no point is missing, and that those without weights are the best attainable"
        }
        None => "that no point is missing, and that none is beaten by a plan outside the result",
    })
}
