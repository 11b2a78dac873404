//! Where the underline goes.

use crate::{errors, marked};

const LISTS: &str = "\
len l = if elist l then 0 else 1 + len (tl l)
map f l = if elist l then nil else f (hd l) : map f (tl l)
drop n l = if n = 0 then l else drop (n - 1) (tl l)
tails l = if elist l then [nil] else l : tails (tl l)
const x y = x
inc x = x + 1
";

/// The errors are exactly those marked.
#[track_caller]
fn check(expected: &str) {
    let text = expected.replace(['«', '»'], "");
    assert_eq!(marked(&text, errors(&text).iter()), expected);
}

#[test]
fn the_odd_one_out_is_blamed() {
    check("[«true», 1, 2]");
    check("f n = if n = 0 then «true» else if n = 1 then 1 else 2");
    check("f l = if «l» then hd l + 1 else hd (tl l)");
}

#[test]
fn a_sound_function_is_not_blamed_for_its_use() {
    let uses = [
        "len «3»",
        "inc «[1, 2]»",
        "map «1» [1]",
        "let next x = x + 1 in next «[1, 2]»",
        "(fn x. x + 1) «[1, 2]»",
        "«drop 1 [1, 2]» + 1",
        "«hd (tails [1])» + 1",
        "«const inc 1» + 1",
        "p = [(1, true)]\nmap (fn (a, b). a + «b») p",
    ];
    uses.iter().for_each(|usage| check(&format!("{LISTS}{usage}")));
}

#[test]
fn a_slip_that_shows_only_at_a_use_is_traced_to_the_definition() {
    let all = "all p l = if elist l then true else p «l» && all p (tl l)\npositive n = n > 0\n";
    check(&format!("{all}all positive [1]\nall positive [2]"));
    // A use that needs the definition as it stands speaks for it.
    check(&format!("{}all «positive» [1]\nall (fn l. hd l > 0) [2]", all.replace(['«', '»'], "")));
}

#[test]
fn one_mistake_gives_one_error_and_two_give_two() {
    check("f x = (x + 1, (x * 2, if «x» then 1 else 2))");
    check("(1 + «true», not «2»)");
    check("(«fn x. x + 1» :: a → a)");
    check("#lang systemf\nλx:«bool». x + x + x");
    check("#lang imp\nb = true\nn = 0\nn := «b» + b");
    check("even n = if n = 0 then true else odd (n - 1)\nodd n = if n = 0 then «0» else not (even (n - 1))");
}

#[test]
fn a_claim_is_blamed_like_any_other_item() {
    check("#assert 1 + «true» =b= 2 + «nil»");
}

#[test]
fn forms_of_other_languages_give_an_error_in_every_language() {
    for language in pfun_analysis::Language::ALL {
        for form in ["rec x. x", "fix x. x", "fun f x. x", "callcc k. 1", "abort 1", "fold 1", "inl 1", "ref 1"] {
            let text = format!("#lang {language}\n({form}) + nowhere )");
            assert!(!errors(&text).is_empty(), "{text}");
        }
    }
}

#[test]
fn a_huge_item_and_a_file_of_errors_still_get_their_errors() {
    let ones = "1 + ".repeat(10_000);
    check(&format!("{ones}«true» + {ones}«nil»"));
    assert_eq!(errors(&format!("#lang systemf\n{}1", "true + ".repeat(2_000))).len(), 20);
    check(&(0..2_000).map(|n| format!("f{n} x = x + {n} + «true»\n")).collect::<String>());
}
