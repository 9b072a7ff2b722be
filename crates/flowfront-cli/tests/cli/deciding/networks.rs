//! Small seeded networks as tables that a test can edit, with a question for each kind of term.

use super::{Row, rows};
use crate::folder::Folder;

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

pub const FILES: &str = "arcs.csv --nodes nodes.csv";
const CHAIN: &str = "--products sku --periods week --yield kept --recipes recipes.csv";

/// Each question's command and options. The last three are of a supply chain.
pub fn questions() -> Vec<String> {
    let plain = [
        "front --unbalanced --criteria cost,co2",
        "front --criteria total=cost+node:handling+open:rent+short:penalty,co2=2*co2+node:co2",
        "solve --unbalanced --criteria max:gain=co2+fixed:build+open:rent,cost --limit cost<=400",
        "front --unbalanced --criteria fixed:build,cost",
        "front --unbalanced --criteria cost,reliability:works",
        "compromise --unbalanced --criteria bottleneck:co2,cost",
        "front --unbalanced --undirected --criteria total=build+node:handling,co2",
        "front --criteria max:amount,co2",
        "solve --unbalanced --integer --criteria cost,co2 --goal co2<=60",
        "front --from P1 --to 007 --amount 5 --criteria total=cost+node:handling,co2",
        "routes --from P1 --to 007 --criteria total=build+node:handling+open:rent,reliability:works",
    ];
    let chain = [
        "front --criteria total=cost+node:handling+stock:holding+make:work+short:penalty,co2",
        "solve --criteria total=cost+fixed:build+open:rent+make:work+stock:holding,co2=co2+node:co2",
        "solve --undirected --criteria total=co2+make:work+node:handling",
    ];
    plain.map(String::from).into_iter().chain(chain.map(|question| format!("{question} {CHAIN}"))).collect()
}

#[derive(Clone)]
pub struct Tables {
    pub arcs: Vec<Row>,
    pub nodes: Vec<Row>,
    pub is_chain: bool,
}

impl Tables {
    /// Two plants serve two customers through two depots, with parallel arcs, a loop, a negative cost and a lower bound.
    pub fn new(random: &mut Random, question: &str) -> Self {
        let is_chain = question.contains(CHAIN);
        let mut arcs = String::from("from,to,mode,lower,capacity,cost,co2,build,works,kept,transit\n");
        let lanes = "P1-D1 P1-D2 P2-D1 P2-D2 D1-007 D1-C2 D2-007 D2-C2 D1-D2 D1-D1 P1-D1 D2-007 P2-C2";
        for (at, lane) in lanes.split(' ').enumerate() {
            let (mode, capacity) =
                if at < 10 { ("road", random.pick(&[30, 40, 60])) } else { ("rail", random.pick(&[1, 2, 3])) };
            let lower = if at == 0 && question.contains("--criteria cost,co2") { "1" } else { "" };
            let cost = if at == 12 { -1 } else { 1 + random.below(if at < 10 { 6 } else { 2 }) as i32 };
            let [co2, build] = [1 + random.below(9), 1 + random.below(12)];
            let (works, kept) = (random.pick(&["0.9", "0.99", "1"]), random.pick(&["1", "1", "0.8"]));
            let transit = usize::from(at == 10);
            arcs += &format!(
                "{},{mode},{lower},{capacity},{cost},{co2},{build},{works},{kept},{transit}\n",
                lane.replace('-', ",")
            );
        }
        let mut nodes =
            String::from("node,sku,week,supply,demand,capacity,storage,handling,rent,co2,penalty,holding\n");
        let sku = if is_chain { "grain" } else { "" };
        for plant in ["P1", "P2"] {
            nodes += &format!("{plant},{sku},,{},,,,{},,,,\n", 20 + 10 * random.below(2), random.below(3));
        }
        for depot in ["D1", "D2"] {
            nodes += &format!(
                "{depot},,,,,60,10,{},{},{},,0.5\n",
                1 + random.below(3),
                4 * random.below(6),
                1 + random.below(3)
            );
        }
        let scopes: &[_] = if is_chain { &["grain,1", "flour,1", "flour,2"] } else { &[","] };
        for scope in scopes {
            nodes += &format!("007,{scope},,{},,,,,,,\n", 2 + 2 * random.below(4));
            nodes += &format!("C2,{scope},,{},,,,,,{},\n", 2 + 2 * random.below(3), 3 + random.below(12));
        }
        let mut tables = Self { arcs: rows(&arcs), nodes: rows(&nodes), is_chain };
        for row in tables.arcs.iter_mut().chain(&mut tables.nodes).filter(|_| !is_chain) {
            row.retain(|title, _| !["kept", "transit", "sku", "week", "storage", "holding"].contains(&title.as_str()));
        }
        tables
    }

    pub fn write(&self, folder: &Folder) {
        for (name, rows) in [("arcs.csv", &self.arcs), ("nodes.csv", &self.nodes)] {
            let lines = rows.iter().map(|row| row.values().cloned().collect::<Vec<_>>());
            let lines = [rows[0].keys().cloned().collect()].into_iter().chain(lines);
            folder.write(name, &lines.map(|cells| cells.join(",") + "\n").collect::<String>());
        }
        folder.write(
            "recipes.csv",
            "node,inputs,outputs,capacity,work\nD1,1.25 grain,1 flour,8,2\nD2,2 grain,1 flour,16,1\n",
        );
    }
}

/// Runs `test` on each question, in a folder with a network of its own. `FLOWFRONT_ROUNDS` asks for more networks.
pub fn for_each_question(seed: u64, mut test: impl FnMut(&Folder, &str, &Tables, &mut Random)) {
    let rounds = std::env::var("FLOWFRONT_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut random = Random(seed);
    for question in (0..rounds).flat_map(|_| questions()) {
        let (folder, tables) = (Folder::new(), Tables::new(&mut random, &question));
        tables.write(&folder);
        test(&folder, &format!("{question} {FILES}"), &tables, &mut random);
    }
}
