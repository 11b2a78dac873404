//! The examples in the manual of diagnostics.

use pfun_analysis::Code;

use crate::diagnostics;

#[test]
fn each_code_has_a_failing_and_a_mended_example() {
    for code in Code::ALL {
        let section = code.explanation().unwrap_or_else(|| panic!("no section for {}", code.name()));
        let examples: Vec<&str> =
            section.split("```pfun\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
        let codes: Vec<Vec<Code>> =
            examples.iter().map(|text| diagnostics(text).iter().map(|it| it.code).collect()).collect();
        assert_eq!(codes, [vec![*code], vec![]], "{section}");
    }
}
