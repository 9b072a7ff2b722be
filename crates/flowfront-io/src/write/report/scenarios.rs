//! The top of a page of scenarios, which compares them all.

use super::table::titled;
use crate::Comparison;
use crate::write::json::value::{Json, List};
use crate::write::{escaped, svg};

pub(super) fn overview(comparison: &Comparison) -> String {
    let mut json = Json::default();
    json.object(|json| {
        json.plain("names", List(comparison.answers().iter().map(|answer| answer.scenario())));
        for (key, table) in [("table", Some(comparison.table())), ("sites", comparison.sites())] {
            let Some(table) = table else { continue };
            json.key(key);
            json.object(|json| titled(json, table));
        }
    });
    let sentences = String::from_iter(comparison.sentences().iter().map(|it| format!("<li>{}</li>", escaped(it))));
    let (title, chart, data) = (escaped(&comparison.headline()), svg::chart_of(comparison), json.text);
    format!(
        r#"<h1>{title}</h1>
<div id="scenarios">
  <section id="scenario-chart">{chart}</section>
  <section id="scenario-sites"><ul>{sentences}</ul></section>
  <section id="scenario-table" class="wide"></section>
</div>
<nav id="scenario-links" aria-label="The scenario to show">Show</nav>
<script id="overview" type="application/json">{data}</script>
"#
    )
}
