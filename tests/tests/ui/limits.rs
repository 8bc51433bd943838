use abnf_runtime::abnf;

// Each path has either begun or not, whatever the others have done.
#[abnf(rule = "a", grammar = r#"
    a = "a" b / b
    b = "b" c / c
    c = "c" d / d
    d = "d" e / e
    e = "e" f / f
    f = "f" g / g
    g = "g" h / h
    h = "h" i / i
    i = "i" j / j
    j = "j" k / k
    k = "k" l / l
    l = "l" m / m
    m = "m" n / n
    n = "n" o / o
    o = "o" x / x
    x = DIGIT / "(" x ")"
"#)]
struct Paths {
    //~ "a" b.DIGIT / "b" c.DIGIT / "c" d.DIGIT / "d" e.DIGIT / "e" f.DIGIT / =>
    #[abnf(rule = r#"
        "a" b.DIGIT / "b" c.DIGIT / "c" d.DIGIT / "d" e.DIGIT / "e" f.DIGIT /
        "f" g.DIGIT / "g" h.DIGIT / "h" i.DIGIT / "i" j.DIGIT / "j" k.DIGIT /
        "k" l.DIGIT / "l" m.DIGIT / "m" n.DIGIT / "n" o.DIGIT / "o" x.DIGIT
    "#)]
    marked: Option<u8>,
}

/// Gives an item a grammar in which `a` has 32,768 places for `x`.
macro_rules! doubling {
    ($($option:ident)?, $item:item) => {
        #[abnf($($option,)? grammar = "
            a = b b
            b = c c
            c = d d
            d = e e
            e = f f
            f = g g
            g = h h
            h = i i
            i = j j
            j = k k
            k = l l
            l = m m
            m = n n
            n = o o
            o = x x
            x = DIGIT
        ")]
        $item
    };
}

doubling!(, struct A {
    //~ u8 => Vec<char>
    x: u8,
    //~ #[abnf(rule = "x")] second: u8, =>
    #[abnf(rule = "x")] second: u8,
});

doubling!(write, mod written {
    #[abnf]
    pub struct A {
        //~ x: Vec<char>, => h: Vec<H>, } #[abnf] pub struct H { pub x: Vec<char>,
        pub x: Vec<char>,
    }
});

/// Declares each type with 128 fields.
macro_rules! wide {
    ($($name:ident)*) => { wide!([1 2 3 4 5 6 7] [X,] $($name)*); };
    ([$_:tt $($doublings:tt)*] [$($fields:tt)*] $($name:ident)*) => {
        wide!([$($doublings)*] [$($fields)* $($fields)*] $($name)*);
    };
    ([] [$($fields:tt)*] $($name:ident)*) => { wide!(($($fields)*) $($name)*); };
    ($fields:tt $($name:ident)*) => {
        #[abnf(grammar = "r = \"v\" a a\na = b b b b\nb = c c c c\nc = x x x x\nx = ALPHA")]
        mod wide {
            #[abnf] pub struct X(pub char);
            $(#[abnf(rule = "r")] pub enum $name { V $fields })*
        }
    };
}

//~ wide! => wide!(A0); #[cfg(false)] wide!
wide!(
    A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9 C0 C1 C2 C3 C4 C5 C6 C7 C8 C9
    D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 F0 F1 F2 F3 F4 F5 F6 F7 F8 F9
    G0 G1 G2 G3 G4 G5 G6 G7 G8 G9 H0 H1 H2 H3 H4 H5 H6 H7 H8 H9 I0 I1 I2 I3 I4 I5 I6 I7 I8 I9
    J0 J1 J2 J3 J4 J5 J6 J7 J8 J9 K0 K1 K2 K3 K4 K5 K6 K7 K8 K9 L0 L1 L2 L3 L4 L5 L6 L7 L8 L9
    M0 M1 M2 M3 M4 M5 M6 M7 M8 M9
);

fn main() {}
