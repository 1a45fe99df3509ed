import js from "@eslint/js";
import globals from "globals";

const MARKUP_SINKS = ["innerHTML", "outerHTML", "insertAdjacentHTML"];
const AFTER_NODE_18 = [
  "toSorted",
  "toReversed",
  "toSpliced",
  "groupBy",
  "fromAsync",
  "withResolvers",
];

export default [
  { ignores: ["build*/"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "max-lines": ["error", 400],
    },
  },
  {
    ignores: ["web/**"],
    languageOptions: { globals: globals.node },
    rules: {
      "no-restricted-properties": [
        "error",
        ...AFTER_NODE_18.map((property) => ({
          property,
          message: "Debian 12's Node.js lacks it.",
        })),
      ],
    },
  },
  { files: ["web/**", "tests/browser/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["web/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...MARKUP_SINKS.map((property) => ({ property, message: "Use textContent." })),
      ],
    },
  },
];
