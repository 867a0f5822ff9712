// Paths are from the repository's root, where `.ci/scripts` runs ESLint.

import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["src/**/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["editors/vscode/{src,test}/*.{js,mjs}", ".ci/*.mjs"], languageOptions: { globals: globals.nodeBuiltin } },
  { files: ["web/*.mjs"], languageOptions: { globals: globals.nodeBuiltin } },
  // These hand functions to the browser.
  { files: [".ci/web*.mjs"], languageOptions: { globals: globals.browser } },
  ...typescript.configs.recommendedTypeChecked.map((config) => ({ ...config, files: ["web/src/**/*.ts"] })),
  { files: ["web/src/**/*.ts"], languageOptions: { parserOptions: { projectService: true } } },
];
