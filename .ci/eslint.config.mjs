// Paths are from the repository's root, where `.ci/scripts` runs ESLint.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["src/**/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["editors/vscode/{src,test}/*.{js,mjs}", ".ci/*.mjs"], languageOptions: { globals: globals.nodeBuiltin } },
];
