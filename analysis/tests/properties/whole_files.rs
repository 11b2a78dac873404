//! A generated program, written out as a file, has no errors and gives the result that it gives as a term.

use pfun_analysis::Charset;
use pfun_semantics::eval::evaluate;
use pfun_semantics::print::Style;
use pfun_semantics::program::{Fuel, Outcome};

use crate::{last_result, samples};

const BUDGET: u64 = 20_000;

#[test]
fn generated_files_check_and_run() {
    let (mut all, mut values) = (0, 0);
    for (sample, charset) in samples(40).zip([Charset::Unicode, Charset::Ascii].into_iter().cycle()) {
        let source = sample.source(charset);
        let direct = evaluate(sample.program(), &sample.runnable(), &mut Fuel::new(BUDGET, &|| ()));
        let result = last_result(&source, 2 * BUDGET);
        all += 1;
        match direct.outcome {
            Outcome::Budget(_) | Outcome::Diverges => {}
            Outcome::Value(_) if direct.is_cut => {}
            Outcome::Value(value) => {
                assert_eq!(result.value, Some(Style::new(sample.language, Charset::Unicode).term(&value)), "{source}");
                values += 1;
            }
            outcome => assert_eq!(result.outcome, outcome.name(), "{source}"),
        }
    }
    assert!(values * 2 > all, "{values} of {all}");
}
