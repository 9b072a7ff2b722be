//! What each format shows, and that users' text stays text in all of them.

use std::io::{Cursor, Read, Write};

use calamine::Data;
use flowfront::{Class, Command, Compromise, Front, Infeasibility, Outcome};
use flowfront_io::Answer;
use flowfront_io::write::{Batch, Format, Stream, Style, WholeFile};
use quick_xml::events::Event;

use crate::fixtures::*;

fn at_point(index: usize) -> Style {
    let mut style = Style::default();
    style.point = Some(index);
    style
}

fn on_terminal() -> Style {
    let mut style = Style::default();
    style.terminal = Some(80);
    style
}

/// Asserts that the table has these lines, however its columns are spaced.
fn assert_lines(table: &str, wanted: &[&str]) {
    let lines: Vec<_> = table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for line in wanted {
        assert!(lines.iter().any(|found| found == line), "no line {line:?} in\n{table}");
    }
}

/// The names of the elements of a well-formed figure.
fn elements(svg: &str) -> Vec<String> {
    assert!(!svg.contains("NaN") && !svg.contains("inf "), "{svg}");
    let (mut reader, mut names) = (quick_xml::Reader::from_str(svg), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => names.push(String::from_utf8_lossy(tag.name().0).into_owned()),
            Event::Eof => return names,
            _ => {}
        }
    }
}

#[test]
fn a_front_shows_weights_and_prices() {
    let table = text(&answer(Command::Front, "cost,co2", Outcome::Complete(front())), Format::Table);
    let wanted = "\
Pareto front of flows: 2 extreme points
Network   3 nodes, 3 arcs
Criteria  cost (min), co2 (min)

point  cost  co2  class    weight from  weight to   price
    1     4   20  extreme          0.6        1    0.6667
    2    12    8  extreme          0          0.6
";
    assert!(table.starts_with(wanted), "{table}");
}

#[test]
fn a_solved_plan_shows_its_flow_goals_and_stages() {
    let mut front = Front::new(vec![point("9 12.5", &[(0, "1.5"), (1, "2.5"), (2, "2.5")])]);
    (front.points[0].misses, front.frozen) = (numbers("0 2.5"), vec![vec![0, 1], vec![]]);
    let mut options = options("cost,co2");
    options.goal = vec!["cost<=9".into(), "co2<=10".into()];
    let table = text(&answer_on("Sète", Command::Solve, options, Outcome::Complete(front)), Format::Table);
    assert_lines(&table, &["co2 min 12.5", "cost<=9 yes 0.0", "co2<=10 no 2.5", "2 Lyon Sète rail 2.5 5 2 1"]);
    assert_lines(&table, &["1 cost 2 Lyon→Nice (road), Lyon→Sète (rail)", "2 co2 0 none"]);
}

#[test]
fn a_compromise_shows_best_worst_and_membership() {
    let mut only = point("8 16", &[(0, "2")]);
    only.compromise = Some(Box::new(Compromise::new(&only.values, numbers("4 8"), numbers("12 20"))));
    let table =
        text(&answer(Command::Compromise, "cost,co2", Outcome::Complete(Front::new(vec![only]))), Format::Table);
    assert_lines(&table, &["cost min 8 4 12 0.5", "co2 min 16 8 20 ≈0.3333333333"]);
    assert!(table.contains("Satisfaction ≈0.3333333333"), "{table}");
}

#[test]
fn a_design_lists_the_charged_arcs_that_it_opens() {
    let front = Front::new(vec![point("4 7", &[(0, "4")]), point("12 2", &[(0, "0"), (1, "4"), (2, "4")])]);
    let table = text(&answer(Command::Front, "cost,fixed:=1+1", Outcome::Complete(front)), Format::Table);
    assert_lines(&table, &["1 4 7 1.6 Lyon→Nice (road)", "2 12 2 Sète→Nice (Sète)"]);
}

#[test]
fn a_partial_result_says_so_in_every_format_for_people() {
    let mut front = front();
    (front.points[1].proven, front.gap) = (false, Some(number("0.0123412")));
    front.bounds = vec![numbers("5 9"), numbers("7 6")];
    let answer = answer(Command::Front, "cost,co2", Outcome::Partial(front));
    let table = text(&answer, Format::Table);
    assert_lines(&table, &["2 12 8 extreme no 0 0.6"]);
    for said in ["Proven: 1 of 2", "within 1.235% of each criterion's range", "better than cost 5 or co2 6"] {
        assert!(table.contains(said) && text(&answer, Format::Html).contains(said), "{table}");
    }
    assert!(text(&answer, Format::Svg).contains("Partial: "));
    assert_eq!(sheet(&workbook(&answer, &Style::default()), "About")[1][1], "partial");
}

#[test]
fn a_terminal_gets_a_plot_and_a_short_table() {
    let points = (0..100).map(|at| point(&format!("{at} {}", (100 - at) * (100 - at)), &[])).collect();
    let answer = answer(Command::Front, "cost,co2", Outcome::Complete(Front::new(points)));
    let short = styled(&answer, Format::Table, &on_terminal());
    assert!(short.contains("10000 ┤•") && short.contains("… 70 rows left out"), "{short}");
    assert_lines(&short, &["100 99 1"]);
    let whole = text(&answer, Format::Table);
    assert!(whole.lines().count() > 100 && !whole.contains(['•', '…']));
}

#[test]
fn routes_to_every_node_name_their_ends() {
    let answer = routes_from_lyon("a,\"b\"");
    assert_eq!(text(&answer, Format::Csv), "to,cost,co2\nNice,1,5\nNice,3,2\n\"a,\"\"b\"\"\",2,1\n");
    assert_lines(&text(&answer, Format::Table), &["1 Nice 1 5 Lyon –road→ Nice"]);
}

#[test]
fn a_batch_has_one_header_and_one_line_of_json_for_each_query() {
    let mut options = options("cost,co2");
    (options.from, options.to) = (Some("Lyon".into()), Some("Nice".into()));
    let found = Outcome::Complete(Front::new(routes_from_lyon("Sète").outcome().points()[..1].to_vec()));
    let none = Outcome::Infeasible(Infeasibility::NoRoute { source: "Lyon".into(), target: "Nice".into() });
    let answers = [none, found].map(|outcome| answer_on("Sète", Command::Routes, options.clone(), outcome));
    let written = |format| {
        let mut batch = Batch::new(format, &Style::default(), Vec::new()).unwrap();
        answers.iter().for_each(|answer| batch.push(answer).unwrap());
        String::from_utf8(batch.finish().unwrap()).unwrap()
    };
    assert_eq!(written(Format::Csv), "from,to,cost,co2\nLyon,Nice,1,5\n");
    assert_lines(&written(Format::Table), &["Lyon Nice none (infeasible)", "Lyon Nice 1 5 Lyon –road→ Nice"]);
    let lines = written(Format::Json);
    assert!(lines.lines().count() == 2 && !lines.contains("\"network\""), "{lines}");
    assert!(Batch::new(Format::Html, &Style::default(), Vec::new()).is_err());
}

#[test]
fn a_flow_against_an_undirected_arc_is_shown_in_its_own_direction() {
    let answer = answer(Command::Solve, "cost", Outcome::Complete(Front::new(vec![point("3", &[(0, "-3")])])));
    assert_eq!(
        styled(&answer, Format::Csv, &at_point(0)),
        "arc,from,to,mode,flow,capacity,cost\n1,Nice,Lyon,road,3,4,1\n"
    );
}

#[test]
fn formulas_stay_text_in_csv_and_workbooks() {
    let answer = answer_on(FORMULA, Command::Front, options("=1+1,co2"), Outcome::Complete(front()));
    assert_eq!(text(&answer, Format::Csv), "'=1+1,co2\n4,20\n12,8\n");
    assert!(styled(&answer, Format::Csv, &at_point(1)).ends_with("\n3,'=1+1,Nice,'=1+1,4,,2,1\n"));
    assert!(text(&routes_from_lyon("-5"), Format::Csv).ends_with("\n-5,2,1\n"));
    let bytes = workbook(&answer, &Style::default());
    let points = sheet(&bytes, "Points");
    assert_eq!((&points[0][1], &points[2][1]), (&Data::from(FORMULA), &Data::Float(12.0)));
    assert_eq!(sheet(&bytes, "Plans")[3][..4], [2.0.into(), 3.0.into(), Data::from(FORMULA), "Nice".into()]);
    let mut cells = String::new();
    let mut archive = zip::ZipArchive::new(Cursor::new(&bytes)).unwrap();
    archive.by_name("xl/worksheets/sheet2.xml").unwrap().read_to_string(&mut cells).unwrap();
    assert!(cells.contains("<v>") && !cells.contains("<f>"));
}

#[test]
fn markup_stays_text_in_pages_and_figures() {
    let mut options = options("cost,co2");
    (options.from, options.to, options.amount) = (Some(SCRIPT.into()), Some("Nice".into()), Some("4".into()));
    let answer = answer_on(SCRIPT, Command::Front, options, Outcome::Complete(front()));
    let page = text(&answer, Format::Html);
    assert!(page.matches("</script>").count() == 3 && !page.contains("<b>") && page.contains("&lt;/script&gt;"));
    let figure = styled(&answer, Format::Svg, &at_point(1));
    assert!(figure.contains("&lt;/script&gt;&lt;b&gt;"));
    assert!(elements(&figure).iter().all(|name| ["svg", "title", "rect", "path", "text"].contains(&name.as_str())));
}

#[test]
fn control_characters_never_reach_a_terminal() {
    let answer = routes_from_lyon("a\u{1b}[2J\u{9b}\r\u{202e}b");
    for format in [Format::Table, Format::Csv, Format::Json] {
        let written = styled(&answer, format, &on_terminal());
        assert!(!written.contains(|c: char| c.is_control() && c != '\n'), "{written:?}");
    }
    assert!(text(&answer, Format::Table).contains(r"a\u{1b}[2J\u{9b}\r\u{202e}b"));
}

#[test]
fn a_figure_names_its_axes_and_tells_classes_apart() {
    let mut points: Vec<_> = ["0 9 1", "3 6 1", "5 5 1", "9 0 1"].map(|values| point(values, &[])).into();
    for (point, class) in points.iter_mut().zip([Class::Extreme, Class::Supported, Class::Unsupported, Class::Extreme])
    {
        point.class = Some(class);
    }
    let figure = text(&answer(Command::Front, "cost,co2,max:=1+1", Outcome::Complete(Front::new(points))), Format::Svg);
    assert!(elements(&figure).len() > 20);
    for label in
        ["cost", "co2", "=1+1 (maximised)", "extreme", "supported", "unsupported", "compromise among these points"]
    {
        assert!(figure.contains(&format!(">{label}</text>")), "{label}");
    }
}

#[test]
fn every_format_takes_results_without_points_and_values_past_floats() {
    let vast = Front::new(["-1e400 1e-400", "0 0", "1e400 -1"].map(|values| point(values, &[])).into());
    let none = Infeasibility::Imbalance { supply: number("4"), demand: number("5") };
    for outcome in [Outcome::Partial(Front::default()), Outcome::Infeasible(none), Outcome::Complete(vast)] {
        let answer = answer(Command::Front, "cost,co2", outcome);
        let unread = Answer::new(answer.request().clone(), None, answer.outcome().clone());
        for format in [Format::Table, Format::Json, Format::Csv, Format::Xlsx, Format::Html, Format::Svg] {
            for answer in [&answer, &unread] {
                let mut bytes = Vec::new();
                answer.write(format, &on_terminal(), &mut bytes).unwrap();
                assert!(!bytes.is_empty());
            }
        }
    }
}

#[test]
fn an_unfinished_file_leaves_the_old_one_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("result.csv");
    std::fs::write(&path, "old").unwrap();
    WholeFile::create(&path).unwrap().write_all(b"half").unwrap();
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    answer(Command::Front, "cost,co2", Outcome::Complete(front())).save(&path, &Style::default()).unwrap();
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "cost,co2\n4,20\n12,8\n");
}

#[test]
fn a_long_stream_is_written_before_it_ends() {
    let mut options = options("cost,co2");
    options.all_flows = true;
    let question = answer_on("Sète", Command::Front, options, Outcome::Complete(Front::default()));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("streamed");
    for format in [Format::Json, Format::Csv, Format::Table] {
        let file = std::fs::File::create(&path).unwrap();
        let mut stream = Stream::new(question.clone(), format, &Style::default(), file).unwrap();
        (0..20_001).for_each(|at| stream.push(&point(&format!("{at} 7"), &[(0, "4")])).unwrap());
        assert!(path.metadata().unwrap().len() > 100_000, "{format:?}");
        stream.finish(&Outcome::Partial(Front::default())).unwrap();
    }
    let table = std::fs::read_to_string(&path).unwrap();
    assert_lines(&table, &["Efficient extreme flows", "20001 20000 7 Lyon→Nice (road) = 4", "20001 flows in all."]);
    assert!(table.contains("PARTIAL"));
}

#[test]
fn no_part_of_a_workbook_or_a_figure_holds_a_character_that_xml_forbids() {
    let is_forbidden = |c: char| (c < ' ' && !"\t\n\r".contains(c)) || matches!(c, '\u{fffe}' | '\u{ffff}');
    let name = format!("a{}z", ('\0'..='\u{ffff}').filter(|&c| is_forbidden(c)).collect::<String>());
    let mut network = flowfront::Network::builder();
    network.arcs([("Lyon", "Nice"), ("Lyon", &name), (&name, "Nice")]).labels("mode", vec![name.clone(); 3]);
    network.column(&name, [1, 1, 2]).column("co2", [5, 1, 1]);
    let mut options = options(&format!("{name},co2"));
    (options.from, options.to, options.amount) = (Some(name.clone()), Some("Nice".into()), Some("4".into()));
    let problem = options.problem(network.build().unwrap().into(), flowfront::Detail::Plans).unwrap();
    let request = flowfront_io::Request::new(Command::Front, Vec::new(), Default::default(), options);
    let answer = Answer::new(request, Some(&problem), Outcome::Complete(front()));
    for style in [Style::default(), at_point(1)] {
        let mut parts = vec![styled(&answer, Format::Svg, &style)];
        let mut archive = zip::ZipArchive::new(Cursor::new(workbook(&answer, &style))).unwrap();
        parts.extend((0..archive.len()).map(|at| std::io::read_to_string(archive.by_index(at).unwrap()).unwrap()));
        assert!(parts.iter().all(|part| !part.contains(is_forbidden)));
        assert!(parts.iter().filter(|part| part.contains("\\u{fffe}\\u{ffff}z")).count() >= 2);
    }
}
