//! Programs far larger, or far hungrier, than people write.

use super::editing::chain;

type Scalable = (&'static str, usize, fn(usize) -> String);

/// Each with the length at which it must work.
pub const LONG: [Scalable; 9] = [
    ("list", 50_000, |n| format!("[0{}]", each(n, |i| format!(", {i}")))),
    ("sum", 50_000, |n| format!("0{}", each(n, |i| format!(" + {i}")))),
    ("sequence", 50_000, |n| format!("#lang imp\nl = 0\nskip{}", "; l := l + 1".repeat(n))),
    ("lets", 5_000, |n| format!("let x0 = 0 in {}x{}", each(n, |i| format!("let x{i} = x{} + 1 in ", i - 1)), n - 1)),
    ("lets in a closure", 5_000, |n| {
        format!("{}fn y. y{}", each(n, |i| format!("let x{i} = {i} in ")), each(n, |i| format!(" + x{i}")))
    }),
    ("functions", 20_000, |n| format!("{}f{} 0 nil", chain(n), n - 1)),
    ("numbers", 20_000, |n| format!("c0 = 0{}", each(n, |i| format!("\nc{i} = c{} + 1", i - 1)))),
    ("pairs", 20_000, |n| format!("c0 = (0, 0){}", each(n, |i| format!("\nc{i} = (fst c{}, {i})", i - 1)))),
    ("λ-terms", 20_000, |n| format!("#lang lambda\nc0 = λx. x{}", each(n, |i| format!("\nc{i} = λx. c{} x", i - 1)))),
];

/// Those that pass a limit, then those that come close to one.
pub fn extreme() -> Vec<(&'static str, Vec<u8>)> {
    let square = "square n x = if n = 0 then x else square (n - 1) (x * x)";
    let doubling_lets = each(40, |i| format!("let f{i} = fn x. f{0} (f{0} x) in ", i - 1));
    let texts = [
        ("a million brackets", format!("{}1{}", "(".repeat(1_000_000), ")".repeat(1_000_000))),
        ("100,000 brackets", format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000))),
        ("doubling types", format!("f0 x = (x, x){}", each(40, |i| format!("\nf{i} x = f{0} (f{0} x)", i - 1)))),
        ("doubling lets", format!("let f0 = fn x. (x, x) in {doubling_lets}f39 1")),
        ("a tower of numerals", "#lang lambda\n2 2 2 2 2 2".to_owned()),
        ("a tower, applicative", "#lang lambda\n#strategy applicative\n2 2 2 2 2 2".to_owned()),
        ("repeated squaring", format!("{square}\nsquare 100 3")),
        ("a growing list", "grow l = grow (1 : l)\ngrow nil".to_owned()),
        ("four growing lists", format!("grow l = grow (1 : l){}", each(5, |i| format!("\ngrow [{i}]")))),
        ("an endless lazy list", "#strategy lazy\nfrom n = n : from (n + 1)\nfrom 0".to_owned()),
        ("endless recursion", "deep x = 1 + deep x\ndeep 0".to_owned()),
        ("a file of 17 MiB", "1 ".repeat(17 << 19)),
        ("99,000 definitions", each(99_000, |i| format!("f{i} x y = (y, x)\n")) + "f1"),
        ("990,000 arguments", format!("#lang lambda{}", format!("\nx{}", " x".repeat(330_000)).repeat(3))),
    ];
    let noise =
        std::iter::successors(Some(1u32), |state| Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223)));
    let binary = ("a binary file", noise.map(|state| state.to_be_bytes()[0]).take(1 << 20).collect());
    std::iter::once(binary).chain(texts.map(|(name, text)| (name, text.into_bytes()))).collect()
}

/// The pieces for 1 up to, but without, `end`.
fn each(end: usize, piece: impl Fn(usize) -> String) -> String {
    (1..end).map(piece).collect()
}
