//! What a text of several series says: which one is meant, and in what order they are defined.

use diagwalk_poly::Result;
use diagwalk_poly::read::{Input, Roles};
use diagwalk_syntax::letters::is_index;
use diagwalk_syntax::{DoubtKind, Expression as Tree, Formula, Name, Node, Relation, Topic};

use super::letters;
use super::order::{Order, order};
use super::owners::{self, Role, Statement, owner};
use super::shapes::{
    find, free_names, head, irrational_part, is_composition, mentions, names_entry, preimage,
    value_at_zero,
};

/// The most formulas in one text, and the most names.
const MAX_FORMULAS: usize = 500;
const MAX_NAMES: usize = MAX_FORMULAS + 1;
/// The highest order of a derivative.
const MAX_ORDER: usize = 20;
/// A series without a name takes the first of these that is free.
const SPARE_NAMES: [&str; 6] = ["f", "F", "A", "g", "G", "h"];

/// Whether a text is one rational function or one polynomial equation, and so needs no [`Outline`].
///
/// ```
/// use diagwalk_expressions::read::is_plain;
/// use diagwalk_poly::read::Input;
///
/// let text = "y = (1 - 4x)^(1/2)";
/// assert!(!is_plain(Input::new(text), &diagwalk_syntax::relation(text, &[])?));
/// # Ok::<(), diagwalk_syntax::Error>(())
/// ```
pub fn is_plain(input: Input, relation: &Relation) -> bool {
    let [formula] = &relation.formulas[..] else {
        return false;
    };
    let is_chain = match &formula.sides[..] {
        [_] => false,
        [left, right] if relation.gives_series && formula.applications().is_empty() => {
            let names = free_names(std::slice::from_ref(left));
            left.bare_name().is_none()
                && names.len() == 1
                && right.mentions(&names[0].text)
                && formula.names().len() == 1
        }
        sides => sides.len() > 2,
    };
    let is_reversion = relation.subject.as_ref().is_some_and(|subject| {
        let mut variable = subject.variable.iter();
        variable.any(|variable| preimage(formula, &subject.name.text, &variable.text).is_some())
    });
    !is_chain
        && !is_reversion
        && Roles::check_plain(input, relation).is_ok()
        && irrational_part(input, &formula.sides).is_none()
}

/// The series of a text, with the formula that defines each.
///
/// ```
/// use diagwalk_expressions::read::Outline;
/// use diagwalk_poly::read::Input;
///
/// let text = "S = 1 + z*T^2, T = 1 + z*S";
/// let relation = diagwalk_syntax::relation(text, &[]).unwrap();
/// let outline = Outline::of(Input::new(text), &relation, &[])?;
/// assert_eq!(outline.names(), &["z", "S"]);
/// assert_eq!(outline.unknowns(), ["S", "T"]);
/// assert!(outline.is_system());
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Outline<'a> {
    pub(super) input: Input<'a>,
    pub(super) relation: &'a Relation,
    pub(super) statements: Vec<Statement<'a>>,
    names: [String; 2],
    pub(super) order: Option<Order>,
}

/// Auxiliary series that are defined by each other.
#[derive(Debug, Clone)]
pub struct Subsystem<'a> {
    /// Their variable, which need not be that of the series that is meant.
    pub variable: String,
    /// Their names.
    pub unknowns: Vec<String>,
    /// Their equations.
    pub formulas: Vec<&'a Formula>,
    /// The names that the rest of the text uses.
    pub used: Vec<String>,
}

impl<'a> Outline<'a> {
    /// The outline of a relation. `declared` is empty, or the variable and the series.
    ///
    /// # Errors
    /// If a series is undefined, or the letters could be read in two ways.
    pub fn of(input: Input<'a>, relation: &'a Relation, declared: &[String]) -> Result<Self> {
        refuse_other_kinds(input, relation)?;
        let variable = letters::variable(input, relation, declared)?;
        let statements = owners::statements(input, relation, &variable)?;
        check_defined(input, &statements)?;
        let series = meant(input, relation, &statements, declared, &variable)?;
        let outline = Self {
            input,
            relation,
            order: order(&statements),
            statements,
            names: [variable, series],
        };
        outline.refuse_differential_equations()?;
        outline.check_doubts()?;
        if declared.is_empty() {
            outline.refuse_terms()?;
        }
        outline.check_used(declared)?;
        Ok(outline)
    }

    /// The text.
    pub fn input(&self) -> Input<'a> {
        self.input
    }

    /// The variable, then the series that is meant.
    pub fn names(&self) -> &[String; 2] {
        &self.names
    }

    /// The formulas in order.
    pub fn formulas(&self) -> &'a [Formula] {
        &self.relation.formulas
    }

    /// Whether the first formula is the series itself, and does not name it.
    pub fn is_anonymous(&self) -> bool {
        self.statements[0].role == Role::Itself
    }

    /// All the series: the one that is meant, then the others in the order of the text.
    pub fn unknowns(&self) -> Vec<String> {
        let mut unknowns = vec![self.names[1].clone()];
        for name in self.statements.iter().flat_map(|each| &each.series) {
            if !unknowns.contains(&name.text) {
                unknowns.push(name.text.clone());
            }
        }
        unknowns
    }

    /// Whether some formula defines nothing, and so can tell the solutions of the others apart.
    pub fn has_conditions(&self) -> bool {
        let mut statements = self.statements.iter();
        statements.any(|statement| statement.role == Role::Condition)
    }

    /// Whether the series can be found one at a time, each from those before it.
    pub fn is_ordered(&self) -> bool {
        self.order
            .as_ref()
            .is_some_and(|order| order.together.is_empty())
    }

    /// The series that must be solved for together, if the one that is meant is not among them.
    pub fn subsystem(&self) -> Option<Subsystem<'a>> {
        let order = self.order.as_ref()?;
        let first = &self.statements[order.together.first().copied().unwrap_or(0)];
        let mut subsystem = Subsystem {
            variable: first.variable.clone(),
            unknowns: Vec::new(),
            formulas: Vec::new(),
            used: Vec::new(),
        };
        for &position in &order.together {
            let statement = &self.statements[position];
            let name = statement.defined().filter(|name| *name != self.names[1])?;
            let uses = |&other: &usize| self.statements[other].needs().any(|used| used == name);
            if order.in_turn.iter().any(uses) {
                subsystem.used.push(name.into());
            }
            subsystem.unknowns.push(name.into());
            subsystem.formulas.push(statement.formula);
        }
        Some(subsystem)
    }

    /// Whether the series are to be solved for together: because they are defined by each other,
    /// or because the formulas are the rational rules of a grammar.
    pub fn is_system(&self) -> bool {
        let variable = &self.names[0];
        let is_grammar_rule = |statement: &Statement| {
            let sides = &statement.formula.sides;
            let uses = statement.formula.applications();
            statement.is_rule()
                && uses.iter().all(|(_, function)| function.order == 0)
                && sides.len() == 2
                && statement.variable == *variable
                && irrational_part(self.input, sides).is_none()
                && find(sides, |part| is_composition(part, variable)).is_none()
        };
        let is_grammar = self.statements.len() > 1
            && !self.relation.has_auxiliaries
            && self.statements.iter().all(is_grammar_rule);
        is_grammar || !self.is_ordered()
    }

    /// A derivative is read only of a series that is found before it is needed.
    fn refuse_differential_equations(&self) -> Result<()> {
        for statement in &self.statements {
            for (at, function) in statement.formula.applications() {
                let is_unknown = !self.is_ordered() || statement.defined() == Some(&function.name);
                if function.order > 0 && is_unknown {
                    let message = "a derivative of the unknown cannot appear in an algebraic \
                                   equation";
                    return Err(self.input.error(at, message));
                }
                if function.order > MAX_ORDER {
                    let message = format!("this exceeds the limit of {MAX_ORDER} derivatives");
                    return Err(self.input.limit(at, message));
                }
            }
        }
        Ok(())
    }

    fn check_doubts(&self) -> Result<()> {
        let series = self.unknowns();
        for doubt in &self.relation.doubts {
            let name = &doubt.name.text;
            let is_open = match doubt.kind {
                DoubtKind::Composition => series.contains(name) || diagwalk_syntax::is_entry(name),
                DoubtKind::Denominator => true,
                _ => false,
            };
            if is_open {
                Roles::check_doubts(self.input, self.relation, name, &[doubt.kind])?;
            }
        }
        Ok(())
    }

    /// `a(n) = …` and `A000108(n)` speak of terms.
    fn refuse_terms(&self) -> Result<()> {
        let [variable, series] = &self.names;
        let has_entry = |formula: &Formula| find(&formula.sides, names_entry).is_some();
        if is_index(variable) && (series == "a" || self.formulas().iter().any(has_entry)) {
            let message = format!(
                "this is ambiguous: a formula for the term a({variable}) is not read; \
                 for a series in the variable {variable}, pass --vars {variable},{series}"
            );
            return Err(self.input.error(self.formulas()[0].at(), message));
        }
        Ok(())
    }

    /// Refuses a series that nothing uses. A constant may be a term, as y0 is in `y[0] = 1`.
    /// Another may be the series that is meant, unless that is declared, or this is a capital in
    /// a grammar.
    fn check_used(&self, declared: &[String]) -> Result<()> {
        let [variable, meant] = &self.names;
        let is_system = self.is_system();
        for statement in &self.statements[1..] {
            let Some(name) = statement.defined().filter(|name| name != meant) else {
                continue;
            };
            let uses = |other: &Statement| {
                other.role != statement.role && other.series.iter().any(|used| used.text == name)
            };
            let is_constant = free_names(&statement.formula.sides).len() == 1;
            let is_rule = is_system && name.starts_with(char::is_uppercase);
            if self.statements.iter().any(uses) || !is_constant && (is_rule || !declared.is_empty())
            {
                continue;
            }
            let advice = match is_constant {
                true => "give any first terms with --initial".into(),
                false => {
                    format!("if it is the series that is meant, pass --vars {variable},{name}")
                }
            };
            let message = format!("`{name}` is defined but not used; {advice}");
            return Err(self.input.error(statement.formula.at(), message));
        }
        Ok(())
    }
}

/// Refuses recurrences, and texts past the limits.
fn refuse_other_kinds(input: Input, relation: &Relation) -> Result<()> {
    if let Some(range) = relation.ranges.first() {
        let message = "a range belongs to a recurrence, and not to an algebraic series";
        return Err(input.error(range.index.at, message));
    }
    if relation.topic == Some(Topic::Sequence) {
        let message = "expected an algebraic series, but the label announces a recurrence";
        return Err(input.error(relation.formulas[0].at(), message));
    }
    if let Some(excess) = relation.formulas.get(MAX_FORMULAS) {
        let message = format!("this exceeds the limit of {MAX_FORMULAS} formulas");
        return Err(input.limit(excess.at(), message));
    }
    let mut names = std::collections::HashSet::new();
    for formula in &relation.formulas {
        names.extend(formula.names().into_iter().map(|name| name.text));
        if names.len() > MAX_NAMES {
            let message = format!("this exceeds the limit of {MAX_NAMES} names");
            return Err(input.limit(formula.at(), message));
        }
        for (at, function) in formula.applications() {
            if function.subscript {
                return Err(input.error(at, "expected a series here, and not one of its terms"));
            }
        }
    }
    Ok(())
}

/// Refuses a series for which no equation is left.
fn check_defined(input: Input, all: &[Statement]) -> Result<()> {
    // Each with the variable of its formula.
    let mut undefined: Vec<(&Name, &str)> = Vec::new();
    let mut equations = 0;
    for statement in all {
        let mut is_open = false;
        for name in &statement.series {
            if owner(all, &name.text).is_none() {
                is_open = true;
                if undefined.iter().all(|(seen, _)| seen.text != name.text) {
                    undefined.push((name, &statement.variable));
                }
            }
        }
        let is_value = value_at_zero(statement.formula).is_some();
        equations += usize::from(is_open && statement.role == Role::Condition && !is_value);
    }
    match undefined.get(equations) {
        Some((Name { text, at }, variable)) => Err(input.error(
            *at,
            format!(
                "`{text}` is not defined: the variable of this formula is {variable}, and every \
                 other name needs an equation of its own, as in `where {text} = …`, unless \
                 --parameters declares it a symbolic constant"
            ),
        )),
        None => Ok(()),
    }
}

/// The name of the series that is meant.
fn meant(
    input: Input,
    relation: &Relation,
    all: &[Statement],
    declared: &[String],
    variable: &str,
) -> Result<String> {
    let first = &all[0];
    let at = first.formula.at();
    let is_taken = |name: &str| {
        let mut series = all.iter().flat_map(|statement| &statement.series);
        name == variable || series.any(|found| found.text == name)
    };
    if let Some(series) = declared.get(1) {
        let is_named = relation
            .subject
            .as_ref()
            .is_none_or(|own| own.name.text == *series);
        if !is_named || is_taken(series) == (first.role == Role::Itself) {
            let message = format!("the series of this formula is not {series}, as --vars says");
            return Err(input.error(at, message));
        }
        return Ok(series.clone());
    }
    if first.role == Role::Itself {
        let header = relation.header.iter().filter(|own| own.letters.len() == 1);
        let given = header.map(|header| &header.letters[0].text[..]);
        let spare = given.chain(SPARE_NAMES).find(|name| !is_taken(name));
        let message = "give the series a name, as in S(x) = …";
        return spare
            .map(String::from)
            .ok_or_else(|| input.error(at, message));
    }
    let is_announced = first.has_subject || relation.has_auxiliaries || relation.gives_series;
    if let Some(name) = first.defined().filter(|_| is_announced) {
        if relation.gives_series && is_written_out(input, first.formula, name) {
            let message = format!(
                "this is ambiguous: the series could be {name}, or each side of this formula; \
                 write `{name}({variable}) satisfies` before it, or give one side alone"
            );
            return Err(input.error(at, message));
        }
        return Ok(name.into());
    }
    let has_number = |formula: &Formula| {
        let mut sides = formula.sides.iter();
        sides.any(|side| matches!(side.node, Node::Number(_)))
    };
    // In `x*c(x) = 1 - 1/c(x), where …`, either c or the two sides could be meant.
    let is_doubtful = first.role == Role::Condition && relation.has_auxiliaries;
    match first.series.first() {
        Some(name) if !is_doubtful || has_number(first.formula) => Ok(name.text.clone()),
        _ => Err(input.error(
            at,
            "this is ambiguous: name the series that is meant, as in A(x) = …, \
             or start with `G.f.:`",
        )),
    }
}

/// Whether the formula is like `x*C(x) = (1 - sqrt(1 - 4*x))/2`: one side has radicals and is free
/// of `name`, and no side is that name alone.
fn is_written_out(input: Input, formula: &Formula, name: &str) -> bool {
    let is_closed_form = |side: &Tree| {
        !mentions(side, name) && irrational_part(input, std::slice::from_ref(side)).is_some()
    };
    let is_name = |side: &Tree| head(side).is_some_and(|head| head.name == name);
    formula.sides.iter().any(is_closed_form) && !formula.sides.iter().any(is_name)
}
