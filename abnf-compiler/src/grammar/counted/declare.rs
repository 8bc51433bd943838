//! Binding one entry of `counted`, and refusing what the engines could not count.

use abnf_format::Encoding;

use super::Counted;
use super::flow::Flows;
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::grammar::stated::{Misuse, Survey, misuse};
use crate::grammar::{Expr, ExprKind, RuleId, references_in};
use crate::graph::{self, Components};
use crate::options;

/// The most elements of one run, once the rules that hold its size and data are written out.
const MAX_ELEMENTS: usize = 10_000;

type Outcome = Result<(), Box<Diagnostic>>;

struct Checker<'a> {
    survey: &'a Survey<'a>,
    flows: Flows<'a>,
    components: Components,
    /// The two selectors, for messages.
    data: String,
    size: String,
    /// The elements that the present run may still have.
    room: usize,
}

/// The entry, unless it is at fault wherever it is used.
pub(in crate::grammar) fn declare(
    survey: &Survey<'_>,
    option: &options::Counted,
    earlier: &[Counted],
    misuses: &mut Vec<Misuse>,
) -> Option<Counted> {
    let mut sites = |selector: &str| {
        let found = survey.sites(selector).and_then(|sites| {
            match sites.iter().find(|site| site.1.elements().len() > 1) {
                Some((_, site)) => {
                    let message = format!(
                        "`{}` is several elements, and `counted` takes one",
                        brief(selector)
                    );
                    Err(misuse(message, "give them a name with `patch`").at(site.span).into())
                }
                None => Ok(sites.into_iter().map(|site| site.1.span).collect::<Vec<_>>()),
            }
        });
        found.map_err(|error| misuses.push((None, *error))).ok()
    };
    let (data, sizes) = (sites(&option.data), sites(&option.size));
    let counted = Counted { option: option.clone(), data: data?, sizes: sizes? };
    let (data, size) = (brief(&option.data), brief(&option.size));
    let taken = |span| {
        counted.sizes.contains(span) || earlier.iter().any(|other| other.data.contains(span))
    };
    if let Some(&span) = counted.data.iter().find(|span| taken(span)) {
        let message = format!("`{data}` is named twice in `counted`");
        misuses.push((
            None,
            misuse(message, "name each part once, as in `counted(data = \"size\")`").at(span),
        ));
        return None;
    }
    let (flows, components) =
        (Flows::new(&counted, &survey.profiles), Components::new(&survey.profiles.calls));
    Checker { survey, flows, components, data, size, room: 0 }.all(misuses);
    Some(counted)
}

impl Checker<'_> {
    fn all(&mut self, misuses: &mut Vec<Misuse>) {
        let (survey, mut wholes) = (self.survey, Vec::new());
        let (data, size, before) = (self.data.clone(), self.size.clone(), misuses.len());
        for (rule, body) in survey.rules() {
            let flow = self.flows.of(body);
            let is_innermost = || {
                let mut callees = survey.profiles.calls[rule.index()].iter();
                !callees.any(|&to| {
                    to != rule.index() && self.flows.rules[to].needs && self.flows.rules[to].size
                })
            };
            let checked = if flow.is_whole() {
                wholes.push(rule.index());
                self.outside(body, rule)
            } else if flow.needs && flow.size && is_innermost() {
                let message = format!(
                    "`{data}` can come with no `{size}` before it in `{}`",
                    survey.name(rule)
                );
                let help = "write `counted(data = \"size\")` in this order; where the size is optional, use `patch` to make the forms with and without it two alternatives, and name the counted one by a path";
                Err(misuse(message, help).at(body.span).into())
            } else {
                Ok(())
            };
            misuses.extend(checked.err().map(|error| (Some(rule), *error)));
        }
        if wholes.is_empty() {
            // A size that is optional counts whichever rules are used, as nothing would be counted.
            let first = misuses.drain(before..).next().map(|misuse| misuse.1);
            let message = format!("no rule holds `{size}` and then `{data}`");
            let help =
                "write `counted(data = \"size\")`, with the number that comes before the data";
            return misuses.push((None, first.unwrap_or_else(|| misuse(message, help))));
        }
        let users = graph::reversed(&survey.profiles.calls);
        let counts = graph::reachable(&users, wholes.iter().copied());
        for (rule, body) in survey.rules() {
            body.walk(&mut |expr| {
                if matches!(expr.kind, ExprKind::Exception(..))
                    && (self.flows.of(expr).is_whole()
                        || references_in(expr).iter().any(|&to| counts[to]))
                {
                    let message =
                        format!("this exception cannot be exact, because `{data}` is counted");
                    let error = Diagnostic::new(Code::InexactException, message).at(expr.span);
                    misuses.push((
                        Some(rule),
                        error.help("put it on a part that holds no counted data"),
                    ));
                }
            });
        }
        for (rule, body) in survey.rules() {
            body.walk(&mut |expr| {
                misuses.extend(self.doubt_of_radix(expr).map(|doubt| (Some(rule), doubt)))
            });
        }
        let sized = graph::reachable(&survey.profiles.calls, wholes);
        let is_sized = |rule: RuleId| sized[rule.index()] || sized[survey.owner(rule).index()];
        for (rule, body) in survey.rules().filter(|(rule, _)| !is_sized(*rule)) {
            let mut place = None;
            body.walk(&mut |expr| {
                let is_shared = matches!(expr.kind, ExprKind::Rule(to) if sized[to.index()] && self.flows.rules[to.index()].needs);
                place = place.or((is_shared || expr.is_at(&self.flows.counted.data)).then_some(expr.span))
            });
            let message = format!(
                "`{data}` is not counted in `{}`, which has no `{size}`",
                survey.name(rule)
            );
            let warning = Diagnostic::new(Code::Uncounted, message).help(
                "if this is meant, name just the counted places, by a path such as `rule.data`",
            );
            misuses.extend(place.map(|place| (Some(rule), warning.at(place))));
        }
    }

    /// Checks the runs in a part of `rule` that lies in none.
    fn outside(&mut self, expr: &Expr, rule: RuleId) -> Outcome {
        let mut others = expr.parts();
        if let ExprKind::Concatenation(parts) = &expr.kind {
            for run in self.flows.runs(parts).into_iter().rev() {
                self.room = MAX_ELEMENTS;
                others.drain(run).try_for_each(|part| self.inside(part, rule))?;
            }
        }
        others.into_iter().try_for_each(|part| self.outside(part, rule))
    }

    /// Checks a part of a run of `rule`.
    fn inside(&mut self, expr: &Expr, rule: RuleId) -> Outcome {
        self.spend(expr)?;
        let (Self { data, size, survey, .. }, holds) = (&*self, self.flows.of(expr).holds());
        let refuse = |message, help| Err(misuse(message, help).at(expr.span).into());
        match expr.kind {
            _ if expr.is_at(&self.flows.counted.sizes) => self.size(expr),
            _ if expr.is_at(&self.flows.counted.data) => self.data(expr),
            ExprKind::Rule(to) if self.components.together(rule.index(), to.index()) => refuse(
                format!(
                    "`{}` can stand again between its own `{size}` and `{data}`",
                    survey.name(rule)
                ),
                "name it in `hooks`",
            ),
            ExprKind::Rule(to) if holds && self.recurses(to) => refuse(
                format!(
                    "`{}` is recursive, and holds a `{size}` or a `{data}` of `{}`",
                    survey.name(to),
                    survey.name(rule)
                ),
                "name just the places that are meant, by a path such as `rule.size`",
            ),
            ExprKind::Rule(to) if holds => {
                survey.profiles.body(to).map_or(Ok(()), |body| self.inside(body, rule))
            }
            ExprKind::Exception(..) if holds => refuse(
                format!("this exception holds a `{size}` or a `{data}`"),
                "write it without `-`",
            ),
            _ => expr.parts().into_iter().try_for_each(|part| self.inside(part, rule)),
        }
    }

    fn recurses(&self, rule: RuleId) -> bool {
        self.components.cyclic[rule.index()]
    }

    fn spend(&mut self, expr: &Expr) -> Outcome {
        self.room = self.room.checked_sub(1).ok_or_else(|| {
            let message = format!(
                "over {MAX_ELEMENTS} elements lie between `{}` and `{}`",
                self.size, self.data
            );
            Diagnostic::new(Code::Limit, message).at(expr.span).help("name the rule in `hooks`")
        })?;
        Ok(())
    }

    fn size(&mut self, expr: &Expr) -> Outcome {
        let (profile, size) = (self.survey.profiles.of(expr), &self.size);
        let (message, help) = match profile.chars.iter().find(|char| !char.is_ascii_hexdigit()) {
            _ if profile.opaque => (
                format!("`{size}` has a hook or a fault, so its digits are not known"),
                "write its rule out with `patch`",
            ),
            Some(other) => (
                format!(
                    "`{size}` is no number: it can hold {}",
                    if other.is_ascii() {
                        format!("{:?}", char::from(other))
                    } else {
                        "what is not ASCII".to_owned()
                    }
                ),
                "name just its digits, by a path such as `size.1*DIGIT`; a binary size needs `hooks`",
            ),
            None if profile.min == 0 => {
                (format!("`{size}` can be empty"), "make it at least one digit with `patch`")
            }
            None => return self.digits(expr),
        };
        Err(misuse(message, help).at(expr.span).into())
    }

    /// A warning if `expr` is a size whose digits may be neither decimal nor hexadecimal.
    fn doubt_of_radix(&self, expr: &Expr) -> Option<Diagnostic> {
        let profile =
            expr.is_at(&self.flows.counted.sizes).then(|| self.survey.profiles.of(expr))?;
        let read_as = match profile.chars.iter().map(|char| char.to_ascii_lowercase()).max()? {
            b'1' | b'7' if profile.max > 1 => "decimal",
            b'a'..=b'e' => "hexadecimal",
            _ => return None,
        };
        let message =
            format!("`{}` is read as {read_as}, though it lacks some of those digits", self.size);
        let help =
            "name just its digits, by a path such as `size.1*DIGIT`; another base needs `hooks`";
        Some(Diagnostic::new(Code::DoubtfulSize, message).at(expr.span).help(help))
    }

    /// Checks that a size can be written out.
    fn digits(&mut self, expr: &Expr) -> Outcome {
        self.spend(expr)?;
        match expr.kind {
            ExprKind::Rule(rule) if !self.recurses(rule) => {
                self.survey.profiles.body(rule).map_or(Ok(()), |body| self.digits(body))
            }
            ExprKind::Rule(_) | ExprKind::Exception(..) => {
                let message = format!("`{}` has recursion or an exception", self.size);
                let help = "write it as plain digits with `patch`, such as `%x31-39 *DIGIT`";
                Err(misuse(message, help).at(expr.span).into())
            }
            _ => expr.parts().into_iter().try_for_each(|part| self.digits(part)),
        }
    }

    fn data(&self, expr: &Expr) -> Outcome {
        let (survey, data) = (self.survey, &self.data);
        let widest = match survey.encoding {
            Encoding::Bytes => u32::MAX,
            Encoding::Utf8 => 0x7F,
            Encoding::Utf16 => 0xFFFF,
        };
        let (message, help) = match survey.unalias(expr).kind {
            ExprKind::Repetition { min, max, ref body } if survey.profiles.of(body).is_class() => {
                if min <= 1 && max.is_none() || survey.profiles.of(body).top <= widest {
                    return Ok(());
                }
                (
                    format!(
                        "`{data}` has bounds in characters, and its size is in units of the encoding"
                    ),
                    "write it as `*class` or `1*class` with `patch`, or set `encoding = \"bytes\"`",
                )
            }
            _ => (
                format!("`{data}` is not a repetition of one class of characters"),
                "name a part such as `*OCTET`, by a path if it has no rule; other data needs `hooks`",
            ),
        };
        Err(misuse(message, help).at(expr.span).into())
    }
}
