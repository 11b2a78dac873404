// @ts-check
// The TextMate grammars. They are computed because each `#lang` has its own keywords.
import keywords from "../../nvim/data/keywords.json" with { type: "json" };

const NAME_CHARACTER = String.raw`[\p{L}\p{M}\p{N}_'′&&[^λΛμµ]]`;
const NAME = String.raw`[\p{L}&&[^λΛμµ]]${NAME_CHARACTER}*+`;

/** @param {string[]} alternatives */
const words = (alternatives) => `(?<!${NAME_CHARACTER})(?:${alternatives.join("|")})(?!${NAME_CHARACTER})`;

/** @param {string} scope @param {string} match */
const token = (scope, match) => ({ name: `${scope}.pfun`, match });

/** @param {string[]} scopes */
const captures = (...scopes) => Object.fromEntries(scopes.map((scope, i) => [i + 1, { name: `${scope}.pfun` }]));

const CONSTANTS = ["true", "false", "nil"];

/** @param {string[]} reserved */
function patternsWith(reserved) {
  const constants = reserved.filter((word) => CONSTANTS.includes(word));
  return [
    ...(constants.length > 0 ? [token("constant.language", words(constants))] : []),
    token("keyword.control", words(reserved)),
    { include: "#common" },
  ];
}

const common = [
  token("comment.line.double-dash", "--.*"),
  { include: "#block-comment" },
  {
    match: String.raw`^\s*(#(?:lang|strategy))\s+(\w+)`,
    captures: captures("keyword.control.directive", "support.constant"),
  },
  { match: String.raw`^\s*(#[a-z]+)`, captures: captures("keyword.control.directive") },
  token("string.quoted.double", '"[^"]*"?'),
  token("entity.name.function", String.raw`^${NAME}(?=\s*::|(?:\s|${NAME}|[_(),])*+=(?![=>]))`),
  token("keyword.control.binder", String.raw`/\\|[\\λΛ∀μµ]|${words(["forall"])}`),
  token("support.type", words(["int", "Int", "bool", "Bool", "nat", "unit", "void"])),
  token("constant.numeric", words(["[0-9]+"])),
  token("keyword.operator", String.raw`=(?:a|b|be)=|~[abde]?>\*?|(?:(?!--)[-+*/%=<>!:|&;→≤≥≠−∗×⇓])+`),
];

export const pfun = {
  scopeName: "source.pfun",
  patterns: [
    ...Object.entries(keywords).map(([language, reserved]) => ({
      begin: String.raw`^\s*(#lang)\s+(${language})\b`,
      beginCaptures: captures("keyword.control.directive", "support.constant"),
      // The language holds to the end of the text.
      end: "(?!)",
      patterns: patternsWith(reserved),
    })),
    ...patternsWith(keywords.pfun),
  ],
  repository: {
    common: { patterns: common },
    "block-comment": {
      name: "comment.block.pfun",
      begin: String.raw`\{-`,
      end: String.raw`-\}`,
      patterns: [{ include: "#block-comment" }],
    },
  },
};

export const markdown = {
  scopeName: "markdown.pfun.codeblock",
  injectionSelector: "L:text.html.markdown -markup.fenced_code -markup.raw",
  patterns: [
    {
      name: "markup.fenced_code.block.markdown",
      begin: "(?:^|\\G)\\s*(`{3,}|~{3,})\\s*(?i:(pfun))(?:\\s[^`~]*)?$",
      beginCaptures: {
        1: { name: "punctuation.definition.markdown" },
        2: { name: "fenced_code.block.language.markdown" },
      },
      end: String.raw`(?:^|\G)\s*(\1)\s*$`,
      endCaptures: { 1: { name: "punctuation.definition.markdown" } },
      patterns: [
        {
          // `while`, unlike `end`, also closes whatever the code has left open.
          begin: String.raw`(?:^|\G)(?=.)`,
          while: "(?:^|\\G)(?!\\s*(?:`{3,}|~{3,})\\s*$)",
          contentName: "meta.embedded.block.pfun",
          patterns: [{ include: "source.pfun" }],
        },
      ],
    },
  ],
};
