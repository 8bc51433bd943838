//! From what was written to what it means: resolves names and prose, and spells out lists.

use std::collections::HashMap;

use super::draft::{self, Draft, Finding};
use super::lists::{self, Ows};
use super::profile::Profiles;
use super::scope::{self, Citations, Unresolved};
use super::table::{Entry, NamespaceId, Table};
use super::{Case, Expr, ExprKind, RuleId, prose};
use crate::diagnostic::{Code, Diagnostic, Severity, brief};
use crate::options::Options;
use crate::source::Span;
use crate::syntax::{Bounds, Name, Node, NodeKind};

/// The prose that has been given a meaning, each with the error that it would have without one.
pub(super) type Readings = HashMap<Span, Finding>;

pub(super) fn lower(table: &Table, options: &Options) -> (Vec<Draft>, Readings) {
    let citations = Citations::new(table);
    let (mut helpers, mut readings) = (Vec::new(), Readings::new());
    let lower_rule = |id| {
        let site = Site {
            table,
            citations: &citations,
            id,
            namespace: table[id].namespace,
            in_patch: false,
        };
        let findings = table[id].diagnostics.iter().cloned().map(Finding::from).collect();
        Lowering { site, options, helpers: &mut helpers, readings: &mut readings, findings }.rule()
    };
    let mut drafts: Vec<Draft> = table.ids().map(lower_rule).collect();
    drafts.append(&mut helpers);
    if !readings.is_empty() {
        withdraw_doubtful_readings(&mut drafts, &readings);
    }
    (drafts, readings)
}

/// Whether prose has one meaning depends on the rules that it names, and those are known only now.
fn withdraw_doubtful_readings(drafts: &mut [Draft], readings: &Readings) {
    let (profiles, mut doubtful) = (Profiles::new(draft::bodies(drafts)), Vec::new());
    for (index, draft) in drafts.iter().enumerate() {
        draft.body.walk(&mut |expr| {
            if let ExprKind::Exception(kept, refused) = &expr.kind
                && readings.contains_key(&expr.span)
                && !prose::is_evident(kept, refused, &profiles)
            {
                doubtful.push((index, expr.span));
            }
        });
    }
    for (index, span) in doubtful {
        let Draft { body, findings, .. } = &mut drafts[index];
        findings.retain(|finding| finding.diagnostic.span() != Some(span));
        findings.push(readings[&span].clone());
        draft::rewrite(body, &mut |expr| {
            if expr.span == span {
                expr.kind = ExprKind::Unknown;
            }
        });
    }
}

/// The definition that a name or a piece of prose stands in.
#[derive(Clone, Copy)]
struct Site<'a> {
    table: &'a Table,
    citations: &'a Citations<'a>,
    id: RuleId,
    namespace: NamespaceId,
    in_patch: bool,
}

enum Target {
    Reference(RuleId),
    /// A rule of another document, or a core rule, under a local name.
    Alias(RuleId),
}

impl<'a> Site<'a> {
    fn entry(&self) -> &'a Entry {
        &self.table[self.id]
    }

    /// `whole` says that the name is all of a definition.
    fn name(&self, name: &Name, whole: bool) -> Result<Target, Unresolved> {
        let id = self.table.resolve(self.namespace, self.in_patch, name)?;
        // `alpha = ALPHA` can only have meant the core rule, and `x = x` that of another document.
        Ok(
            match (whole && id == self.id).then(|| self.table.resolve_outside(self.namespace, name))
            {
                Some(Ok(other)) if other != id => Target::Alias(other),
                Some(Err(why @ (Unresolved::Ambiguous(_) | Unresolved::Library(_))))
                    if self.entry().parts.len() == 1 =>
                {
                    return Err(why);
                }
                _ if whole && name.label.is_some() => Target::Alias(id),
                _ => Target::Reference(id),
            },
        )
    }

    fn prose(&self, prose: &str, whole: bool, span: Span) -> Result<Target, Box<Finding>> {
        let (table, entry) = (self.table, self.entry());
        let named = |text: &str| Name { label: None, text: text.to_owned(), case: entry.name.case };
        let failure = |name: &str, why, document| match why {
            Unresolved::Undefined => Box::new(self.unbound(prose, document, span).into()),
            why => Box::new(scope::explain(table, &named(name), span, why).into()),
        };
        let Some(citation) = table.citation(prose) else {
            let found = match table.resolve(self.namespace, self.in_patch, &named(prose)) {
                Ok(id) if id == self.id && whole => {
                    table.resolve_outside(self.namespace, &named(prose)).map(Target::Alias)
                }
                // Only ABNF lets a name be written as prose.
                Ok(_) if entry.name.case == Case::Sensitive => Err(Unresolved::Undefined),
                found => found.map(Target::Reference),
            };
            return found.map_err(|why| failure(prose, why, None));
        };
        let Some(name) = citation.name.as_ref().or(whole.then_some(&entry.name.text)) else {
            return Err(failure(prose, Unresolved::Undefined, None));
        };
        let found = self.citations.resolve(self.namespace, &citation, (name, span));
        found.map(Target::Alias).map_err(|why| failure(name, why, citation.documents.first()))
    }

    fn unbound(&self, prose: &str, document: Option<&String>, span: Span) -> Diagnostic {
        let name = self.table.qualified_name(self.id);
        let import = match document {
            Some(document) => {
                let label = brief(&document.replace(|c: char| !c.is_alphanumeric(), "_"));
                format!("add `import({label} = \"…\")`")
            }
            None => "`import` a grammar that it cites".to_owned(),
        };
        let message = format!("`{name}` uses prose, which cannot be matched: <{}>", brief(prose));
        Diagnostic::new(Code::UnboundProse, message).at(span).help(format!(
            "{import}, write the rule out with `patch = \"{name} = …\"`, name a Rust \
             function for it in `hooks`, or list only the `rules` that do not need it"
        ))
    }

    /// The warning for `a = <b, see [DOC]>`, where that document has an `a` of its own.
    fn misprint(&self, target: RuleId, body: &Node) -> Option<Diagnostic> {
        let (table, NodeKind::Prose(_)) = (self.table, &body.kind) else { return None };
        let namesake = table.get(table[target].namespace, &self.entry().name)?;
        let is_same = || {
            table[namesake].sole_body().is_some_and(|body| matches!(&body.kind, NodeKind::Name(name) if name.key() == table[target].name.key()))
        };
        let [name, cited, namesake_name] =
            [self.id, target, namesake].map(|id| table.qualified_name(id));
        (namesake != target && table[target].namespace != table.core() && !is_same()).then(|| {
            Diagnostic::new(Code::DoubtfulCitation, format!("`{name}` is read as `{cited}`, though that document has its own `{}`", brief(&self.entry().name.text)))
                .at(body.span)
                .help(format!("say which is meant, with `patch = \"{name} = {namesake_name}\"` or `patch = \"{name} = {cited}\"`"))
        })
    }

    /// Whether the rule, or the one that it is a name for, has the form `*x`.
    fn is_star(mut self) -> bool {
        // No sound chain of aliases visits a namespace twice.
        for _ in &self.table.namespaces {
            let Some(body) = self.entry().sole_body() else {
                break;
            };
            let target = match &body.kind {
                NodeKind::Repetition(bounds, _) => return bounds.min == 0 && bounds.max.is_none(),
                NodeKind::Name(name) => self.name(name, true).ok(),
                NodeKind::Prose(prose) => self.prose(prose, true, body.span).ok(),
                _ => None,
            };
            let Some(Target::Alias(id) | Target::Reference(id)) = target else {
                break;
            };
            (self.id, self.namespace) = (id, self.table[id].namespace);
        }
        false
    }
}

struct Lowering<'a, 'b> {
    site: Site<'a>,
    options: &'a Options,
    helpers: &'b mut Vec<Draft>,
    readings: &'b mut Readings,
    findings: Vec<Finding>,
}

impl Lowering<'_, '_> {
    fn rule(mut self) -> Draft {
        let entry = self.site.entry();
        let mut alias = None;
        let mut alternatives = Vec::new();
        for part in &entry.parts {
            (self.site.namespace, self.site.in_patch) = (part.namespace, part.from_patch);
            let (expr, aliased) = self.node(&part.body, true);
            alias = aliased.filter(|_| entry.parts.len() == 1);
            self.findings.extend(
                alias.and_then(|target| self.site.misprint(target, &part.body)).map(Finding::from),
            );
            match expr.kind {
                ExprKind::Alternation(more) if entry.parts.len() > 1 => alternatives.extend(more),
                _ => alternatives.push(expr),
            }
        }
        let body = match alternatives.len() {
            0 => Expr { kind: ExprKind::Unknown, span: entry.span },
            1 => alternatives.remove(0),
            _ => Expr { kind: ExprKind::Alternation(alternatives), span: entry.parts[0].body.span },
        };
        Draft { body, alias, hook: None, owner: self.site.id, findings: self.findings }
    }

    fn inner(&mut self, node: &Node) -> Expr {
        self.node(node, false).0
    }

    /// The expression, and the rule that it is an alias of, if any.
    fn node(&mut self, node: &Node, whole: bool) -> (Expr, Option<RuleId>) {
        let span = node.span;
        let target = match &node.kind {
            NodeKind::Name(name) => self.site.name(name, whole).map_err(|why| {
                let missing = matches!(why, Unresolved::Undefined | Unresolved::Library(_))
                    .then(|| name.text.clone());
                let diagnostic = scope::explain(self.site.table, name, span, why);
                Box::new(Finding { diagnostic, missing })
            }),
            NodeKind::Prose(prose) => self.site.prose(prose, whole, span),
            _ => {
                return (Expr { kind: self.structure(node), span }, None);
            }
        };
        let (kind, alias) = match target {
            Ok(Target::Reference(id)) => (ExprKind::Rule(id), None),
            Ok(Target::Alias(id)) => (ExprKind::Rule(id), Some(id)),
            Err(finding) => (self.unbound(node, *finding), None),
        };
        (Expr { kind, span }, alias)
    }

    /// The meaning of a name or of prose that binds to no rule, as `finding` says.
    fn unbound(&mut self, node: &Node, finding: Finding) -> ExprKind {
        let Site { table, id: own, namespace, in_patch, .. } = self.site;
        let find = |text: &str| {
            let name = Name::new(text, table[own].name.case);
            table.resolve(namespace, in_patch, &name).ok().filter(|&id| id != own)
        };
        let NodeKind::Prose(written) = &node.kind else { return self.fail(finding) };
        let Some(reading) = prose::read(written, node.span, &find) else {
            return self.fail(finding);
        };
        let message = format!("this prose is read as `{}`", brief(&reading.text));
        let severity = if self.options.strict { Severity::Error } else { Severity::Warning };
        let note = Diagnostic { severity, ..Diagnostic::new(Code::EvidentProse, message) };
        self.findings.push(note.at(node.span).help("to say so yourself, use `patch`").into());
        self.readings.insert(node.span, finding);
        reading.expr.kind
    }

    fn fail(&mut self, finding: Finding) -> ExprKind {
        self.findings.push(finding);
        ExprKind::Unknown
    }

    /// The meaning of a node that is neither a name nor prose.
    fn structure(&mut self, node: &Node) -> ExprKind {
        match &node.kind {
            NodeKind::Text(text, case) => ExprKind::Text(text.clone(), *case),
            NodeKind::Values(values) => ExprKind::Values(values.clone()),
            NodeKind::Range(low, high) => ExprKind::Range(*low, *high),
            NodeKind::Concatenation(parts) => {
                ExprKind::Concatenation(parts.iter().map(|part| self.inner(part)).collect())
            }
            NodeKind::Alternation(parts) => {
                ExprKind::Alternation(parts.iter().map(|part| self.inner(part)).collect())
            }
            NodeKind::Repetition(Bounds { max: Some(0), .. }, body)
                if body.contains(|kind| matches!(kind, NodeKind::Prose(_))) =>
            {
                ExprKind::Text(String::new(), Case::Insensitive)
            }
            &NodeKind::Repetition(Bounds { min, max }, ref body) => {
                ExprKind::Repetition { min, max, body: Box::new(self.inner(body)) }
            }
            NodeKind::List(bounds, element) => self.list(*bounds, element, node.span).kind,
            NodeKind::Exception(left, right) => {
                ExprKind::Exception(Box::new(self.inner(left)), Box::new(self.inner(right)))
            }
            NodeKind::Name(_) | NodeKind::Prose(_) | NodeKind::Invalid => ExprKind::Unknown,
        }
    }

    fn list(&mut self, bounds: Bounds, element: &Node, span: Span) -> Expr {
        let earlier_findings = self.findings.len();
        let mut expr = self.inner(element);
        // A list holds its element twice, so nested lists would double at each level.
        if element.contains(|kind| matches!(kind, NodeKind::List(..))) {
            let id = RuleId((self.site.table.entries.len() + self.helpers.len()) as u32);
            let reference = Expr { kind: ExprKind::Rule(id), span: element.span };
            let body = std::mem::replace(&mut expr, reference);
            let findings = self.findings.split_off(earlier_findings);
            self.helpers.push(Draft {
                body,
                alias: None,
                hook: None,
                owner: self.site.id,
                findings,
            });
        }
        lists::expand(bounds, expr, &self.ows(span), self.options.lists, span)
    }

    fn ows(&self, span: Span) -> Ows {
        let Site { table, in_patch, .. } = self.site;
        let name = Name::new("OWS", Case::Insensitive);
        match table.resolve(self.site.namespace, in_patch, &name) {
            Ok(id) => Ows {
                expr: Expr { kind: ExprKind::Rule(id), span },
                absorbs_itself: Site {
                    id,
                    namespace: table[id].namespace,
                    in_patch: false,
                    ..self.site
                }
                .is_star(),
            },
            Err(_) => Ows::standard(span),
        }
    }
}
