//! `--prices`.

use super::networks::for_each_question;
use super::*;
use crate::folder::FRONT;

#[test]
fn a_price_predicts_a_small_change_and_is_saved_whole() {
    let mut binding = 0;
    for_each_question(6, |folder, question, _, _| {
        let is_linear = ["fixed:", "open:", "reliability:", "bottleneck:", "max:", "--integer"]
            .iter()
            .all(|it| !question.contains(it));
        if !is_linear {
            return;
        }
        let question = question.replace("front", "solve");
        let result = folder.result(&format!("{question} --prices -o r.json"));
        folder.run("report r.json -o copy.json", 0);
        assert_eq!(folder.read("copy.json"), folder.read("r.json"));
        let mut prices = folder.table("show r.json --prices");
        assert_eq!(prices, folder.table(&format!("{question} --prices")));
        prices.retain(|row| row["of"] == "arc" && row["field"] == "capacity");
        assert_eq!(prices.len(), points(&result)[0]["prices"]["arcs"].as_array().unwrap().len());
        for price in prices {
            // At a degenerate optimum the price lies between the changes to either side.
            let row = |step| {
                format!("{step},{},{},capacity,{step}0.001\n", price["number"], price.get("period").map_or("", |it| it))
            };
            folder.write("s.csv", &format!("scenario,arc,period,column,value\n{}{}", row("+="), row("-=")));
            let results = folder.results(&format!("{question} --scenarios s.csv"));
            let value = |at: usize| points(&results[at]).first().map_or(f64::INFINITY, |it| values(it)[0].to_f64());
            let change = price["price"].parse::<f64>().unwrap() * 0.001;
            assert!(
                value(0) - value(2) - 1e-9 <= change && change <= value(1) - value(0) + 1e-9,
                "{question}: {price:?}"
            );
            binding += 1;
        }
    });
    assert!(binding >= 5, "only {binding} capacities bind");
}

#[test]
fn prices_have_the_documented_shape() {
    let folder = Folder::new();
    folder.write(
        "a.csv",
        "from,to,capacity,cost,co2\nMill,Depot,,4,0\nDepot,=Shop,5,2,0\nDepot,=Shop,,5,3\nDepot,=Shop,,6,0\n",
    );
    let question = "solve a.csv --from Mill --to =Shop --amount 8 --criteria cost";
    let prices = &folder.result(&format!("{question} --prices"))["points"][0]["prices"];
    let at = |node: &str| number(&prices["nodes"][node]);
    assert_eq!([&at("Depot") - &at("Mill"), &at("=Shop") - &at("Mill")], [4.into(), 9.into()]);
    assert_eq!((prices["arcs"].to_string(), prices["limits"].to_string()), ("[[2,-3]]".into(), "[]".into()));
    let text = folder.run(&format!("{question} --limit co2<=4 --prices -o r.json -o p.csv"), 0);
    assert!(
        text.contains(
            "Most worth raising\nbound     arc  of           now  price\ncapacity    2  Depot→=Shop    5     -4\n"
        ),
        "{text}"
    );
    assert!(
        folder.read("p.csv").contains(",'=Shop,delivery,") && folder.read("p.csv").contains("limit,,co2<=4,,-0.3333")
    );
    let saved = flowfront_io::Answer::load(&folder.path("r.json")).unwrap();
    assert_eq!(saved.outcome().points()[0].prices.as_ref().unwrap().limits, ["-1/3".parse().unwrap()]);
}

#[test]
fn a_saved_point_gets_its_prices_even_without_the_files() {
    let folder = Folder::new();
    folder.run(&format!("{FRONT} -o r.json"), 0);
    let with_files = folder.run("show r.json --point 2 --prices", 0);
    assert!(with_files.contains("co2, held at this point"), "{with_files}");
    std::fs::remove_file(folder.path("net.csv")).unwrap();
    assert_eq!(folder.run("show r.json --point 2 --prices", 0), with_files);
}

#[test]
fn a_plan_without_prices_is_still_written() {
    let folder = Folder::new();
    let line = FRONT.replace("front", "solve").replace(",co2", "") + " --integer --limit co2<=81 --prices -o r.json";
    folder.refuses(&line, &["prices"]);
    assert!(folder.read("r.json").contains("\"complete\""));
}

#[test]
fn the_tables_show_only_prices_that_tell_something() {
    let folder = Folder::new();
    folder.write("a.csv", "from,to,cost\nP,C,20\nQ,D,1\nQ,C,1\n");
    folder.write("n.csv", "node,product,supply,demand,pen\nP,ore,9,,\nC,ore,,4,9\nQ,tin,9,,\nD,tin,,4,\n");
    let text = folder.run("solve a.csv --nodes n.csv --products product --criteria cost+short:pen --prices", 0);
    let (_, nodes) = text.split_once("Prices of one more unit delivered").unwrap();
    assert!(nodes.contains("\nC     ore") && nodes.contains("\nD     tin") && !nodes.contains("\nD     ore"), "{text}");
    assert!(!nodes.contains("must balance"), "{text}");
}
