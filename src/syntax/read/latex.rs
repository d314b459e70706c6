//! LaTeX, rewritten as the text that a person would type, with a map back to its places.

use super::token::{FRACTION, is_blank};
use super::{Dialect, MAX_NESTING, Read, SyntaxError, declared, fault, names, stray_differential, too_deep};
use crate::syntax::greek;
use crate::term::{budget, stack};

/// The environments that only display a formula.
const DISPLAYS: [&str; 5] = ["equation", "equation*", "align", "align*", "displaymath"];

/// Whether `text` is LaTeX. Mathematica's `\[Pi]` is not.
pub fn is_latex(text: &str) -> bool {
    let has_command = text.match_indices('\\').any(|(at, _)| names::mathematica_letter(&text[at..]).is_none());
    has_command || text.trim_start().starts_with('$') || text.contains("^{") || text.contains("_{")
}

/// Whether nothing is left but the punctuation of the sentence around the formula.
fn is_finished(rest: &str) -> bool {
    let is_last = |after: &str| matches!(after, "" | "$" | "$$" | r"\]" | r"\)") || after.starts_with(r"\end{");
    rest.is_empty() || rest.strip_prefix(['.', ',']).is_some_and(|after| is_last(after.trim_matches(is_blank)))
}

/// Without an integral sign, `\,dx` would be read as the product of `d` and `x`.
fn refuse_stray_differential(source: &str) -> Read<()> {
    let find = |mark: &str| {
        let at = source.rfind(mark)?;
        Some((
            at,
            source.get(at + mark.len()..=at + mark.len()).filter(|letter| letter.starts_with(char::is_alphabetic))?,
        ))
    };
    match [r"\,d", r"\,\mathrm{d}"].into_iter().find_map(find) {
        Some((at, variable))
            if ![r"\int", r"\ii"].iter().any(|sign| source.contains(sign)) && !source.contains(['∫', '∬', '∭']) =>
        {
            fault(at, stray_differential(variable))
        }
        _ => Ok(()),
    }
}

/// Typed text that means the same as some LaTeX.
pub struct Translation<'a> {
    source: &'a str,
    position: usize,
    depth: usize,
    pub text: String,
    /// Pairs of an offset in `text` and the offset in `source` that it came from, in order.
    origins: Vec<(usize, usize)>,
}

impl<'a> Translation<'a> {
    pub fn of(source: &'a str) -> Read<Translation<'a>> {
        refuse_stray_differential(source)?;
        let mut translation = Translation { source, position: 0, depth: 0, text: String::new(), origins: Vec::new() };
        while !is_finished(translation.rest()) {
            translation.item()?;
        }
        Ok(translation)
    }

    /// Moves an error in the translated text to its place in the LaTeX.
    pub fn locate(&self, error: SyntaxError) -> SyntaxError {
        let after = self.origins.partition_point(|(translated, _)| *translated <= error.offset);
        SyntaxError { offset: self.origins[..after].last().map_or(0, |(_, source)| *source), ..error }
    }

    /// What remains, from the next character that is not blank.
    fn rest(&mut self) -> &'a str {
        let rest = self.source[self.position..].trim_start_matches(is_blank);
        self.position = self.source.len() - rest.len();
        rest
    }

    fn take(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = &self.source[self.position..];
        let taken = &rest[..rest.len() - rest.trim_start_matches(wanted).len()];
        self.position += taken.len();
        taken
    }

    fn emit(&mut self, piece: &str, origin: usize) {
        self.origins.push((self.text.len(), origin));
        self.text.extend([piece, " "]);
    }

    fn item(&mut self) -> Read<()> {
        let rest = self.rest();
        let start = self.position;
        let Some(first) = rest.chars().next() else { return fault(start, "the LaTeX ends too soon") };
        match first {
            '\\' => return self.nested(Self::command),
            '{' | '_' if let Some(name) = after_prescript(rest) => self.position += rest.len() - name.len(),
            '{' if !rest.starts_with(r"{\rm") => return self.argument(),
            '0'..='9' | '.' => {
                let digits = self.take_while(|c| c.is_ascii_digit() || c == '.');
                self.emit(digits, start);
            }
            _ if first.is_ascii_alphabetic() => {
                let letters = self.take_while(|c| c.is_ascii_alphabetic());
                return self.letters(letters, start);
            }
            '{' => {
                self.position += r"{\rm".len();
                return self.upright(start);
            }
            '^' | '_' => {
                self.position += 1;
                self.emit(&rest[..1], start);
                return self.script();
            }
            '$' | '~' | '&' => self.position += 1,
            _ => {
                let length = if rest.starts_with("**") || rest.get(1..2) == Some("=") { 2 } else { first.len_utf8() };
                self.position += length;
                self.emit(&rest[..length], start);
            }
        }
        Ok(())
    }

    fn nested(&mut self, part: impl FnOnce(&mut Self) -> Read<()>) -> Read<()> {
        if self.depth > MAX_NESTING {
            return too_deep(self.position);
        }
        self.depth += 1;
        budget::reach(self.depth);
        stack::deeper(|| part(self))?;
        self.depth -= 1;
        Ok(())
    }

    /// Letters side by side are a product, unless they spell a function or a Greek letter.
    fn letters(&mut self, letters: &str, start: usize) -> Read<()> {
        let is_word = names::function(letters, Dialect::Typed).is_some()
            || names::is_letter(letters)
            || (declared::is_name(letters) && (self.at_bracket() || self.rest().starts_with(['_', '^'])))
            || [true, false].into_iter().any(|is_called| names::run_together(letters, is_called).is_some());
        let last = if is_word { 0 } else { letters.len() - 1 };
        for index in 0..last {
            self.emit(&letters[index..=index], start + index);
        }
        self.name(&letters[last..], start + last)
    }

    /// A name, with the subscript that may follow it.
    fn name(&mut self, name: &str, start: usize) -> Read<()> {
        if name == "gamma" && [r"_{\mathrm{E}}", r"_\mathrm{E}"].iter().any(|mark| self.take(mark)) {
            self.emit("euler_gamma", start);
            return Ok(());
        }
        if declared::takes_index(name) && self.has_compound_index() {
            self.emit(name, start);
            return Ok(());
        }
        if let Some(letter) = declared::greek_spelling(name).filter(|_| !self.rest().starts_with('_')) {
            self.emit(letter.encode_utf8(&mut [0; 4]), start);
            return Ok(());
        }
        if name == "pi" || names::function(name, Dialect::Typed).is_some() || !self.take("_") {
            self.emit(if name == "delta" { "δ" } else { name }, start);
            return Ok(());
        }
        let index = self.detached(Self::script)?;
        if index.is_empty() || !index.chars().all(|c| c.is_ascii_alphanumeric()) {
            return fault(start, "a subscript may hold only letters and digits");
        }
        self.emit(&format!("{name}_{index}"), start);
        Ok(())
    }

    fn at_bracket(&mut self) -> bool {
        ["(", r"\left(", r"{\left("].iter().any(|bracket| self.rest().starts_with(bracket))
    }

    /// Whether a subscript follows that is neither a number nor a letter.
    fn has_compound_index(&mut self) -> bool {
        let Some((index, _)) = self.rest().strip_prefix("_{").and_then(|inside| inside.split_once('}')) else {
            return false;
        };
        let word = index.trim().trim_start_matches('\\');
        let is_word = word.chars().all(|c| c.is_ascii_alphabetic());
        !(word.chars().all(|c| c.is_ascii_digit()) || is_word)
    }

    /// What `part` translates to, without spaces or braces. It is left out of the text.
    fn detached(&mut self, part: impl FnOnce(&mut Self) -> Read<()>) -> Read<String> {
        let (length, origins) = (self.text.len(), self.origins.len());
        part(self)?;
        self.origins.truncate(origins);
        Ok(self.text.split_off(length).replace([' ', '{', '}'], ""))
    }

    fn script(&mut self) -> Read<()> {
        if let [b'0'..=b'9', b'0'..=b'9' | b'.', ..] = self.rest().as_bytes() {
            return fault(self.position, "LaTeX raises or lowers only the first digit; use braces, as in `x^{10}`");
        }
        if self.rest().starts_with(['(', '-']) { Ok(()) } else { self.argument() }
    }

    /// A group, or the one character or command that TeX takes in place of one.
    fn argument(&mut self) -> Read<()> {
        let rest = self.rest();
        let start = self.position;
        self.emit("{", start);
        if self.take("{") {
            self.until("}", start)?;
        } else if rest.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            self.position += 1;
            self.emit(&rest[..1], start);
        } else {
            self.nested(Self::item)?;
        }
        self.emit("}", self.position - usize::from(rest.starts_with('{')));
        Ok(())
    }

    fn until(&mut self, closer: &str, start: usize) -> Read<()> {
        self.nested(|translation| {
            while !translation.take(closer) {
                if translation.rest().is_empty() {
                    return fault(start, format!("this bracket is never closed; add a `{closer}`"));
                }
                translation.item()?;
            }
            Ok(())
        })
    }

    /// The word before the next `}`, as one name.
    fn upright(&mut self, start: usize) -> Read<()> {
        self.rest();
        let word = self.take_while(|c| c.is_ascii_alphanumeric());
        if !self.take("}") {
            return fault(start, "only one name may stand in these braces");
        }
        let unambiguous = match word {
            "i" | "j" => "ⅈ",
            "e" => "ℯ",
            _ => word,
        };
        self.name(unambiguous, start)
    }

    /// Takes `{K}`, if that letter is a declared function's name in print.
    fn lone_letter(&mut self) -> Option<&'a str> {
        let (letter, after) = self.rest().strip_prefix('{')?.split_once('}')?;
        let is_called =
            after.trim_start().starts_with(['(', '^']) || after.trim_start_matches([' ', '{']).starts_with(r"\left(");
        (is_called && declared::is_lone_letter(letter)).then(|| self.position += letter.len() + 2)?;
        Some(letter)
    }

    fn command(&mut self) -> Read<()> {
        let start = self.position;
        self.position += 1;
        let mut command = self.take_while(|c| c.is_ascii_alphabetic());
        if command.is_empty() {
            let rest = &self.source[self.position..];
            command = &rest[..rest.chars().next().map_or(0, char::len_utf8)];
            self.position += command.len();
        }
        let letter = command.strip_prefix("var").unwrap_or(command);
        match command {
            "frac" | "dfrac" | "tfrac" | "cfrac" => return self.fraction(start),
            "sqrt" => return self.root(start),
            "operatorname" if let Some(letter) = self.lone_letter() => {
                self.emit(&[declared::UPRIGHT, letter].concat(), start)
            }
            "Pi" if self.at_bracket() => return self.name(command, start),
            "mathrm" | "mathit" | "operatorname" | "text" | "textrm" if self.take("{") => return self.upright(start),
            "mathbb" if self.take("{Z}") => self.emit("ℤ", start),
            "mathbb" if self.take("{R}") => self.emit("ℝ", start),
            "mathrm" | "rm" if self.rest().starts_with(char::is_alphabetic) => {}
            "begin" if self.take("{cases}") || self.take("{dcases}") => return self.cases(start),
            "begin" | "end" if DISPLAYS.iter().any(|name| self.take(&format!("{{{name}}}"))) => {}
            "left" if self.take("|") || self.take(r"\vert") => self.emit("abs(", start),
            "right" if self.take("|") || self.take(r"\vert") => self.emit(")", start),
            _ if let Some(plain) = plain_command(command) => self.emit(plain, start),
            _ if greek::letter(letter).is_some() => return self.name(letter, start),
            _ if names::function(command, Dialect::Typed).is_some() => self.emit(command, start),
            _ if declared::is_name(command) => return self.name(command, start),
            _ => {
                return fault(
                    start,
                    format!("the LaTeX command `\\{command}` is not supported; write it in plain text"),
                );
            }
        }
        Ok(())
    }

    /// The rows of a `cases` environment, each `value & condition`.
    fn cases(&mut self, start: usize) -> Read<()> {
        self.emit("Piecewise(", start);
        while !self.take(r"\end{cases}") && !self.take(r"\end{dcases}") {
            self.emit("(", self.position);
            self.cell(start)?;
            self.emit(",", self.position);
            if !self.take("&") {
                return fault(self.position, "write each case as `value & condition`");
            }
            self.cell(start)?;
            self.emit("),", self.position);
            self.take(r"\\");
        }
        self.emit(")", self.position);
        Ok(())
    }

    /// A value or a condition, without the words and the punctuation around it.
    fn cell(&mut self, start: usize) -> Read<()> {
        let ends_cell = |rest: &str| ["&", r"\\", r"\end"].iter().any(|end| rest.trim_start().starts_with(end));
        while !ends_cell(self.rest()) {
            let (rest, at) = (self.rest(), self.position);
            let text =
                [r"\text{", r"\mbox{", r"\textrm{"].iter().find_map(|open| rest.strip_prefix(open)?.split_once('}'));
            match text.map(|(words, after)| (words.trim_matches([' ', ',', '.']), after)) {
                _ if rest.is_empty() => return fault(start, r"these cases are never closed; add `\end{cases}`"),
                _ if rest.strip_prefix([',', '.']).is_some_and(ends_cell) => self.position += 1,
                Some((word @ ("if" | "for" | "when" | "otherwise" | "else" | "elsewhere" | "and" | "or"), after)) => {
                    self.position = self.source.len() - after.len();
                    match word {
                        "if" | "for" | "when" => {}
                        "and" | "or" => self.emit(word, at),
                        _ => self.emit("True", at),
                    }
                }
                _ => self.item()?,
            }
        }
        Ok(())
    }

    fn fraction(&mut self, start: usize) -> Read<()> {
        let (length, origins) = (self.text.len(), self.origins.len());
        self.emit(FRACTION[0], start);
        let numerator = self.text.len();
        self.argument()?;
        let denominator = self.text.len();
        self.emit("/", start);
        self.argument()?;
        let bare = |text: &str| text.chars().filter(|c| !" {}/".contains(*c)).take(16).collect::<String>();
        let (above, below) = (bare(&self.text[numerator..denominator]), bare(&self.text[denominator..]));
        match below.strip_prefix('d').and_then(|rest| rest.split('^').next()) {
            Some(variable) if above.starts_with('d') && names::is_letter(variable) => {
                if above != "d" || below.contains('^') {
                    return fault(start, "write this derivative as `diff(f, x)` or `diff(f, x, n)`");
                }
                self.text.truncate(length);
                self.origins.truncate(origins);
                self.emit(&format!("d/{below}"), start);
            }
            _ => self.emit(FRACTION[1], start),
        }
        Ok(())
    }

    fn root(&mut self, start: usize) -> Read<()> {
        if !self.take("[") {
            self.emit("sqrt", start);
            return self.argument();
        }
        let degree = self.detached(|translation| translation.until("]", start))?;
        let [before, after] = match degree.parse::<u32>() {
            Ok(3) => ["{cbrt(", ")}"].map(String::from),
            Ok(odd) if odd % 2 == 1 => ["{surd(".into(), format!(", {odd})}}")],
            _ => ["{".into(), format!("^(1/({degree}))}}")],
        };
        self.emit(&before, start);
        self.argument()?;
        self.emit(&after, start);
        Ok(())
    }
}

/// The rest from the `F` of `{}_2F_1`. The figure before it says nothing that the arguments do not.
fn after_prescript(text: &str) -> Option<&str> {
    let script = text.strip_prefix("{}").unwrap_or(text).strip_prefix('_')?;
    let rest = script.trim_start_matches(['{', ' ']).strip_prefix(|c: char| c.is_ascii_digit())?;
    Some(rest.trim_start_matches(['}', ' '])).filter(|rest| rest.starts_with("F_"))
}

/// What a command without arguments stands for. Spacing, sizes and the marks around a formula stand for nothing.
fn plain_command(command: &str) -> Option<&'static str> {
    Some(match command {
        "int" => "∫",
        "iint" => "∬",
        "iiint" => "∭",
        "in" => "∈",
        "infty" => "oo",
        "cdot" | "times" | "ast" => "*",
        "div" => "/",
        "le" | "leq" => "<=",
        "ge" | "geq" => ">=",
        "ne" | "neq" => "!=",
        "{" | "lbrace" => "(",
        "}" | "rbrace" | "rvert" | "rfloor" | "rceil" => ")",
        "lvert" => "abs(",
        "lfloor" => "floor(",
        "lceil" => "ceil(",
        "max" => "max",
        "min" => "min",
        "lt" => "<",
        "gt" => ">",
        "land" | "wedge" => "∧",
        "lor" | "vee" => "∨",
        "lnot" | "neg" => "¬",
        "vert" | "mid" => "|",
        "dd" | "differentialD" => "d",
        "," | ";" | ":" | "!" | " " | "thinspace" | "quad" | "qquad" | "(" | ")" | "[" | "]" => "",
        "left" | "middle" | "right" | "limits" | "nolimits" | "displaystyle" | "textstyle" => "",
        _ if matches!(command.trim_end_matches(['l', 'r']), "big" | "Big" | "bigg" | "Bigg") => "",
        _ => return None,
    })
}
