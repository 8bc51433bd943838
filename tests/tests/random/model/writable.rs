//! Declarations that can be written, over a grammar in which each part has a name.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

use super::{DATA, Expr, Grammar, SIZE};

/// The rules `r0` and so on. Each of their parts that is no literal is a rule too.
pub struct Named(Vec<Part>);

enum Part {
    /// Text that a field must hold.
    Terminal(String),
    /// A rule's index, or a literal.
    Row(Vec<Result<usize, String>>),
    Choice(Vec<usize>),
    Repeat(u32, Option<u32>, usize),
}

impl Named {
    pub fn new(grammar: &Grammar) -> Self {
        let mut this = Self(grammar.rules.iter().map(|_| Part::Row(Vec::new())).collect());
        for (rule, body) in grammar.rules.iter().enumerate() {
            this.0[rule] = this.part(body, grammar);
        }
        this
    }

    fn add(&mut self, part: Part) -> usize {
        self.0.push(part);
        self.0.len() - 1
    }

    fn name(&mut self, expr: &Expr, grammar: &Grammar) -> usize {
        let part = self.part(expr, grammar);
        self.add(part)
    }

    fn part(&mut self, expr: &Expr, grammar: &Grammar) -> Part {
        match expr {
            Expr::Text(_) => Part::Row(vec![Err(expr.bare(grammar))]),
            Expr::Range(..) | Expr::Hook | Expr::Except(..) => Part::Terminal(expr.bare(grammar)),
            Expr::Rule(rule) => Part::Row(vec![Ok(*rule)]),
            Expr::Counted(between) => {
                let (between, data) =
                    (self.name(between, grammar), self.add(Part::Terminal(DATA.into())));
                Part::Row(vec![Err(SIZE.into()), Ok(between), Ok(data)])
            }
            Expr::Sequence(parts) => {
                let element = |part: &Expr| {
                    if let Expr::Text(_) = part {
                        Err(part.bare(grammar))
                    } else {
                        Ok(self.name(part, grammar))
                    }
                };
                Part::Row(parts.iter().map(element).collect())
            }
            Expr::Alternation(parts) => {
                Part::Choice(parts.iter().map(|part| self.name(part, grammar)).collect())
            }
            Expr::Repeat(min, max, body) => Part::Repeat(*min, *max, self.name(body, grammar)),
        }
    }

    fn callees(&self, rule: usize) -> Vec<usize> {
        match &self.0[rule] {
            Part::Terminal(_) => Vec::new(),
            Part::Row(elements) => elements.iter().flatten().copied().collect(),
            Part::Choice(parts) => parts.clone(),
            Part::Repeat(.., body) => vec![*body],
        }
    }

    /// The rules below `rule`, but not below one that `stops`.
    fn below(&self, rule: usize, stops: &dyn Fn(usize) -> bool) -> BTreeSet<usize> {
        let (mut found, mut todo) = (BTreeSet::new(), self.callees(rule));
        while let Some(rule) = todo.pop() {
            if found.insert(rule) && !stops(rule) {
                todo.extend(self.callees(rule));
            }
        }
        found
    }

    pub fn text(&self) -> String {
        let name = |rule: &usize| format!("r{rule}");
        let body = |part: &Part| match part {
            Part::Terminal(text) => text.clone(),
            Part::Row(elements) => Vec::from_iter(
                elements.iter().map(|element| element.as_ref().map_or_else(Clone::clone, name)),
            )
            .join(" "),
            Part::Choice(parts) => Vec::from_iter(parts.iter().map(name)).join(" / "),
            Part::Repeat(min, max, body) => {
                format!("{min}*{}r{body}", max.map_or(String::new(), |max| max.to_string()))
            }
        };
        let rules: String = self
            .0
            .iter()
            .enumerate()
            .map(|(rule, part)| format!("r{rule} = {}\n", body(part)))
            .collect();
        format!("{rules}unused = {SIZE} {DATA}\ncounted = %x30-32\n")
    }

    /// A type for each rule, which keeps every choice of a parse.
    pub fn faithful(&self) -> String {
        let mut rules = self.below(0, &|_| false);
        rules.insert(0);
        let ty = |rule: usize| {
            let each = |ty: &str| {
                Vec::from_iter(
                    self.callees(rule)
                        .iter()
                        .map(|to| (format!("r{to}"), ty.replace('T', &format!("R{to}")))),
                )
            };
            match &self.0[rule] {
                Part::Terminal(_) => terminal(rule),
                Part::Row(_) => record(rule, &each("Box<T>")),
                Part::Repeat(min, max, _) if Some(*min) == *max => {
                    record(rule, &each(&format!("[Box<T>; {min}]")))
                }
                Part::Repeat(..) => record(rule, &each("Vec<T>")),
                Part::Choice(parts) => {
                    let variants: String =
                        parts.iter().map(|to| format!("R{to}(Box<R{to}>),")).collect();
                    let arms: String = parts
                        .iter()
                        .map(|to| format!("Self::R{to}(inner) => inner.mutate(rng),"))
                        .collect();
                    declare(rule, &format!("{{ {variants} }}"), &format!("match self {{ {arms} }}"))
                        .replace("struct", "enum")
                }
            }
        };
        rules.into_iter().map(ty).collect()
    }

    /// Types for a few rules, whose lists hold the rest of the text, and keep no order among them.
    pub fn flat(&self, rng: &mut Rng) -> String {
        let is_terminal = |rule: usize| matches!(self.0[rule], Part::Terminal(_));
        let taken =
            Vec::from_iter((0..self.0.len()).map(|rule| is_terminal(rule) || rng.u32(..6) == 0));
        let (mut code, mut todo, mut seen) = (String::new(), vec![0], BTreeSet::from([0]));
        while let Some(rule) = todo.pop() {
            let (mut fields, mut shared) = (Vec::new(), Vec::new());
            let outer = self.below(rule, &|rule| taken[rule]);
            for &to in outer.iter().filter(|&&to| taken[to]) {
                match rng.u32(..3) {
                    0 => shared.push(format!("r{to}")),
                    1 if !is_terminal(to) => {
                        fields.push((format!("r{to}"), format!("Vec<R{to}>")));
                        todo.extend(seen.insert(to).then_some(to));
                    }
                    _ => fields.push((format!("r{to}"), "Vec<Text>".to_owned())),
                }
            }
            let mut inner = self
                .below(rule, &|_| false)
                .into_iter()
                .filter(|&to| is_terminal(to) && !outer.contains(&to));
            fields.extend(
                inner
                    .next()
                    .filter(|_| rng.bool())
                    .map(|to| (format!("r{to}"), "Vec<Text>".to_owned())),
            );
            if !shared.is_empty() {
                fields.push((
                    format!("#[abnf(rule = {:?})] shared", shared.join(" / ")),
                    "Vec<Text>".to_owned(),
                ));
            }
            code += &if is_terminal(rule) { terminal(rule) } else { record(rule, &fields) };
        }
        code
    }
}

/// A newtype of its rule's text. One in three has a coding.
fn terminal(rule: usize) -> String {
    let body = ["(#[abnf(coding = Reversed)] pub Coded);", "(pub Text);", "(pub Text);"][rule % 3];
    declare(rule, body, "self.0.mutate(rng)")
}

/// A struct of fields, each with its attribute and name, and its type.
fn record(rule: usize, fields: &[(String, String)]) -> String {
    let (mut body, mut arms) = (String::new(), String::new());
    for (number, (field, ty)) in fields.iter().enumerate() {
        let name = field.rsplit(' ').next().unwrap();
        write!(body, "{field}: {ty},").unwrap();
        write!(arms, "{number} => self.{name}.mutate(rng),").unwrap();
    }
    declare(
        rule,
        &format!("{{ {body} }}"),
        &format!("match rng.usize(..{}) {{ {arms} _ => {{}} }}", fields.len().max(1)),
    )
}

fn declare(rule: usize, body: &str, mutation: &str) -> String {
    format!(
        "#[abnf] #[derive(Clone, Debug, PartialEq)] pub struct R{rule} {body} \
         impl Mutate for R{rule} {{ fn mutate(&mut self, rng: &mut Rng) {{ {mutation} }} }}"
    )
}
