use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn nondominated<const N: usize>(points: &[[i64; N]]) -> Vec<[i64; N]> {
    let is_kept = |a: &[i64; N]| points.iter().all(|b| a == b || !weakly_dominates(b, a));
    let mut kept: Vec<_> = points.iter().copied().filter(is_kept).collect();
    kept.sort_unstable();
    kept.dedup();
    kept
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn zones_cover_exactly_what_is_not_dominated(points in prop::collection::vec([0..5_i64, 0..5, 0..5], 0..20)) {
        let mut archive = Archive::new(vec![5; 3]);
        for point in &points {
            archive.insert(point, || ());
            // Closes some of the empty zones as a method would, while others are still split.
            archive.region.close_if(&|bound| bound[0] % 2 == 0 && !points.iter().any(|point| is_in_zone(point, bound)));
        }
        let bounds: Vec<_> = archive.bounds().chain(archive.region.closed_bounds()).collect();
        for code in 0..125 {
            let probe = [code % 5, code / 5 % 5, code / 25];
            let is_dominated = points.iter().any(|point| weakly_dominates(point, &probe));
            prop_assert_eq!(bounds.iter().any(|bound| is_in_zone(&probe, bound)), !is_dominated);
        }
        for bound in &bounds {
            prop_assert_eq!(bounds.iter().filter(|other| weakly_dominates(bound, other)).count(), 1);
        }
        let kept: Vec<_> = nondominated(&points).iter().map(|point| (point.to_vec(), ())).collect();
        prop_assert_eq!(archive.into_sorted(), kept);
    }

    #[test]
    fn the_planar_region_agrees_with_the_general_one(points in prop::collection::vec([1..9_i64, 1..9], 0..12), closed in 0..9_usize) {
        let ends = [[0, 9], [9, 0]];
        let (mut planar, mut general) = (PlanarSearchRegion::between(ends), SearchRegion::new(2, vec![9, 9]));
        for &point in &points {
            prop_assert_eq!(general.update(&point), !planar.weakly_dominates(point));
            if !planar.weakly_dominates(point) {
                planar.insert(point, ());
            }
        }
        let zone = planar.open_zones().nth(closed);
        if let Some([_, closed]) = zone {
            planar.close(closed);
            general.close_if(&|bound| bound == closed);
        }
        let mut bounds: Vec<_> = general.open_bounds().map(<[i64]>::to_vec).collect();
        bounds.sort();
        prop_assert_eq!(planar.open_zones().map(|[_, bound]| bound.to_vec()).collect::<Vec<_>>(), bounds);
        let all = [&points[..], &ends].concat();
        prop_assert_eq!(planar.into_points().map(|(point, ())| point).collect::<Vec<_>>(), nondominated(&all));
    }
}

fn front_of(values: &[[i64; 3]], control: &crate::Control) -> Vec<Option<crate::Class>> {
    let mut points: Vec<_> = values.iter().map(|point| crate::Point::new(point.map(Into::into).into())).collect();
    classify(&mut points, &[crate::Sense::Min; 3], control);
    points.iter().map(|point| point.class).collect()
}

#[test]
fn known_facets_give_the_classes_that_a_search_does() {
    use crate::Class::{Extreme, Supported, Unsupported};
    let points = [[0, 0, 6], [0, 4, 4], [0, 6, 0], [2, 2, 2], [6, 0, 0]];
    let classes = [Extreme, Unsupported, Extreme, Supported, Extreme];
    assert_eq!(front_of(&points, &crate::Control::default()), classes.map(Some));
    for scale in [0, 100] {
        let mut facets = KnownFacets::default();
        let scaled = |number: i32| dashu_int::IBig::from(number) << scale;
        for (weights, level) in [([1, 1, 1], 6), ([1, 0, 0], 0), ([0, 1, 0], 0)] {
            facets.push(&weights.map(scaled), &scaled(level));
        }
        assert_eq!([1, 3].map(|index| facets.class_of(&points[index].map(i128::from))), [Unsupported, Supported]);
    }
}

#[test]
fn a_stop_during_classification_is_a_warning() {
    let control = crate::Control::default().with_check_limit(1);
    assert_eq!(front_of(&[[0, 0, 6], [0, 6, 0], [6, 0, 0]], &control), [None; 3]);
    assert!(matches!(&control.take_warnings()[..], [warning] if warning.to_string().contains("classes")));
}
