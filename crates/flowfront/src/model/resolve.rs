//! Finds what the text of a criterion means on a network: one column, or `[max:][NAME=]TERM+TERM…`.
//!
//! Headers may hold any sign, so the text is split with the headers in hand, and the longest match wins.

use super::cells::{Field, Item, Scope};
use super::criterion::{AMOUNT, Criterion, Kind, Sense};
use super::decimal::Decimal;
use super::network::Network;
use super::term::{Term, TermKind};
use crate::{Error, Flag, Place, Result, message};

/// The criterion with its columns' own spelling, after checking their entries. A term that is no column may be the
/// name of one of the `known` criteria.
pub(super) fn resolve(network: &Network, stated: &Criterion, known: &[Criterion]) -> Result<Criterion> {
    let criterion = match stated.kind() {
        Kind::Amount => return Ok(stated.clone()),
        _ if !stated.is_plain() => {
            let terms = stated.terms().iter().map(|term| respelt(network, term)).collect::<Result<Vec<_>>>()?;
            stated.with_terms(terms)?
        }
        kind => match network.named_column(stated.name()) {
            Ok(column) => Criterion::new(&column.name, kind, stated.sense())?,
            Err(_) => Parser { network, known }.criterion(&stated.to_string())?,
        },
    };
    check_criterion(network, &criterion)?;
    Ok(criterion)
}

pub(super) fn check_criterion(network: &Network, criterion: &Criterion) -> Result<()> {
    criterion.terms().iter().try_for_each(|term| check_entries(network, criterion.kind(), term))
}

/// What a limit, a goal or a weight range means by `stated`: one of the criteria, if it names or repeats one.
pub(super) fn resolve_reference(network: &Network, stated: &Criterion, criteria: &[Criterion]) -> Result<Criterion> {
    let is_bare = *stated == Criterion::of_column(stated.name());
    if let Some(named) = criteria.iter().find(|it| is_bare && it.is_called(stated.name())) {
        return Ok(named.clone());
    }
    let means_amount = criteria.contains(&Criterion::amount()) || network.named_column(AMOUNT).is_err();
    if is_bare && stated.name() == AMOUNT && means_amount {
        return Ok(Criterion::amount());
    }
    let resolved = resolve(network, stated, criteria);
    if let Some(same) = resolved.iter().find_map(|resolved| criteria.iter().find(|it| it.has_value_of(resolved))) {
        return Ok(same.clone());
    }
    let column = resolved.as_ref().map_or(stated.name(), Criterion::name);
    let is_namesake = |it: &&Criterion| matches!(it.terms(), [term] if term.column == column && !term.has_factor());
    match criteria.iter().filter(|_| is_bare).filter(is_namesake).collect::<Vec<_>>()[..] {
        [only] if resolved.is_err() || only.terms()[0].kind.is_of_arcs() => Ok(only.clone()),
        [first, second, ..] => Err(Error::usage(format!("{:?} could mean {first} or {second}", stated.name()))
            .with_mend("write it with its prefix")),
        _ => resolved,
    }
}

struct Parser<'a> {
    network: &'a Network,
    known: &'a [Criterion],
}

impl Parser<'_> {
    fn criterion(&self, text: &str) -> Result<Criterion> {
        let (sense, text) = split_sense(text);
        let named = text.split_once('=').filter(|(name, _)| !name.trim().is_empty() && self.sum(text).is_err());
        let (name, text) = named.map_or((None, text), |(name, sum)| (Some(name.trim()), sum));
        let (inner_sense, text) = split_sense(text);
        let standalone = [Kind::Reliability, Kind::Bottleneck].into_iter();
        let criterion = match standalone.filter_map(|kind| Some((kind, strip_prefix(text, kind.name())?))).next() {
            Some((kind, column)) if self.network.named_column(column).is_ok() || !column.contains('+') => {
                let column = &self.network.named_column(column.trim())?.name;
                Criterion::new(column, kind, sense.unwrap_or(kind.natural_sense()))?
            }
            _ => {
                let (sense, mut terms) = (sense.or(inner_sense).unwrap_or(Sense::Min), self.sum(text)?);
                // A charge counts against a criterion, so `profit-fixed:build` and `profit+fixed:build` agree.
                let charges = terms.iter_mut().filter(|term| sense == Sense::Max && term.kind.is_charge());
                charges.filter(|term| term.factor.is_negative()).for_each(|term| term.factor = -term.factor);
                Criterion::sum(sense, terms)?
            }
        };
        Ok(name.into_iter().fold(criterion, Criterion::named))
    }

    fn sum(&self, text: &str) -> Result<Vec<Term>> {
        let (mut terms, mut rest) = (Vec::new(), text.trim());
        loop {
            let signs = rest.match_indices(['+', '-']).map(|(at, _)| at).filter(|&at| at > 0);
            let mut ends = signs.chain([rest.len()]).rev();
            let (end, found) = match ends.find_map(|end| Some((end, self.term(&rest[..end]).ok()?))) {
                Some(longest) => longest,
                None => (rest.len(), self.term(rest.split('+').next().unwrap_or(rest))?),
            };
            terms.extend(found);
            if end == rest.len() {
                return Ok(terms);
            }
            rest = rest[end..].strip_prefix('+').unwrap_or(&rest[end..]).trim_start();
        }
    }

    /// `[-][FACTOR*][KIND:]COLUMN`. The name of a known criterion gives all its terms.
    fn term(&self, text: &str) -> Result<Vec<Term>> {
        let text = text.trim();
        if let Ok(column) = self.network.named_column(text) {
            return Ok(vec![Term::new(1, TermKind::Flow, &column.name)]);
        }
        let (factor, text) = split_factor(text);
        let prefixed = TermKind::ALL[1..].iter().find_map(|&kind| Some((kind, strip_prefix(text, kind.name())?)));
        let (kind, column) = prefixed.unwrap_or((TermKind::Flow, text));
        let fault = match respelt(self.network, &Term::new(factor, kind, column.trim())) {
            Ok(term) => return Ok(vec![term]),
            Err(fault) => fault,
        };
        if let Some(kind) = ["reliability", "bottleneck"].into_iter().find(|kind| strip_prefix(text, kind).is_some()) {
            return Err(Error::usage(format!("{text:?} is part of a sum, but a {kind} stands alone"))
                .with_mend("make it a criterion or a limit of its own"));
        }
        if column.trim().is_empty() {
            return Err(Error::usage("a term names no column").with_mend("write a sum like cost+open:rent"));
        }
        let is_sum = |it: &&Criterion| it.sense() == Sense::Min && it.kind() != Kind::Bottleneck;
        let scaled = |term: &Term| Some(Term { factor: term.factor.checked_mul(factor)?, ..term.clone() });
        let named = self.known.iter().filter(is_sum).find(|it| it.is_called(text));
        named.and_then(|named| named.terms().iter().map(scaled).collect()).ok_or(fault)
    }
}

/// What follows `prefix` and a colon.
fn strip_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    text.split_once(':').filter(|(start, _)| start.trim().eq_ignore_ascii_case(prefix)).map(|(_, rest)| rest)
}

fn split_sense(text: &str) -> (Option<Sense>, &str) {
    let prefixed = |sense: Sense| Some((Some(sense), strip_prefix(text, sense.name())?));
    [Sense::Min, Sense::Max].into_iter().find_map(prefixed).unwrap_or((None, text))
}

fn split_factor(text: &str) -> (Decimal, &str) {
    let (is_negative, text) = text.strip_prefix('-').map_or((false, text), |rest| (true, rest));
    let stated = text.split_once('*').and_then(|(factor, rest)| Some((factor.parse().ok()?, rest)));
    let (factor, rest): (Decimal, _) = stated.unwrap_or((1.into(), text));
    (if is_negative { -factor } else { factor }, rest.trim())
}

/// The term with its column's own spelling.
fn respelt(network: &Network, term: &Term) -> Result<Term> {
    if term.kind == TermKind::Make && network.recipes().is_empty() {
        return Err(Error::misuse(message!(
            "{term} counts the runs of recipes, so it needs {}",
            Flag::named("recipes")
        )));
    } else if term.kind == TermKind::Stock && network.periods().is_empty() {
        return Err(Error::misuse(message!(
            "{term} counts stock between periods, so it needs {}",
            Flag::named("periods")
        )));
    } else if term.kind == TermKind::Make {
        return Ok(Term { column: network.recipe_column(&term.column)?.into(), ..term.clone() });
    }
    let of_arcs = network.named_column(&term.column).map(|column| column.name.as_str());
    let of_nodes = network.node_column(&term.column).map(|(name, _)| name);
    let found = match (term.kind.is_of_nodes(), of_arcs, of_nodes) {
        (false, Err(fault), Ok(name)) => {
            Err(fault.with_mend(format!("{name} is a column of the nodes: write node:{name} or open:{name}")))
        }
        (false, Err(fault), _) if let Ok(name) = network.recipe_column(&term.column) => {
            Err(fault.with_mend(format!("{name} is a column of the recipes: write make:{name}")))
        }
        (true, Ok(name), Err(fault)) => {
            Err(fault.with_mend(format!("{name} is a column of the arcs: write {name} or fixed:{name}")))
        }
        (false, found, _) | (true, _, found) => found,
    };
    Ok(Term { column: found?.into(), ..term.clone() })
}

fn check_entries(network: &Network, kind: Kind, term: &Term) -> Result<()> {
    const NEGATIVE_CHARGE: &str = "is negative, but a fixed charge must be zero or more";
    let field = Field::Column(term.column.clone());
    let is_charged =
        |item| matches!((term.kind, item), (TermKind::Fixed, Item::Arc(_)) | (TermKind::Open, Item::Node(_)));
    for (item, scope, entry) in network.special_cells_of(&field).filter(|&(item, ..)| is_charged(item)) {
        let place = network.row_place(item, scope).in_column(&term.column);
        if scope != Scope::ALL {
            let rule = if kind == Kind::Bottleneck { "a bottleneck value holds" } else { "a charge is paid once" };
            let words = network.scope_words(scope);
            let reason = format!("{rule} for all products and periods, so it cannot be stated{words}");
            return Err(Error::at(place, reason).with_mend("move it to the row that names no product and no period"));
        } else if let Some(charge) = entry.number().filter(|charge| charge.is_negative()) {
            return Err(Error::at(place, format!("{charge} {NEGATIVE_CHARGE}")));
        }
    }
    if term.kind == TermKind::Make {
        return Ok(());
    } else if term.kind.is_of_nodes() {
        let entries = network.node_entries(&term.column)?;
        return match entries.iter().find(|(_, entry)| term.kind.is_charge() && entry.is_negative()) {
            Some((&node, entry)) => {
                let place = Place::default().at_node(network.node_name(node as usize)).in_column(&term.column);
                Err(Error::at(place, format!("{entry} {NEGATIVE_CHARGE}")))
            }
            None => Ok(()),
        };
    }
    let column = network.column(&term.column)?;
    let one = 10_i128.checked_pow(column.places()).unwrap_or(i128::MAX);
    let (allowed, reason, mend) = match kind {
        Kind::Bottleneck => (0..=i128::MAX, "is negative, but a bottleneck value must be zero or more", None),
        Kind::Reliability => (1..=one, "is no probability", Some("a reliability must be above 0 and at most 1")),
        _ if term.kind.is_charge() => (0..=i128::MAX, NEGATIVE_CHARGE, None),
        _ => return Ok(()),
    };
    match column.iter_scaled().position(|value| !allowed.contains(&value)) {
        Some(arc) => {
            let reason = format!("{} {reason}", column.get(arc).unwrap_or_default());
            Err(network.cell_error(arc, &term.column, reason).with_any_mend(mend))
        }
        None => Ok(()),
    }
}
