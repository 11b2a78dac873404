//! The dcpo model of PCF in words and tables.

use pfun_language::Charset;
use pfun_semantics::model::dcpo::{BOTTOM, Entry, MAX_ROWS, POR, Recursion, Row, bottom, por, table};
use pfun_semantics::model::samples::{is_ground, is_type_of_por, samples};
use pfun_semantics::model::{MAX_TYPE_SIZE, Refusal, preorder, uncurried};
use pfun_semantics::print::Style;
use pfun_semantics::program::Fuel;
use pfun_semantics::{IBig, Term, Type};

use super::subject::Subject;
use super::{DenotationTable, Tables, brackets, explain};
use crate::text::counted;

/// How many functions a table tries for one parameter.
const SHOWN_SAMPLES: usize = 8;

fn spelled(style: Style<'_>, text: &str) -> String {
    text.replace(BOTTOM, style.charset.pick(BOTTOM, "bot"))
}

pub(super) fn of_type(style: Style<'_>, ty: &Type) -> Tables {
    fn dcpo(ty: &Type, charset: Charset) -> String {
        let operand = |ty: &Type| if is_ground(ty) { dcpo(ty, charset) } else { format!("({})", dcpo(ty, charset)) };
        let parts = uncurried(ty).0.into_iter().map(operand).chain([charset.pick("ℕ⊥", "N_bot").to_owned()]);
        parts.collect::<Vec<_>>().join(charset.pick(" ⇒ ", " => "))
    }
    if ty.size() > MAX_TYPE_SIZE {
        return Err(explain(style, &Refusal::Type(ty.clone()), MAX_ROWS));
    }
    let what =
        if is_ground(ty) { "the natural numbers, with ⊥ below them all" } else { "Scott-continuous functions" };
    let caption =
        format!("{} is the infinite dcpo {}: {what}.", brackets(style, &style.ty(ty)), dcpo(ty, style.charset));
    Ok(vec![DenotationTable::note(spelled(style, &caption))])
}

pub(super) fn tables(subject: Subject<'_>, largest: u32, arguments: &[String], fuel: &mut Fuel<'_>) -> Tables {
    let style = subject.style;
    let mut samples: Vec<Vec<Term>> =
        uncurried(&subject.ty).0.into_iter().map(|ty| shown_samples(ty, largest)).collect();
    let parameters = uncurried(subject.own_type()).0;
    if arguments.len() > parameters.len() {
        let takes = counted(parameters.len(), "argument");
        return Err(format!(
            "A term of type `{}` takes {takes}, not {}.",
            style.ty(subject.own_type()),
            arguments.len()
        ));
    }
    for ((word, ty), slot) in arguments.iter().zip(parameters).zip(&mut samples[subject.assumptions.len()..]) {
        *slot = vec![argument(style, word, ty)?];
    }
    let mut tables = match &subject.terms[..] {
        [first, second] if arguments.is_empty() => {
            let terms = [first.clone(), second.clone()];
            let mut tables = fuel.within(fuel.left() / 2, |fuel| comparison(&subject, &terms, largest, fuel))?;
            // The search stands even where the whole table would be too long.
            tables.extend(values(&subject, &samples, largest, fuel).unwrap_or_default());
            tables
        }
        _ => values(&subject, &samples, largest, fuel)?,
    };
    for table in &mut tables {
        let texts = table.rows.iter_mut().flatten().chain(&mut table.header).chain([&mut table.caption]);
        texts.for_each(|text| *text = spelled(style, text));
    }
    Ok(tables)
}

fn shown_samples(ty: &Type, largest: u32) -> Vec<Term> {
    samples(ty, largest, SHOWN_SAMPLES).into_iter().chain(is_type_of_por(ty).then(por)).collect()
}

fn argument(style: Style<'_>, word: &str, ty: &Type) -> Result<Term, String> {
    let (term, fits) = match word {
        BOTTOM | "bot" => (bottom(), true),
        POR => (por(), is_type_of_por(ty)),
        _ => match word.parse::<IBig>() {
            Ok(n) if n >= IBig::ZERO => (Term::int(n), is_ground(ty)),
            _ => return Err(format!("`{word}` is not an argument of the model. Give `por`, `bot` or a numeral.")),
        },
    };
    if fits { Ok(term) } else { Err(format!("`{word}` cannot be an argument of type `{}`.", style.ty(ty))) }
}

fn cells(style: Style<'_>, row: &Row) -> Vec<String> {
    let entries = row.entries.iter().map(|entry| match entry {
        Entry::Number(n) => n.to_string(),
        Entry::Bottom => BOTTOM.to_owned(),
        Entry::Unknown => "?".to_owned(),
    });
    row.arguments.iter().map(|argument| style.term(argument)).chain(entries).collect()
}

fn power(charset: Charset, exponent: usize) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised = || exponent.to_string().bytes().map(|digit| RAISED[usize::from(digit - b'0')]).collect::<String>();
    match (exponent, charset) {
        (0, _) => BOTTOM.to_owned(),
        (1, _) => format!("t {BOTTOM}"),
        (_, Charset::Unicode) => format!("t{} {BOTTOM}", raised()),
        (_, Charset::Ascii) => format!("t^{exponent} {BOTTOM}"),
    }
}

/// The terms on each list of arguments; before a recursive term, the chain that leads to it.
fn values(subject: &Subject<'_>, samples: &[Vec<Term>], largest: u32, fuel: &mut Fuel<'_>) -> Tables {
    let (style, mut header, mut terms) = (subject.style, subject.inputs(), Vec::new());
    let named: Vec<_> = subject.labels.iter().map(|label| brackets(style, label)).collect();
    let mut caption = format!("{} in {}.", named.join(" and "), brackets(style, &style.ty(subject.own_type())));
    if let [only] = &subject.terms[..]
        && let Some(recursion) = Recursion::of(only)
    {
        // Long enough to reach `largest` by counting down, and to be seen to stay there.
        terms.extend(recursion.chain().take(largest as usize + 3));
        header.extend((0..terms.len()).map(|exponent| power(style.charset, exponent)));
        let operator = style.term(recursion.operator).replace('#', "");
        caption += &format!(" It is the limit of a chain, in which each column stands for rec t, with t = {operator}.");
    }
    header.extend(subject.labels.iter().map(|label| subject.applied(label)));
    terms.extend(subject.terms.iter().cloned());
    let rows = table(style.language, &terms, samples, fuel).map_err(|refusal| explain(style, &refusal, MAX_ROWS))?;
    let has_unknown = rows.iter().any(|row| row.entries.contains(&Entry::Unknown));
    let has_sample = uncurried(&subject.ty).0.into_iter().zip(samples).any(|(ty, all)| !is_ground(ty) && all.len() > 1);
    let has_por = samples.iter().flatten().chain(&subject.terms).any(|term| term.free().mentions(&POR.into()));
    let notes = [
        (has_sample, "The functions among the arguments are only a sample."),
        (has_por, "por is parallel or: an element of the model that no term of PCF denotes."),
        (has_unknown, "? marks an entry that the budget did not settle. It may be ⊥ or a number."),
    ];
    let rows = rows.iter().map(|row| cells(style, row)).collect();
    let table = DenotationTable { caption: caption + &subject.valuation_note(), header, rows };
    let notes = notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| DenotationTable::note(note));
    Ok(std::iter::once(table).chain(notes).collect())
}

fn comparison(subject: &Subject<'_>, terms: &[Term; 2], largest: u32, fuel: &mut Fuel<'_>) -> Tables {
    let style = subject.style;
    let assumed = subject.assumptions.first().map(|name| name.as_str());
    if let Some(name) = assumed.or(terms.iter().any(|term| term.free().mentions(&POR.into())).then_some(POR)) {
        let note = format!("The applicative preorder is searched only for closed terms, and `{name}` is assumed.");
        return Ok(vec![DenotationTable::note(note)]);
    }
    let findings = preorder::search(style.language, terms, &subject.ty, largest, fuel);
    let header = subject.header();
    let tried = match findings.unsettled {
        0 => counted(findings.trials, "trial"),
        open => format!("{}, of which the budget left {open} open", counted(findings.trials, "trial")),
    };
    let tables = findings.counterexamples.iter().enumerate().map(|(lower, found)| {
        let side = |label: &String| if label.contains(' ') { format!("({label})") } else { label.clone() };
        let (below, above) = (side(&subject.labels[lower]), side(&subject.labels[1 - lower]));
        let claim = format!("{below} {} {above}", style.charset.pick("≤", "<="));
        match found {
            Some(row) => DenotationTable {
                caption: format!("{claim} is false in the applicative preorder. This is a counterexample."),
                header: header.clone(),
                rows: vec![cells(style, row)],
            },
            None => DenotationTable::note(format!(
                "No counterexample to {claim} was found in {tried}. Finding none proves nothing."
            )),
        }
    });
    Ok(tables.collect())
}
