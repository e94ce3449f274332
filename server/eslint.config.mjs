// The rules for the page's scripts. Users' text must never become markup, so the ways to that are barred.
const browser = `AbortController AbortSignal addEventListener clearTimeout d3 document fetch File FormData getSelection
  innerHeight location navigator Option performance removeEventListener
  ResizeObserver sessionStorage setTimeout URL URLSearchParams`;
const errors = `array-callback-return curly eqeqeq no-const-assign no-dupe-keys no-duplicate-imports no-eval no-fallthrough
  no-implied-eval no-new-func no-redeclare no-self-compare no-undef no-unreachable no-unused-vars no-var prefer-const`;
const each = (names, value) => Object.fromEntries(names.split(/\s+/).map((name) => [name, value]));

export default [
  {
    languageOptions: { globals: each(browser, "readonly") },
    rules: {
      ...each(errors, "error"),
      "max-len": ["error", 120],
      "max-lines": ["error", 150],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML", "html", "write"].map((property) => ({ property })),
      ],
    },
  },
];
