//! Any text as LaTeX in ASCII. Nothing in it can become a command.

const GREEK: &str = "α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu ν nu \
    ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta \
    Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega";
const SIGNS: &str = "⊢ vdash ▷ triangleright ▶ blacktriangleright ◀ blacktriangleleft ⇓ Downarrow ⇑ Uparrow ⇒ Rightarrow \
    ↪ hookrightarrow ⇝ rightsquigarrow ↦ mapsto → to × times ≤ le ≥ ge ≠ ne ∀ forall ⟨ langle ⟩ rangle □ square \
    ◇ Diamond · cdot ∥ parallel ∘ circ ∅ emptyset ∈ in ∉ notin … dots ⋮ vdots ℓ ell ⊥ bot ⊤ top ⊑ sqsubseteq \
    ⊔ sqcup ∞ infty ✗ boxtimes";
/// Greek letters that TeX sets as the Latin ones that they look like.
const LOOK_ALIKES: &str = "Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X ο o − - ∗ *";
/// TeX reads its input by lines, and a line has a greatest length.
const LONGEST_LINE: usize = 2_000;

fn look_up(table: &'static str, character: char) -> Option<&'static str> {
    let mut words = table.split_whitespace();
    std::iter::from_fn(|| Some((words.next()?, words.next()?)))
        .find(|(key, _)| key.starts_with(character))
        .map(|(_, value)| value)
}

/// For math mode. Signs are braced, so that the spaces are the text's own.
pub(super) fn math(text: &str) -> String {
    let (mut formula, mut rest, mut line_start) = (String::new(), text, 0);
    let mut is_subscript = false;
    while let Some(character) = rest.chars().next() {
        let word =
            &rest[..rest.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(rest.len()).min(LONGEST_LINE)];
        let mut taken = character.len_utf8();
        match character {
            _ if word.len() > 1 => {
                formula += &format!("\\mathsf{{{word}}}");
                taken = word.len();
            }
            // No name holds a brace, so this subscript is ours.
            '_' if rest.starts_with("_{") && !is_subscript => {
                formula += "{}_{";
                is_subscript = true;
                taken = 2;
            }
            '}' if std::mem::take(&mut is_subscript) => formula.push('}'),
            _ => formula += &symbol(character),
        }
        rest = &rest[taken..];
        if formula.len() - line_start > LONGEST_LINE {
            formula += "%\n";
            line_start = formula.len();
        }
    }
    formula + if is_subscript { "}" } else { "" } + if text.is_empty() { "{}" } else { "" }
}

fn symbol(character: char) -> String {
    let code = u32::from(character);
    match character {
        ' ' | '\t' => "\\ ".to_owned(),
        'a'..='z' | 'A'..='Z' | '0'..='9' | '(' | ')' | '.' | '/' | '@' => character.to_string(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\'' | '′' => "{}'".to_owned(),
        '"' | '`' => format!("\\mbox{{\\ttfamily\\char{code}}}"),
        '\\' => "{\\backslash}".to_owned(),
        '~' => "{\\sim}".to_owned(),
        '^' => "{\\wedge}".to_owned(),
        '!'..='~' => format!("{{{character}}}"),
        '₀'..='₉' => format!("{{}}_{{{}}}", code - u32::from('₀')),
        'ᵉ' => "{}^e".to_owned(),
        'ˡ' => "{}^l".to_owned(),
        '⟦' => "{[\\![}".to_owned(),
        '⟧' => "{]\\!]}".to_owned(),
        'ℕ' => "\\mathbb{N}".to_owned(),
        'ℤ' => "\\mathbb{Z}".to_owned(),
        '𝔸'..='𝕐' => format!("\\mathbb{{{}}}", char::from(b'A' + (code - u32::from('𝔸')) as u8)),
        _ if let Some(command) = look_up(GREEK, character).or_else(|| look_up(SIGNS, character)) => {
            format!("{{\\{command}}}")
        }
        _ if let Some(alike) = look_up(LOOK_ALIKES, character) => format!("{{{alike}}}"),
        _ => accented(character).unwrap_or_else(|| format!("\\mbox{{\\ttfamily[U+{code:04X}]}}")),
    }
}

/// A Latin letter with one of TeX's accents.
fn accented(character: char) -> Option<String> {
    const ACCENTS: &str = "\u{300} ` \u{301} ' \u{302} ^ \u{303} ~ \u{304} = \u{306} u \u{307} . \u{308} \" \u{30a} r \u{30b} H \u{30c} v \u{327} c";
    let mut parts = Vec::new();
    unicode_normalization::char::decompose_canonical(character, |part| parts.push(part));
    let [letter @ ('a'..='z' | 'A'..='Z'), accent] = parts[..] else { return None };
    Some(format!("\\mbox{{\\sffamily\\{}{{{letter}}}}}", look_up(ACCENTS, accent)?))
}

/// For text mode: plain words stay text, and the rest is set as formulas.
pub(super) fn prose(text: &str) -> String {
    let word = |word: &str| {
        let word = word.replace('`', "");
        let is_plain = word.chars().all(|letter| letter.is_ascii_alphanumeric() || ".,:;()".contains(letter));
        if is_plain && word.len() < LONGEST_LINE { word } else { format!("${}$", math(&word)) }
    };
    let words: Vec<String> = text.split_whitespace().map(word).collect();
    words.chunks(20).map(|line| line.join(" ")).collect::<Vec<_>>().join("\n")
}
