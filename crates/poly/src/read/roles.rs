//! What the text of an equation itself says of its names.

use diagwalk_syntax::{DoubtKind, Formula, Name, Relation};

use super::input::Input;
use crate::Result;

/// A message lists at most this many names.
const NAMES_SHOWN: usize = 8;

/// The names of one formula: at most two, of which at most one is a function.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Roles {
    /// The name that has an argument or a derivative, or that stands before `satisfies`.
    pub function: Option<Name>,
    /// The others, in the order of the text.
    pub others: Vec<Name>,
}

impl Roles {
    /// The roles in one formula of a relation.
    ///
    /// # Errors
    /// If it has three sides or more, two functions, or three names.
    pub fn of(input: Input, relation: &Relation, formula: &Formula) -> Result<Self> {
        if let Some(third) = formula.sides.get(2) {
            return Err(input.error(third.at, "a chain of equalities is not read: give one"));
        }
        Self::check_plain(input, relation)?;
        let mut names = Vec::new();
        let mut function = None;
        if let Some(subject) = &relation.subject {
            function = Some(subject.name.clone());
            names.push(subject.name.clone());
            names.extend(subject.variable.clone());
        }
        for (at, application) in formula.applications() {
            let text = application.name.clone();
            if function.get_or_insert(Name { text, at }).text != application.name {
                let message = format!(
                    "`{}` is used as a function too, but there must be one unknown; \
                     write `*` for a product",
                    application.name
                );
                return Err(input.error(at, message));
            }
        }
        if let Some(header) = &relation.header {
            names.extend(header.arguments.clone());
        }
        names.extend(formula.names());
        let mut others = at_most_two(input, names)?;
        others.retain(|name| function.as_ref().is_none_or(|own| own.text != name.text));
        Ok(Self { function, others })
    }

    /// Refuses the parts of a relation that only the definition of a series by expressions has:
    /// an offset, a clause with `satisfies`, a remark, a chain after `G.f. =`, and a power such as
    /// `T^3(z)`.
    pub fn check_plain(input: Input, relation: &Relation) -> Result<()> {
        if let Some(offset) = relation.offset {
            return Err(input.error(offset.at, "an offset is not read here"));
        }
        if let Some(clause) = relation.clauses.first() {
            let message = "an auxiliary series is not read here";
            return Err(input.error(clause.subject.name.at, message));
        }
        if let Some(remark) = relation.remarks.first() {
            return Err(input.error(remark.at, "the name of a series is not read here"));
        }
        if relation.equated
            && let Some(second) = relation.formulas[0].sides.get(1)
        {
            return Err(input.error(second.at, "a chain of equalities is not read: give one"));
        }
        for doubt in &relation.doubts {
            if doubt.kind == DoubtKind::Iterate {
                Self::check_doubts(input, relation, &doubt.name.text, &[doubt.kind])?;
            }
        }
        Ok(())
    }

    /// Refuses the places of these kinds at which `unknown` could be read in another way.
    pub fn check_doubts(
        input: Input,
        relation: &Relation,
        unknown: &str,
        kinds: &[DoubtKind],
    ) -> Result<()> {
        let mut doubts = relation.doubts.iter();
        let Some(doubt) =
            doubts.find(|doubt| doubt.name.text == unknown && kinds.contains(&doubt.kind))
        else {
            return Ok(());
        };
        let advice = match doubt.kind {
            DoubtKind::Composition | DoubtKind::Shift => {
                format!("write {unknown}*(...) for a product; no other argument is read")
            }
            DoubtKind::Derivative => {
                format!("write {unknown}^2 for a power, and {unknown}'' for a derivative")
            }
            DoubtKind::Iterate => format!(
                "write {unknown}(x)^2 or {unknown}^2*(...) for a power, \
                 and {unknown}'' for a derivative"
            ),
            DoubtKind::Denominator => "put the denominator in brackets, or write `*`".into(),
        };
        Err(input.error(doubt.name.at, format!("this is ambiguous: {advice}")))
    }
}

/// The distinct names, unless there are more than two.
pub(super) fn at_most_two(input: Input, names: Vec<Name>) -> Result<Vec<Name>> {
    let mut distinct: Vec<Name> = Vec::new();
    for name in names {
        if distinct.len() < NAMES_SHOWN && distinct.iter().all(|seen| seen.text != name.text) {
            distinct.push(name);
        }
    }
    let Some(third) = distinct.get(2) else {
        return Ok(distinct);
    };
    let list: Vec<&str> = distinct.iter().map(|name| &name.text[..]).collect();
    let message = format!(
        "expected at most two variables, but found {} (--vars declares longer names, and \
         --parameters symbolic constants)",
        list.join(", ")
    );
    Err(input.error(third.at, message))
}
