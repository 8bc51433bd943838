//! Drawing grammars of the kinds that stress each part of the engines.

use fastrand::Rng;

use super::{Case, Expr, Grammar, declare};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Any rule calls any other anywhere: left recursion, cycles and much ambiguity.
    Tangled,
    /// No recursion.
    Regular,
    /// Recursion between brackets, and as lists.
    Bracketed,
    /// Runs of wide classes that overlap, for vector skips and look-back.
    Runs,
    Unicode,
    Hooked,
    /// Lists that can be derived in many ways, and aliases.
    Chained,
    /// Counted data, beside brackets and stray digits.
    Counted,
    /// Exceptions, with rules inside.
    Excepted,
    /// A last rule that is a number, among delimiters and stray digits.
    Numbers,
}

const KINDS: [Kind; 10] = [
    Kind::Tangled,
    Kind::Regular,
    Kind::Bracketed,
    Kind::Runs,
    Kind::Unicode,
    Kind::Hooked,
    Kind::Chained,
    Kind::Counted,
    Kind::Excepted,
    Kind::Numbers,
];

const TEXTS: [&str; 8] = ["a", "a", "b", "b", "c", "ab", "aab", ""];
const DELIMITERS: [&str; 6] = [" ", ",", ":", "a", "://", "\\"];
const BRACKETS: [(&str, &str); 6] =
    [("(", ")"), ("(", ")"), ("[", "]"), ("(", "]"), ("<a", ">a"), ("a", "a")];
const WIDE: [(char, char); 7] =
    [('a', 'z'), ('a', 'f'), ('0', '9'), ('!', '~'), (' ', '~'), (' ', ' '), (';', 'ÿ')];
/// These end at the edges of the encoded lengths and of the surrogates.
const UNICODE: [(char, char); 7] = [
    ('é', 'é'),
    ('a', '\u{7FF}'),
    ('\u{80}', char::MAX),
    ('\u{7FF}', '\u{801}'),
    ('\u{D7FF}', '\u{E000}'),
    ('\u{FFFF}', '\u{10400}'),
    (' ', char::MAX),
];
const COUNTS: [(u32, Option<u32>); 10] = [
    (0, None),
    (0, None),
    (1, None),
    (0, Some(1)),
    (0, Some(1)),
    (2, None),
    (2, Some(2)),
    (0, Some(2)),
    (1, Some(3)),
    (2, Some(4)),
];

struct Drawer {
    rng: Rng,
    kind: Kind,
    rules: usize,
    /// The rule being drawn.
    rule: usize,
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let (mut rng, kind) = (Rng::with_seed(seed), KINDS[seed as usize % KINDS.len()]);
        let mut drawer = Drawer { rules: rng.usize(2..=4), rng, kind, rule: 0 };
        let mut grammar = loop {
            let rules = (0..drawer.rules).map(|rule| drawer.body(rule)).collect();
            let number = (kind == Kind::Numbers).then_some(drawer.rules - 1);
            let grammar =
                Grammar { rules, named: drawer.rules, utf8: kind == Kind::Unicode, number };
            let all_used = (1..drawer.rules).all(|to| grammar.most(0, to, &[]) > 0);
            if all_can_match(&grammar) && all_used && suits(&grammar, kind) {
                break grammar;
            }
        };
        if seed as usize / KINDS.len() % 2 == 1 {
            declare::add_keywords(&mut grammar, &mut drawer.rng);
        }
        let types = declare::types(&grammar, &mut drawer.rng);
        Self { grammar, types }
    }
}

fn mirror(expr: &mut Expr) {
    match expr {
        Expr::Sequence(parts) => parts.reverse(),
        Expr::Repeat(_, _, body) => mirror(body),
        _ => {}
    }
}

/// Whether it has what its kind is about, and no rule lies between its own size and data.
fn suits(grammar: &Grammar, kind: Kind) -> bool {
    fn walk<'a>(expr: &'a Expr, all: &mut Vec<&'a Expr>) {
        all.push(expr);
        match expr {
            Expr::Sequence(parts) | Expr::Alternation(parts) => {
                parts.iter().for_each(|part| walk(part, all))
            }
            Expr::Repeat(_, _, inner) | Expr::Counted(inner) | Expr::Except(inner, _) => {
                walk(inner, all)
            }
            _ => {}
        }
    }
    let mut found = !matches!(kind, Kind::Counted | Kind::Excepted);
    for (rule, body) in grammar.rules.iter().enumerate() {
        let (mut all, mut between) = (Vec::new(), Vec::new());
        walk(body, &mut all);
        for expr in all {
            found |= matches!(expr, Expr::Counted(_) | Expr::Except(..));
            if let Expr::Counted(inner) = expr {
                walk(inner, &mut between);
            }
        }
        let comes_back = |expr: &&Expr| match **expr {
            Expr::Rule(to) => to == rule || grammar.most(to, rule, &[]) > 0,
            _ => matches!(expr, Expr::Counted(_)),
        };
        if between.iter().any(comes_back) {
            return false;
        }
    }
    found
}

fn all_can_match(grammar: &Grammar) -> bool {
    fn can(expr: &Expr, known: &[bool]) -> bool {
        match expr {
            Expr::Text(_) | Expr::Range(..) | Expr::Hook | Expr::Repeat(0, ..) => true,
            Expr::Rule(rule) => known[*rule],
            Expr::Sequence(parts) => parts.iter().all(|part| can(part, known)),
            Expr::Alternation(parts) => parts.iter().any(|part| can(part, known)),
            Expr::Repeat(_, _, inner) | Expr::Counted(inner) | Expr::Except(inner, _) => {
                can(inner, known)
            }
        }
    }
    let mut known = vec![false; grammar.rules.len()];
    for _ in &grammar.rules {
        known = grammar.rules.iter().map(|body| can(body, &known)).collect();
    }
    !known.contains(&false)
}

impl Drawer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn body(&mut self, rule: usize) -> Expr {
        self.rule = rule;
        let depth = self.rng.u32(1..=3);
        if self.kind == Kind::Numbers && rule == self.rules - 1 {
            return self.number();
        } else if self.kind == Kind::Chained && self.rng.u32(..3) > 0 {
            return self.chain();
        }
        if !matches!(self.kind, Kind::Bracketed | Kind::Tangled | Kind::Counted)
            || self.rng.u32(..4) > 0
        {
            return self.expr(depth);
        } else if self.rng.u32(..3) == 0 {
            let step = Expr::Sequence(vec![self.expr(1), Expr::Rule(rule)]);
            return Expr::Sequence(vec![self.expr(1), Expr::Repeat(0, None, Box::new(step))]);
        }
        let mut list = vec![Expr::Rule(rule), self.expr(1)];
        self.rng.shuffle(&mut list);
        let mut alternatives = vec![Expr::Sequence(list), self.expr(1)];
        self.rng.shuffle(&mut alternatives);
        Expr::Alternation(alternatives)
    }

    fn number(&mut self) -> Expr {
        let digits = |min, max| Expr::Repeat(min, max, Box::new(Expr::Range('0', '9')));
        let led = |low, high, rest| Expr::Sequence(vec![Expr::Range(low, high), rest]);
        let (min, max) =
            self.pick(&[(1, None), (1, Some(3)), (2, Some(2)), (1, Some(6)), (2, None)]);
        let unsigned = match self.rng.u32(..4) {
            0 => Expr::Alternation(vec![Expr::Text("0"), led('1', '9', digits(0, None))]),
            1 => Expr::Alternation(vec![digits(1, Some(2)), led('1', '2', digits(2, Some(2)))]),
            _ => digits(min, max),
        };
        let sign = Expr::Repeat(0, Some(1), Box::new(Expr::Text(self.pick(&["-", "-", "+"]))));
        if self.rng.u32(..3) == 0 { Expr::Sequence(vec![sign, unsigned]) } else { unsigned }
    }

    fn chain(&mut self) -> Expr {
        let own = || Expr::Rule(self.rule);
        let (left, right) = (own(), own());
        if self.rule > 0 && self.rng.u32(..3) == 0 {
            return Expr::Rule(self.rng.usize(..self.rules));
        }
        let step = Expr::Sequence(vec![Expr::Text(self.pick(&[",", ",", "a", ""])), right]);
        let (min, max) =
            self.pick(&[(1, Some(1)), (1, Some(1)), (0, None), (1, None), (0, Some(1))]);
        let step =
            if min == 1 && max == Some(1) { step } else { Expr::Repeat(min, max, Box::new(step)) };
        let mut parts = vec![if self.rng.u32(..3) == 0 { self.leaf() } else { left }, step];
        if self.rng.u32(..4) == 0 {
            parts.iter_mut().for_each(mirror);
            parts.reverse();
        }
        let mut alternatives = vec![Expr::Sequence(parts), self.leaf()];
        alternatives.extend(self.rng.bool().then(|| self.bracketed()));
        self.rng.shuffle(&mut alternatives);
        Expr::Alternation(alternatives)
    }

    fn expr(&mut self, depth: u32) -> Expr {
        if depth == 0 {
            return self.leaf();
        }
        let (form, len) = (self.rng.u32(..9), self.rng.usize(2..=3));
        match form {
            0..3 => Expr::Sequence((0..len).map(|_| self.expr(depth - 1)).collect()),
            3..6 => Expr::Alternation((0..len).map(|_| self.expr(depth - 1)).collect()),
            6..8 => {
                let (min, max) = self.pick(&COUNTS);
                Expr::Repeat(min, max, Box::new(self.expr(depth - 1)))
            }
            _ => self.leaf(),
        }
    }

    fn leaf(&mut self) -> Expr {
        let later = self.rule + 1..self.rules;
        match (self.kind, self.rng.u32(..10)) {
            (Kind::Tangled, 0..4) | (Kind::Unicode | Kind::Hooked, 0) => {
                Expr::Rule(self.rng.usize(..self.rules))
            }
            (_, 0..3) if !later.is_empty() => Expr::Rule(self.rng.usize(later)),
            (Kind::Bracketed, 3..6) | (Kind::Hooked | Kind::Counted, 3) => self.bracketed(),
            (Kind::Numbers, 3..6) => {
                Expr::Sequence(vec![Expr::Text(self.pick(&[".", ":"])), Expr::Rule(self.rules - 1)])
            }
            (Kind::Numbers, _) => Expr::Text(self.pick(&[".", ".", "-", "1", "a"])),
            (Kind::Runs, 3..=7) => {
                let (low, high) = self.pick(&WIDE);
                Expr::Repeat(self.rng.u32(..2), None, Box::new(Expr::Range(low, high)))
            }
            (Kind::Runs, _) => Expr::Text(self.pick(&DELIMITERS)),
            (Kind::Unicode, 3..=7) => {
                let (low, high) = self.pick(&UNICODE);
                Expr::Range(low, high)
            }
            (Kind::Hooked, 4..7) => Expr::Hook,
            (Kind::Counted, 4..7) => {
                let depth = self.rng.u32(..2);
                Expr::Counted(Box::new(self.expr(depth)))
            }
            (Kind::Counted, 7) => Expr::Text(self.pick(&["0", "1", ":"])),
            (Kind::Excepted, 3..5) => {
                let depth = self.rng.u32(..2);
                let letters =
                    Expr::Repeat(0, None, Box::new(Expr::Range('a', self.pick(&['a', 'c']))));
                let kept = Expr::Sequence(vec![self.expr(depth), letters]);
                Expr::Except(Box::new(kept), (0..3).map(|_| self.pick(&TEXTS)).collect())
            }
            (_, 9) => Expr::Range('a', 'c'),
            _ => Expr::Text(self.pick(&TEXTS)),
        }
    }

    fn bracketed(&mut self) -> Expr {
        let ((open, close), (min, max)) = (self.pick(&BRACKETS), self.pick(&COUNTS[..5]));
        let call = Expr::Rule(self.rng.usize(..self.rules));
        let inside = if self.rng.bool() { call } else { Expr::Repeat(min, max, Box::new(call)) };
        let mut parts = vec![Expr::Text(open), inside, Expr::Text(close)];
        for _ in 0..self.rng.usize(..3) {
            let spaces = Expr::Repeat(0, None, Box::new(Expr::Text(" ")));
            parts.insert(self.rng.usize(..=parts.len()), spaces);
        }
        Expr::Sequence(parts)
    }
}
