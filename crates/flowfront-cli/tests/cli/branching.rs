//! Branch and bound over products and trips, in corners that random networks seldom reach.

use super::folder::Folder;

/// The values of each point.
fn values(folder: &Folder, line: &str, criteria: usize) -> Vec<Vec<f64>> {
    let csv = folder.run(&format!("{line} --format csv --time-limit 60"), 0);
    let first = usize::from(csv.starts_with("point,"));
    let row = |row: &str| row.split(',').skip(first).take(criteria).map(|cell| cell.parse().unwrap()).collect();
    csv.lines().skip(1).map(row).collect()
}

#[test]
fn a_bottleneck_ends_where_no_flow_has_a_bound() {
    let (folder, ends) = (Folder::new(), "0,1,4 0,2,3 0,3,5 1,0,1 1,2,2 2,0,5 2,1,5 2,3,2 3,0,4 3,1,1 3,2,2");
    folder.write("arcs.csv", &format!("from,to,w,y\n{},0.9\n", ends.replace(' ', ",0.9\n")));
    folder.write("nodes.csv", "node,supply,demand\n0,inf,\n3,,9\n");
    assert_eq!(values(&folder, "solve arcs.csv --nodes nodes.csv --yield y --criteria bottleneck:w", 1), [[3.0]]);
}

#[test]
fn an_origins_flow_is_whole_although_its_trips_shares_are_not() {
    let folder = Folder::new();
    folder.write("arcs.csv", "from,to,cost,f,y\nO,H,1,1,0.4\nH,A,1,0,\nH,B,1,0,\n");
    folder.write("trips.csv", "from,to,amount\nO,A,1\nO,B,1\n");
    assert_eq!(
        values(&folder, "solve arcs.csv --trips trips.csv --yield y --integer --criteria cost+fixed:f", 1),
        [[8.0]]
    );
}

#[test]
fn zones_find_paths_that_no_optimum_uses() {
    let folder = Folder::new();
    folder.write("arcs.csv", "from,to,cost,co2,f\nO,A,1,9,0\nO,A,4,4,0\nO,A,9,1,0\n");
    folder.write("trips.csv", "from,to,amount\nO,A,1\n");
    let points = values(&folder, "front arcs.csv --trips trips.csv --criteria cost,co2,fixed:f --approx 5%", 2);
    assert!(points.iter().any(|point| point[0] <= 4.4 && point[1] <= 4.4), "{points:?}");
}
