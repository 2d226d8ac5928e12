root: true
extends: eslint:recommended
env: {browser: true, es6: true}
parserOptions: {ecmaVersion: 2020}
rules:
  # The files share one scope, which only tsc sees whole.
  no-undef: off
  no-unused-vars: [error, {vars: local, argsIgnorePattern: '^_$'}]
  # It takes every assignment after an await for a race.
  require-atomic-updates: off
  eqeqeq: error
  no-eval: error
  no-var: error
  prefer-const: error
  strict: [error, global]
  no-restricted-properties: [error, {property: innerHTML}, {property: outerHTML}, {property: insertAdjacentHTML}]
