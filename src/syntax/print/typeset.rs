//! Two-dimensional notation. One walk decides what a book would print, and LaTeX and MathML each spell it.

use super::{Level, split_quotient};
use crate::syntax::spelling::is_customary_function;
use crate::syntax::{Operator, Tree, greek};
use crate::term::Function;

impl Tree {
    pub fn to_latex(&self) -> String {
        Typesetter(Markup::Latex).part(self, Level::Or)
    }

    pub fn to_mathml(&self) -> String {
        Typesetter(Markup::MathMl).part(self, Level::Or)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Markup {
    Latex,
    MathMl,
}

#[derive(Clone, Copy)]
pub(super) struct Typesetter(Markup);

/// The marks of each language. Names hold only ASCII letters, digits and `_`, so nothing else needs escaping.
impl Typesetter {
    pub(super) fn either<T>(self, latex: T, mathml: T) -> T {
        if self.0 == Markup::Latex { latex } else { mathml }
    }

    pub(super) fn sign(self, latex: &str, mathml: &str) -> String {
        self.either(&[latex][..], &["<mo>", mathml, "</mo>"]).concat()
    }

    fn row(self, content: &str) -> String {
        self.either(["{", content, "}"], ["<mrow>", content, "</mrow>"]).concat()
    }

    fn thin_space(self) -> &'static str {
        self.either(r"\,", r#"<mspace width="0.17em"/>"#)
    }

    pub(super) fn number(self, digits: &str) -> String {
        self.either(&[digits][..], &["<mn>", digits, "</mn>"]).concat()
    }

    fn fraction(self, above: &str, below: &str) -> String {
        let (above, below) = (self.row(above), self.row(below));
        self.either([r"\frac", &above, &below, ""], ["<mfrac>", &above, &below, "</mfrac>"]).concat()
    }

    fn root(self, radicand: &str, degree: &str) -> String {
        let radicand = self.row(radicand);
        self.either([r"\sqrt[", degree, "]", &radicand], ["<mroot>", &radicand, degree, "</mroot>"]).concat()
    }

    pub(super) fn script(self, mark: &str, base: &str, script: &str) -> String {
        let tag = if mark == "^" { "msup" } else { "msub" };
        match self.0 {
            Markup::Latex => format!("{base}{mark}{{{script}}}"),
            Markup::MathMl => format!("<{tag}>{}{}</{tag}>", self.row(base), self.row(script)),
        }
    }

    fn fenced(self, latex: [&str; 2], mathml: [&str; 2], content: &str) -> String {
        let tall =
            self.either([r"\frac", r"\int", r"\sum", r"\sqrt", "|"], ["<mfrac>", "∫", "∑", "<msqrt>", "<mtable>"]);
        let is_tall = tall.iter().any(|mark| content.contains(mark));
        match self.0 {
            Markup::Latex if !is_tall => [latex[0], content, latex[1]].concat(),
            Markup::MathMl if !is_tall => {
                let [open, close] = mathml.map(|mark| format!(r#"<mo stretchy="false">{mark}</mo>"#));
                format!("<mrow>{open}{content}{close}</mrow>")
            }
            Markup::Latex => format!(r"\left{}{content}\right{}", latex[0], latex[1]),
            Markup::MathMl => format!("<mrow><mo>{}</mo>{content}<mo>{}</mo></mrow>", mathml[0], mathml[1]),
        }
    }

    pub(super) fn bracketed(self, content: &str) -> String {
        self.fenced(["(", ")"], ["(", ")"], content)
    }

    /// Distinct names stay distinct: only `a_12` has a subscript, and `a12` is set as a word.
    pub(super) fn symbol(self, name: &str) -> String {
        match name {
            _ if name.starts_with(|c: char| c.is_ascii_digit()) => match name.split_once('e') {
                Some((digits, power)) => {
                    let scale = self.script("^", &self.number("10"), &self.number(power));
                    [self.number(digits), self.sign(r" \cdot ", "⋅"), scale].concat()
                }
                None => self.number(name),
            },
            "oo" => self.either(r"\infty", "<mi>∞</mi>").into(),
            "euler_gamma" => {
                self.script("_", &self.word("gamma"), self.either(r"\mathrm{E}", r#"<mi mathvariant="normal">E</mi>"#))
            }
            "catalan" => self.function_name(name),
            "I" => self.either(r"\mathrm{i}", r#"<mi mathvariant="normal">i</mi>"#).into(),
            _ if name.split('_').any(str::is_empty) => self.word(name),
            _ if let Some((stem, indices)) = name.split_once('_') => {
                let indices: Vec<String> = indices.split('_').map(|index| self.word(index)).collect();
                self.script("_", &self.word(stem), &indices.join(&self.sign(",", ",")))
            }
            _ => self.word(name),
        }
    }

    fn word(self, name: &str) -> String {
        match greek::letter(name) {
            Some(letter) => self.either(format!(r"\{name}"), format!("<mi>{letter}</mi>")),
            None if name.bytes().all(|byte| byte.is_ascii_digit()) => self.number(name),
            None if name.len() > 1 && self.0 == Markup::Latex => format!(r"\mathit{{{}}}", name.replace('_', r"\_")),
            None => self.either(name.into(), format!("<mi>{name}</mi>")),
        }
    }

    pub(super) fn function_name(self, name: &str) -> String {
        let is_inverse = name.strip_prefix('a').and_then(Function::from_name).and_then(Function::reciprocal).is_some();
        let name = match name {
            _ if name.len() == 1 => return self.symbol(name),
            "log" => "ln".into(),
            "sign" => "sgn".into(),
            _ if is_inverse => [if name.ends_with('h') { "ar" } else { "arc" }, &name[1..]].concat(),
            _ => name.to_owned(),
        };
        let commands = "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan ln exp min max";
        match self.0 {
            Markup::MathMl => format!("<mi>{name}</mi>"),
            Markup::Latex if commands.split(' ').any(|command| command == name) => format!(r"\{name}"),
            Markup::Latex => format!(r"\operatorname{{{}}}", name.replace('_', r"\_")),
        }
    }
}

/// Whether `tree` is set as a function's name and then its argument, so that `sin^2 x` can stand for its square.
fn is_prefix_call(tree: &Tree) -> bool {
    matches!(tree, Tree::Call(name, args) if args.len() == 1
        && !matches!(name.as_str(), "sqrt" | "exp" | "abs" | "floor")
        && Function::from_name(name).is_some_and(|function| function.arities() == [1]))
}

/// Whether `tree` is set without brackets, as `sin x`.
fn is_bare_call(tree: &Tree) -> bool {
    is_prefix_call(tree) && matches!(tree.children(), [Tree::Name(_) | Tree::Hole(_) | Tree::Number(_)])
}

fn base_of(tree: &Tree) -> &Tree {
    if matches!(tree, Tree::Operation(Operator::Power, _)) { &tree.children()[0] } else { tree }
}

impl Typesetter {
    pub(super) fn part(self, tree: &Tree, place: Level) -> String {
        let content = match tree {
            Tree::Number(number) if number.is_integer() => self.number(&number.to_string()),
            Tree::Number(number) => self.fraction(
                &self.number(&number.numerator().to_string()),
                &self.number(&number.denominator().to_string()),
            ),
            Tree::Name(name) | Tree::Hole(name) => self.symbol(name),
            Tree::Operation(operator, operands) => self.operation(*operator, operands, Level::of(tree)),
            Tree::Call(name, args) if let Some((call, is_loose)) = self.declared(name, args) => {
                return if is_loose && place == Level::Atom { self.bracketed(&call) } else { call };
            }
            Tree::Call(name, args) => self.call(tree, name, args),
        };
        let level = match tree {
            Tree::Call(name, _) if place == Level::Atom && !matches!(name.as_str(), "abs" | "floor" | "ceil") => {
                Level::Power
            }
            _ => Level::of(tree),
        };
        if level < place { self.bracketed(&content) } else { content }
    }

    fn joined(self, items: &[Tree], separator: &str, place: Level) -> String {
        items.iter().map(|item| self.part(item, place)).collect::<Vec<_>>().join(separator)
    }

    fn operation(self, operator: Operator, operands: &[Tree], level: Level) -> String {
        let between = match (operator, operands) {
            (Operator::Add, [first, rest @ ..]) => {
                let signed = rest.iter().flat_map(|term| match term.as_negated() {
                    Some(subtracted) => [self.sign(" - ", "−"), self.part(subtracted, Level::Product)],
                    None => [self.sign(" + ", "+"), self.part(term, Level::Product)],
                });
                return [self.part(first, Level::Signed)].into_iter().chain(signed).collect();
            }
            (Operator::Multiply, _) => {
                let (above, below) = split_quotient(operands);
                return match &above[..] {
                    _ if below.is_empty() => self.product(&above),
                    // An integral stands beside its coefficient, not on top of a fraction.
                    [factors @ .., last @ Tree::Call(name, _)] if name == "int" => {
                        self.fraction(&self.product(factors), &self.product(&below)) + &self.part(last, Level::Power)
                    }
                    _ => self.fraction(&self.product(&above), &self.product(&below)),
                };
            }
            (Operator::Negate, [operand]) => {
                let minus = self.either("-", r#"<mo form="prefix">−</mo>"#);
                return [minus, &self.part(operand, Level::Product)].concat();
            }
            (Operator::Power, [base, exponent]) => return self.power(base, exponent),
            (Operator::Index, [list, index]) => {
                return self.script("_", &self.row(&self.part(list, Level::Atom)), &self.part(index, Level::Sum));
            }
            (Operator::Apply, [hole, inner]) => {
                return self.part(hole, Level::Atom) + &self.bracketed(&self.part(inner, Level::Or));
            }
            (Operator::Not, [operand]) => return self.sign(r"\lnot ", "¬") + &self.part(operand, Level::Not),
            (Operator::Less, _) => self.sign(" < ", "&lt;"),
            (Operator::Greater, _) => self.sign(" > ", "&gt;"),
            (Operator::LessOrEqual, _) => self.sign(r" \le ", "≤"),
            (Operator::GreaterOrEqual, _) => self.sign(r" \ge ", "≥"),
            (Operator::NotEqual, _) => self.sign(r" \ne ", "≠"),
            (Operator::And, _) => self.sign(r" \land ", "∧"),
            (Operator::Or, _) => self.sign(r" \lor ", "∨"),
            _ => self.sign(&format!(" {} ", operator.symbol()), operator.symbol()),
        };
        self.joined(operands, &between, level.of_operands())
    }

    fn product(self, factors: &[&Tree]) -> String {
        match factors {
            [] => return self.number("1"),
            [only] => return self.part(only, Level::Sum),
            _ => {}
        }
        let mut out = self.part(factors[0], Level::Power);
        for pair in factors.windows(2) {
            let (before, factor) = (base_of(pair[0]), base_of(pair[1]));
            let is_call = |tree: &Tree| matches!(tree, Tree::Call(..));
            // Without the dot, `sin x y` would read as `sin(x y)`, `2 3^x` as `23^x`, and `f (x + 1)` as a call.
            let looks_called = matches!(pair[0], Tree::Name(name) if is_customary_function(name))
                && matches!(factor, Tree::Operation(..));
            if matches!(factor, Tree::Number(_)) || looks_called || (is_bare_call(before) && !is_prefix_call(factor)) {
                out += &self.sign(r" \cdot ", "⋅");
            } else {
                out += self.either(" ", if is_call(before) || is_call(factor) { self.thin_space() } else { "" });
            }
            out += &self.part(pair[1], Level::Power);
        }
        out
    }

    fn power(self, base: &Tree, exponent: &Tree) -> String {
        let raised = self.exponent(exponent);
        match (base, exponent) {
            (Tree::Call(name, _), Tree::Number(n)) if is_prefix_call(base) && n.is_positive() => {
                self.applied(self.script("^", &self.function_name(name), &raised), base)
            }
            _ => self.script("^", &self.part(base, Level::Atom), &raised),
        }
    }

    /// A small fraction in an exponent is set on one line, as `3/2`.
    fn exponent(self, exponent: &Tree) -> String {
        match (exponent, exponent.children()) {
            (Tree::Operation(Operator::Multiply, _), [above @ (Tree::Number(_) | Tree::Name(_)), below])
                if let Some(below @ (Tree::Number(_) | Tree::Name(_))) = below.as_divisor() =>
            {
                let slash = self.either("/", r#"<mo lspace="0" rspace="0">/</mo>"#);
                [&self.part(above, Level::Atom), slash, &self.part(below, Level::Atom)].concat()
            }
            _ => self.part(exponent, Level::Sum),
        }
    }

    fn applied(self, name: String, call: &Tree) -> String {
        let args = self.joined(call.children(), &self.sign(", ", ","), Level::Or);
        if is_bare_call(call) {
            name + self.either(" ", self.thin_space()) + &args
        } else {
            name + &self.bracketed(&args)
        }
    }

    fn cases(self, cases: &[Tree]) -> String {
        let row = |case: &Tree| {
            let [value, mut condition] = [0, 1].map(|place| self.part(&case.children()[place], Level::Or));
            if case.children()[1] == Tree::Name("True".into()) {
                condition = self.either(r"\text{otherwise}", "<mtext>otherwise</mtext>").into();
            }
            self.either(
                format!("{value} & {condition}"),
                format!("<mtr><mtd>{value}</mtd><mtd>{condition}</mtd></mtr>"),
            )
        };
        let rows = cases.iter().map(row).collect::<Vec<_>>().join(self.either(r" \\ ", ""));
        self.either([r"\begin{cases} ", r" \end{cases}"], ["<mrow><mo>{</mo><mtable>", "</mtable></mrow>"]).join(&rows)
    }

    fn call(self, call: &Tree, name: &str, args: &[Tree]) -> String {
        let whole = |tree: &Tree| self.part(tree, Level::Sum);
        let d = self.either(r"\mathrm{d}", r#"<mi mathvariant="normal">d</mi>"#);
        match (name, args) {
            ("sqrt", [u]) => self.either([r"\sqrt{", "}"], ["<msqrt>", "</msqrt>"]).join(&whole(u)),
            ("cbrt", [u]) => self.root(&whole(u), &self.number("3")),
            ("surd", [u, degree @ Tree::Number(_)]) => self.root(&whole(u), &whole(degree)),
            ("exp", [u]) => self.script("^", &self.symbol("e"), &self.exponent(u)),
            ("abs", [u]) => self.fenced(["|", "|"], ["|", "|"], &whole(u)),
            ("floor", [u]) => self.fenced([r"\lfloor ", r"\rfloor "], ["⌊", "⌋"], &whole(u)),
            ("ceil", [u]) => self.fenced([r"\lceil ", r"\rceil "], ["⌈", "⌉"], &whole(u)),
            ("dirac", [u]) => self.symbol("delta") + &self.bracketed(&whole(u)),
            (Tree::CASES, _) if args.iter().all(|case| case.children().len() == 2) => self.cases(args),
            ("list", _) => self.fenced(["[", "]"], ["[", "]"], &self.joined(args, &self.sign(", ", ","), Level::Sum)),
            ("int", [integrand, variable, bounds @ ..]) => {
                let sign = match (self.0, bounds) {
                    (Markup::Latex, [lower, upper]) => format!(r"\int_{{{}}}^{{{}}} ", whole(lower), whole(upper)),
                    (Markup::MathMl, [lower, upper]) => {
                        format!("<msubsup><mo>∫</mo>{}{}</msubsup>", self.row(&whole(lower)), self.row(&whole(upper)))
                    }
                    _ => self.sign(r"\int ", "∫"),
                };
                [&sign, &self.part(integrand, Level::Signed), self.thin_space(), d, &whole(variable)].concat()
            }
            ("diff", [body, variable, order @ ..]) => {
                let repeated = |base: &str| order.first().map_or(base.into(), |n| self.script("^", base, &whole(n)));
                self.fraction(&repeated(d), &[d, &repeated(&whole(variable))].concat()) + &self.bracketed(&whole(body))
            }
            ("rootsum", [polynomial, body, root]) => {
                let range = [whole(root), self.sign(r" \,:\, ", ":"), whole(polynomial), self.sign(" = ", "=")];
                let range = self.row(&(range.concat() + &self.number("0")));
                self.either([r"\sum_", " "], ["<munder><mo>∑</mo>", "</munder>"]).join(&range)
                    + &self.part(body, Level::Product)
            }
            ("subst", [body, variable, value]) => {
                let at = [whole(variable), self.sign(" = ", "="), whole(value)].concat();
                self.script("_", &self.fenced(["[", "]"], ["[", "]"], &whole(body)), &at)
            }
            _ => self.applied(self.function_name(name), call),
        }
    }
}
