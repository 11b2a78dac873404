use expect_test::expect;

use crate::check_errors;

#[test]
fn faulty_directives() {
    let cases = [
        "#lang",
        "#lang SystemF",
        "#lang haskell",
        "#lang ml eager",
        "1\n#lang ml",
        "#strategy lzay",
        "#asert 1 => 1",
        "#import",
        "#import lists.pfun",
        "#import \"lists.pfun",
        "#assert",
        "#assert f 1",
        "#assert f 1 = 2",
        "#assert f 1 =>",
        "#assert typable",
        "#steps 1 + 1 -> 2",
        "#steps 1 + 1 ~>",
    ];
    check_errors(
        "",
        &cases,
        expect![[r#"
            «#lang»
              I expected a language (`pfun`, `fun`, `ul`, `ue`, `ml`, `lambda`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative`, `pcf` or `imp`) after `#lang`.
            #lang «SystemF»
              There is no language `SystemF`. Choose `pfun`, `fun`, `ul`, `ue`, `ml`, `lambda`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative`, `pcf` or `imp`.
              Replace it with `systemf`: #lang systemf
            #lang «haskell»
              There is no language `haskell`. Choose `pfun`, `fun`, `ul`, `ue`, `ml`, `lambda`, `stlc`, `bidirectional`, `sub`, `systemf`, `predicative`, `pcf` or `imp`.
            #lang ml «eager»
              I expected the end of the line here, but found `eager`.
            1
            «#lang» ml
              A file has one language, so `#lang` comes once, before everything else.
            #strategy «lzay»
              There is no strategy `lzay`. Choose `eager`, `lazy`, `normal`, `applicative` or `parallel`.
              Replace it with `lazy`: #strategy lazy
            «#asert» 1 => 1
              There is no directive `#asert`. Choose `#lang`, `#strategy`, `#import`, `#assert` or `#steps`.
              Replace it with `#assert`: #assert 1 => 1
            «#import»
              I expected a path in double quotes (such as `"lists.pfun"`) after `#import`.
            #import «lists».pfun
              I expected a path in double quotes (such as `"lists.pfun"`) here, but found `lists`.
            #import «"lists.pfun»
              This path has no closing `"`.
              Add `"`: #import "lists.pfun"
            «#assert»
              This claims nothing yet. A claim looks like `e => value`, `e :: type`, `M =b= N` or `typable e`.
            #assert «f 1»
              This claims nothing yet. A claim looks like `e => value`, `e :: type`, `M =b= N` or `typable e`.
            #assert f 1 «=» 2
              To claim what an expression evaluates to, write `e => value`.
              Replace it with `=>`: #assert f 1 => 2
            #assert f 1 «=>»
              I expected an expression after `=>`.
            #assert «typable»
              I expected an expression after `typable`.
            #steps 1 + 1 «->» 2
              A step is written `~>`, not `->`.
              Replace it with `~>`: #steps 1 + 1 ~> 2
            #steps 1 + 1 «~>»
              I expected an expression after `~>`.
        "#]],
    );
    let cases = [
        "#steps (skip, 1)",
        "#steps (skip, <l = 1>)",
        "#assert skip => ⟨l ↦ 1",
        "#assert skip => ⟨l ↦⟩",
        "#assert skip => ⟨1 ↦ 1⟩",
        "#assert (skip, <>) :: cmd",
        "l := ⟨l ↦ 1⟩",
    ];
    check_errors(
        "imp",
        &cases,
        expect![[r#"
        #steps (skip, «1»)
          I expected a state such as `⟨l ↦ 1⟩` or `<l |-> 1>` here, but found `1`.
        #steps (skip, <l «=» 1>)
          I expected `↦` or `|->` here, but found `=`.
          Replace it with `|->`: #steps (skip, <l |-> 1>)
        #assert skip => «⟨»l ↦ 1
          This `⟨` is never closed.
          Add `⟩`: #assert skip => ⟨l ↦ 1⟩
        #assert skip => ⟨l ↦«⟩»
          I expected an integer or a Boolean here, but found `⟩`.
        #assert skip => ⟨«1» ↦ 1⟩
          I expected a location here, but found `1`.
        #assert (skip, <>) «::» cmd
          I expected `=>` and a final state here, but found `::`.
        l := «⟨»l ↦ 1⟩
          A state belongs in `#steps`, or after the `=>` of an `#assert`.
    "#]],
    );
}
