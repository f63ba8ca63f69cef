const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-shadow": "error", "no-var": "error" } },
  { files: ["apps/pages/viewer/*.js", "apps/lab/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["apps/course/scripts/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["tests/page/*.cjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
